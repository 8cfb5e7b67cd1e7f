using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>Delays in samples, over the passbands.</summary>
/// <param name="Omega">The middle of the widest passband, in radians a sample.</param>
/// <param name="GroupSamples">The group delay there: how late an envelope is.</param>
/// <param name="PhaseSamples">
/// How late a sine is there. Of the values a period apart, the one nearest the group delay.
/// </param>
/// <param name="LeastGroupSamples">The least group delay in the passbands.</param>
/// <param name="MostGroupSamples">The greatest.</param>
internal sealed record DelayFigures(
    double Omega,
    double GroupSamples,
    double PhaseSamples,
    double LeastGroupSamples,
    double MostGroupSamples
)
{
    private const int PointsPerBand = 400;

    /// <summary>Without passbands from a spec, they are wherever the gain is within 3 dB of its peak.</summary>
    public static DelayFigures Of(Response response, Target? target = null)
    {
        (double Low, double High)[] bands =
        [
            .. target?.Bands.Where(band => !band.IsStop).Select(band => (band.Low, band.High)) ?? [],
        ];
        bands =
            bands.Length > 0
                ? bands
                : [.. Judge.SpansAbove(response, response.Peak().Value / Math.Sqrt(2)).DefaultIfEmpty((0, Math.PI))];
        (double low, double high) = bands.MaxBy(band => band.High - band.Low);
        double omega = Math.Max((low + high) / 2, 1e-9),
            group = response.GroupDelay(omega);
        double phase = group - Math.IEEERemainder(response.At(omega).Phase + omega * group, 2 * Math.PI) / omega;

        // The delay is undefined at a zero, which a band's very end can be.
        double[] delays =
        [
            .. bands
                .SelectMany(band =>
                    Enumerable
                        .Range(0, PointsPerBand + 1)
                        .Select(i =>
                            double.Lerp(band.Low, band.High, (1 - double.CosPi((double)i / PointsPerBand)) / 2)
                        )
                )
                .Where(at => response.Gain(at) > 1e-6)
                .Select(response.GroupDelay)
                .Append(group),
        ];
        return new DelayFigures(omega, group, phase, delays.Min(), delays.Max());
    }
}
