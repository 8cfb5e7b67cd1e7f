namespace NanoFilter.Design.Signals;

/// <summary>Wild values of one or two samples, and what the median that removes them does to the rest.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Height">Their median distance from the signal.</param>
/// <param name="Taps">The shortest median that removes them.</param>
/// <param name="Caveat">Why a median may do harm.</param>
/// <param name="Despiked">The spectrum with only the spikes replaced, to judge the median against.</param>
/// <param name="Expendable">The bands that a median may change: noise, and faint content under the spikes.</param>
internal sealed record Spikes(
    int Count,
    double Height,
    int Taps,
    Caveat Caveat,
    Spectrum Despiked,
    (double FromHz, double ToHz)[] Expendable
)
{
    // So many samples on either side must be calm. What passed an anti-alias filter rises and falls over several.
    private const int CalmSamples = 4;
    private const double MinOverCalm = 5;

    // Gaussian noise never strays so many times its median step.
    private const double MinOverTypical = 12;

    /// <summary>Null if there are none, or they are too small to matter.</summary>
    public static Spikes? In(SignalContent content, Trial recorded)
    {
        double[][] stretches = content.Stretches;
        double least = MinOverTypical * TypicalStep(stretches);
        (int At, int Width, double Height)[] found = [.. stretches.SelectMany(stretch => Find(stretch, least))];
        double spikePower = found.Sum(spike => spike.Width * spike.Height * spike.Height) / content.SampleCount;
        if (spikePower <= 0.05 * 0.05 * content.Typical.Power())
        {
            return null;
        }

        Trial despiked = recorded.Through(samples =>
        {
            foreach ((int at, int width, _) in Find(samples, least).ToArray())
            {
                samples.AsSpan(at, width).Fill((samples[at - 1] + samples[at + width]) / 2);
            }
        });
        int taps = 2 * found.Max(spike => spike.Width) + 1;
        double height = Quantiles.Of([.. found.Select(spike => spike.Height)], 0.5);
        Spectrum rest = despiked.Spectrum;

        // Drift would make everything else look faint.
        double restPower = rest.Power(content.Typical.BinHz),
            floor = rest.Median(content.RateHz / 4);
        bool IsExpendable((double FromHz, double ToHz) band) =>
            rest.Level(band.FromHz, band.ToHz) < 2 * floor
            || rest.Power(band.FromHz, band.ToHz)
                < Math.Min(restPower / 100, content.Spectrum.Power(band.FromHz, band.ToHz) / 4);
        int clipped = CountClipped(despiked.Outputs, taps, Math.Max(least, Math.Sqrt(restPower) / 2));
        Caveat caveat =
            !ToneDiagnosis.StandsOverNoise(rest, 0) ? Caveat.NothingElse
            : clipped > found.Length / 4 ? Caveat.SharpSignal
            : HasPulse([.. found.Select(spike => spike.At)], content.RateHz) ? Caveat.Rhythmic
            : Caveat.None;
        return new(found.Length, height, taps, caveat, rest, [.. rest.ThirdOctaves(0, 4).Where(IsExpendable)]);
    }

    /// <summary>A running median with no delay, in place. The ends are left as they are.</summary>
    public static void Median(double[] samples, int taps)
    {
        double[] window = samples[..taps];
        for (int n = taps - 1; n < samples.Length; n++)
        {
            window[n % taps] = samples[n];
            samples[n - taps / 2] = Middle(window);
        }
    }

    /// <summary>
    /// Whether the spikes come like heartbeats or steps. A logger's glitches are random, or exactly n samples apart.
    /// </summary>
    private static bool HasPulse(int[] places, double rateHz)
    {
        double[] gaps = [.. places.Zip(places.Skip(1), (earlier, later) => (double)later - earlier)];
        double gap = Quantiles.Of(gaps, 0.5);
        return gaps.Length >= 5
            && gap / rateHz is >= 0.25 and <= 2
            && gaps.Count(other => Math.Abs(other - gap) <= gap / 4) > 0.7 * gaps.Length
            && gaps.Count(other => other == gap) < 0.9 * gaps.Length;
    }

    private static double Middle(ReadOnlySpan<double> values)
    {
        Span<double> sorted = stackalloc double[values.Length];
        values.CopyTo(sorted);
        sorted.Sort();
        return sorted[values.Length / 2];
    }

    /// <summary>The median of the steps that are not zero, so that a coarse converter's last bit is no spike.</summary>
    private static double TypicalStep(double[][] stretches)
    {
        const int MaxSteps = 1 << 14;
        return Quantiles.Of(
            [
                .. from stretch in stretches
                let stride = stretch.Length * stretches.Length / MaxSteps + 1
                from index in Enumerable.Range(0, (stretch.Length - 1) / stride)
                let step = Math.Abs(stretch[index * stride + 1] - stretch[index * stride])
                where step > 0
                select step,
            ],
            0.5
        );
    }

    private static IEnumerable<(int At, int Width, double Height)> Find(double[] samples, double least)
    {
        for (int at = CalmSamples; at < samples.Length - CalmSamples - 1; at++)
        {
            for (int width = 1; width <= 2 && Math.Abs(samples[at] - samples[at - 1]) > least; width++)
            {
                double up = samples[at] - samples[at - 1],
                    down = samples[at + width - 1] - samples[at + width],
                    height = Math.Min(Math.Abs(up), Math.Abs(down));
                if (up * down > 0 && height > Math.Max(least, MinOverCalm * SpreadAround(samples, at, width)))
                {
                    yield return (at, width, height);
                    at += width;
                    break;
                }
            }
        }
    }

    private static double SpreadAround(double[] samples, int at, int width)
    {
        double[] calm = [.. samples.AsSpan(at - CalmSamples, CalmSamples), .. samples.AsSpan(at + width, CalmSamples)];
        return calm.Max() - calm.Min();
    }

    /// <summary>How many of the signal's own peaks the median cuts by more than a height.</summary>
    private static int CountClipped(IEnumerable<double[]> stretches, int taps, double height) =>
        stretches.Sum(samples =>
            Enumerable
                .Range(0, Math.Max(0, samples.Length - taps + 1))
                .Count(n => Math.Abs(samples[n + taps / 2] - Middle(samples.AsSpan(n, taps))) > height)
        );
}
