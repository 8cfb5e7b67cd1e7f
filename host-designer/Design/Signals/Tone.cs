namespace NanoFilter.Design.Signals;

/// <summary>How a tone behaves through time.</summary>
internal enum Persistence
{
    /// <summary>It comes and goes, or dies away, as a note does.</summary>
    Intermittent,

    /// <summary>It is there for most of the time, but its amplitude changes.</summary>
    Varying,

    /// <summary>It is always there, with one amplitude.</summary>
    Steady,
}

/// <summary>A line in a spectrum.</summary>
/// <param name="Hz">Its frequency.</param>
/// <param name="Amplitude">Its peak value, in the signal's units.</param>
/// <param name="OverFloorDb">How far it stands over the spectrum around it.</param>
/// <param name="Persistence">Whether it stays.</param>
/// <param name="WanderHz">The standard deviation of its frequency through time.</param>
/// <param name="BinHz">The resolution at which it was found.</param>
internal sealed record Tone(
    double Hz,
    double Amplitude,
    double OverFloorDb,
    Persistence Persistence,
    double WanderHz,
    double BinHz
)
{
    public double Power => Amplitude * Amplitude / 2;

    /// <summary>Its power over the whole recording, without whatever else passes near its frequency.</summary>
    public required double MeanPower { get; init; }

    /// <summary>How far <see cref="Hz"/> may be from the truth.</summary>
    public double ErrorHz => BinHz * (0.02 + 1 / Decibels.ToGain(OverFloorDb)) + WanderHz / 2;

    /// <summary>The width of a notch that would take as much power from around the tone as the tone has.</summary>
    /// <remarks>The tone has the power of 1.5 bins at its level, and a notch takes that of π/2 widths.</remarks>
    public double BreakEvenWidthHz => Math.Pow(Decibels.ToGain(OverFloorDb), 2) * 1.5 * BinHz / (Math.PI / 2);

    /// <summary>The frequencies it covers in a spectrum. Side lobes fall with the cube of the distance.</summary>
    public (double FromHz, double ToHz) SpanIn(Spectrum spectrum)
    {
        double bins = Math.Clamp(Math.Cbrt(Decibels.ToGain(OverFloorDb)), 3, 12),
            reachHz = bins * Math.Max(BinHz, spectrum.BinHz) + 3 * WanderHz;
        return (Hz - reachHz, Hz + reachHz);
    }

    /// <summary>Whether it has fallen by 20 dB, or to the level of what lay beside it.</summary>
    public bool IsTakenOut(Spectrum before, Spectrum after)
    {
        (double fromHz, double toHz) = SpanIn(before);
        double spanHz = toHz - fromHz,
            beside = (before.Power(fromHz - spanHz, fromHz) + before.Power(toHz, toHz + spanHz)) / 2;
        return after.Power(fromHz, toHz) <= Math.Max(before.Power(fromHz, toHz) / 100, beside);
    }
}
