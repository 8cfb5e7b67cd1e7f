namespace NanoFilter.Design.Specs;

/// <summary>A band as the designers see it. Its edges are in radians a sample, from 0 to π.</summary>
internal sealed record Band(double Low, double High, double GainAtLow, double GainAtHigh)
{
    /// <summary>The weight of its error: as given, or in inverse proportion to <see cref="Tolerance"/>.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The largest |gain − wanted| that meets the spec; for ripple_db, of a ripple centred on 1.</summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// For one part of a cascade: the magnitude of the other parts' response, which multiplies this one's.
    /// </summary>
    public Func<double, double>? CascadeGain { get; init; }

    public bool IsStop => GainAtLow == 0 && GainAtHigh == 0;

    /// <summary>
    /// Whether it is only a constraint: its error is not minimized, but must stay within its tolerance.
    /// </summary>
    public bool IsGuard => Weight == 0;

    /// <summary>The largest |gain| wanted.</summary>
    public double Size => Math.Max(Math.Abs(GainAtLow), Math.Abs(GainAtHigh));

    public double Wanted(double omega) =>
        High > Low ? GainAtLow + (GainAtHigh - GainAtLow) * (omega - Low) / (High - Low) : GainAtLow;

    /// <summary>
    /// Its weight. For a guard, the weight that turns its tolerance into an error of <paramref name="level"/>.
    /// </summary>
    public double WeightAt(double level) => IsGuard ? level / Tolerance!.Value : Weight;

    /// <summary>The same line over a part of its frequencies.</summary>
    public Band Part(double low, double high) =>
        this with { Low = low, High = high, GainAtLow = Wanted(low), GainAtHigh = Wanted(high) };
}
