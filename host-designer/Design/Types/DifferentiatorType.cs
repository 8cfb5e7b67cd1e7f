namespace NanoFilter.Design.Specs;

/// <summary>The response gain × jω over one band, with errors relative to it.</summary>
internal sealed class DifferentiatorType()
    : QuadratureType(FilterType.Differentiator, "Gives the slope of the signal, in steps a sample.", CommonKeys.Gain)
{
    public override bool IsRelative => true;

    // The response jumps at π. Up to there, an even length has only a kink to follow, and its error falls as
    // 1 / length.
    public override IEnumerable<(double Width, double Ratio)> Jumps(Target target)
    {
        Band band = target.Bands[0];
        double width = Math.Max(2 * (Math.PI - band.High), Math.Min(1, 30 * LikelyError(band) / band.Size));
        return [(width, band.Size / LikelyError(band))];
    }
}
