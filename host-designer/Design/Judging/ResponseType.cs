using NanoFilter.Design.Analysis;

namespace NanoFilter.Design.Specs;

/// <summary>What a type of stage asks of its frequency response: its bands, and the checks on them.</summary>
/// <remarks>Designers and the judge ask it for the trait that they need, and never which type it is.</remarks>
internal abstract class ResponseType(FilterType id)
{
    public FilterType Id => id;

    public string Name => Names.Of(id);

    /// <summary>Null unless passbands and stopbands alternate as in one of the four classical types.</summary>
    public BandShape? Shape { get; } = BandShape.Of(id);

    /// <summary>Whether the response is in quadrature, which takes antisymmetric taps.</summary>
    public virtual bool IsAntisymmetric => false;

    /// <summary>−1 where the response is −j, not j, times the bands' gain.</summary>
    public virtual int AmplitudeSign => 1;

    /// <summary>Whether a band's gain and error are those of |H(ω)| / ω.</summary>
    public virtual bool IsRelative => false;

    /// <summary>
    /// Whether the bands only check single points of a response that a formula defines, as for a notch. The integers
    /// must then follow that formula everywhere.
    /// </summary>
    public virtual bool BandsAreSpotChecks => false;

    /// <summary>Refuses a target that no linear-phase FIR of any length can reach.</summary>
    public virtual void ValidateForFir(Target target) { }

    /// <summary>The bands in rising order, from the target's spec and rate.</summary>
    public virtual IEnumerable<Band> Bands(Target target) => [];

    /// <summary>Each jump of the ideal response: its room in radians, and its size over the tolerances.</summary>
    public virtual IEnumerable<(double Width, double Ratio)> Jumps(Target target) =>
        target.Bands.Zip(target.Bands.Skip(1), (left, right) =>
            (
                right.Low - left.High,
                Math.Abs(right.GainAtLow - left.GainAtHigh) / Math.Sqrt(LikelyError(left) * LikelyError(right))
            )
        );

    /// <summary>The figure of one band on its own.</summary>
    public virtual Check CheckBand(Target target, BandReading reading) =>
        Check.AtMost(
            $"error, {target.ToHz(reading.Band.Low):G6} to {target.ToHz(reading.Band.High):G6} Hz",
            reading.Band.Tolerance,
            reading.Error.Value
        );

    /// <summary>The figures that a verdict lists for the bands.</summary>
    public virtual IEnumerable<Check> CheckBands(Target target, BandReading[] readings) =>
        readings.Select(reading => CheckBand(target, reading));

    /// <summary>The figures of a shape that bands cannot describe.</summary>
    public virtual IEnumerable<Check> CheckShape(Target target, Response response) => [];

    /// <summary>A band's tolerance, or a loose guess where it has none.</summary>
    protected static double LikelyError(Band band) => band.Tolerance ?? 0.1;
}
