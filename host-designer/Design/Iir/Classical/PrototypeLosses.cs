namespace NanoFilter.Design.Iir;

/// <summary>
/// A spec's tolerances as a prototype's ε, where a gain is 1 / √(1 + ε²). One not given is not a number.
/// </summary>
/// <param name="PassEpsilon">At the bottom of the passband.</param>
/// <param name="StopEpsilon">At the top of the stopband.</param>
/// <param name="IsCentred">Whether the ripple is centred on a gain of 1 instead of hanging from it.</param>
internal readonly record struct PrototypeLosses(double PassEpsilon, double StopEpsilon, bool IsCentred)
{
    private const double MinRatio = 1.001;

    // Where only a size is given, a band is not pushed past what Q15 samples can show.
    private const double MaxUsefulEpsilon = 1e6;

    /// <summary>Whether the stopband was allowed as much gain as the passband.</summary>
    public bool IsInverted { get; private init; }

    public double Ratio => StopEpsilon / PassEpsilon;

    /// <param name="spec">The tolerances, and the gain at 0 Hz if that is held.</param>
    /// <param name="overshoot">Whether a linear passband tolerance is used on both sides of a free gain.</param>
    /// <param name="startsInTrough">Whether the prototype's gain at 0 Hz is the lowest of its passband.</param>
    public static PrototypeLosses Of(StageSpec spec, bool overshoot, bool startsInTrough = false)
    {
        // If 0 Hz lies in a trough and is held at its gain, the crests rise by the whole ripple, and the stopband with
        // them.
        bool isCentred = overshoot && spec is { DcGain: null, PassTolerance: not null },
            rises = startsInTrough && spec.DcGain is not null;
        double held = spec.DcGain / spec.PassGain ?? 1,
            above = isCentred || rises ? 1 + (spec.PassTolerance ?? 0) : held,
            below = spec.PassTolerance is not { } share ? double.NaN : rises ? held : 1 - share;
        double topDb = Decibels.FromGain(above * spec.PassGain) + (rises ? spec.RippleDb ?? 0 : 0);
        double pass = AnalogFamily.Epsilon(spec.RippleDb ?? Decibels.FromGain(above / below));
        double stopDb = topDb + (spec.AttenuationDb ?? -Decibels.FromGain(spec.StopTolerance ?? double.NaN));
        double stop = AnalogFamily.Epsilon(Math.Max(stopDb, 1e-6));
        bool isInverted = stop < pass * MinRatio;
        return new(pass, isInverted ? pass * MinRatio : stop, isCentred) { IsInverted = isInverted };
    }

    /// <summary>
    /// Gives a band with no tolerance what the order leaves. With none at all, the two errors are equal.
    /// </summary>
    public PrototypeLosses Completed(double epsilonRatio)
    {
        // A little of the ratio is left unused, as room for rounding.
        double usable = Math.Pow(epsilonRatio, 0.95);
        (bool hasPass, bool hasStop) = (!double.IsNaN(PassEpsilon), !double.IsNaN(StopEpsilon));

        // The errors are equal where ε²/2 in the passband is 1/ε in the stopband.
        double stop = hasStop
            ? StopEpsilon
            : Math.Min(hasPass ? PassEpsilon * usable : Math.Cbrt(2 * epsilonRatio * epsilonRatio), MaxUsefulEpsilon);
        double pass = hasPass ? PassEpsilon : Math.Max(stop / (hasStop ? usable : epsilonRatio), 1 / MaxUsefulEpsilon);
        return this with { PassEpsilon = pass, StopEpsilon = stop };
    }

    /// <summary>The highest passband gain, for a design with this ripple.</summary>
    public double TopGain(double passEpsilon) => IsCentred ? 2 / (1 + 1 / double.Hypot(1, passEpsilon)) : 1;
}
