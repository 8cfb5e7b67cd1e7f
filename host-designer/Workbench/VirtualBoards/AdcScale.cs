using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>Chooses the values at the ends of a virtual ADC's range, where a recording does not say.</summary>
internal static class AdcScale
{
    private const double FullScale = 32768;

    /// <summary>A fitted signal fills at most half of the range, which leaves room for this much gain.</summary>
    private const double HarmlessGain = 1.5;

    /// <summary>A mapping for each channel. Channels of one unit share theirs, and so keep their proportions.</summary>
    /// <param name="channels">Those that reach the board.</param>
    /// <param name="range">The user's, which holds for all of them.</param>
    /// <param name="peakGain">The most that the filter amplifies.</param>
    public static SampleMapping[] For(Channel[] channels, Extremes? range, Lazy<double> peakGain) =>
        [
            .. channels.Select(channel =>
                range is { } given ? SampleMapping.Of(given.ToRange())
                : channel.Extremes is null ? new SampleMapping(0, FullScale)
                : Fit(
                    channels
                        .Where(other => other.Unit == channel.Unit)
                        .Select(other => other.Extremes)
                        .OfType<Extremes>()
                        .Aggregate((all, one) => all.With(one.Min).With(one.Max)),
                    peakGain.Value
                )
            ),
        ];

    /// <summary>The scale is a power of two and the offset a whole step, so whole numbers stay whole.</summary>
    private static SampleMapping Fit(Extremes values, double peakGain)
    {
        double peak = Math.Max(-values.Min, values.Max),
            halfSpan = values.Max / 2 - values.Min / 2;

        // Zero stays zero, unless a bias would cost the signal more than two of the ADC's twelve bits.
        bool isBiased = halfSpan > 0 && peak > 4 * halfSpan;
        double reach = (isBiased ? halfSpan : peak > 0 ? peak : 1) * Math.Max(1, peakGain / HarmlessGain),
            scale = Math.ScaleB(FullScale / 4, -Math.Clamp(Math.ILogB(Math.BitDecrement(reach)), -990, 1023));
        return new SampleMapping(isBiased ? Math.Round((values.Min + halfSpan) * scale) / scale : 0, scale);
    }
}
