namespace NanoFilter.Design.Specs;

/// <summary>The response −j over one band.</summary>
internal sealed class HilbertType() : QuadratureType(FilterType.Hilbert, "Turns a cosine into a sine.")
{
    public override int AmplitudeSign => -1;

    public override void ValidateForFir(Target target)
    {
        if (target.Bands[0].Low == 0)
        {
            throw SpecKey.Error(
                CommonKeys.Pass.Name,
                "A Hilbert transformer has no gain at 0 Hz, so its passband cannot start at 0.",
                "Start it higher: the further from 0 Hz, the fewer taps it takes."
            );
        }
    }

    // The response jumps at 0, between the band and its mirror image.
    public override IEnumerable<(double Width, double Ratio)> Jumps(Target target) =>
        [(2 * target.Bands[0].Low, 2 / LikelyError(target.Bands[0]))];
}
