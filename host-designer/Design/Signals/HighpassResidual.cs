using NanoFilter.Design.Analysis;

namespace NanoFilter.Design.Signals;

/// <summary>What a lowpass would remove. Noise is as loud in every short block; edges and beats stand out.</summary>
/// <param name="Bursts">The separate times at which it is far louder.</param>
/// <param name="BurstShare">Their energy, as a share of the whole.</param>
/// <param name="IsPeaky">Whether the rest has higher peaks than noise, as it does when beats fill most blocks.</param>
internal sealed record HighpassResidual(int Bursts, double BurstShare, bool IsPeaky)
{
    private const int BlockSamples = 16;

    // Gaussian noise has one such block in ten million.
    private const double MinOverMedian = 5.5;

    // Gaussian noise has 3.
    private const double MaxKurtosis = 4.5;

    public static HighpassResidual Above(double shareOfRate, IEnumerable<double[]> stretches)
    {
        Block[] blocks = [.. stretches.SelectMany(stretch => Blocks(stretch, shareOfRate))];
        double median = Quantiles.Of([.. blocks.Select(block => block.Energy).Where(energy => energy > 0)], 0.5),
            excess = 0;
        (int bursts, int end) = (0, 0);
        foreach ((int index, Block block) in blocks.Index().Where(entry => entry.Item.Energy > MinOverMedian * median))
        {
            // A burst lasts for a thirtieth of the signal at most.
            (bursts, end) = index < end ? (bursts, end) : (bursts + 1, index + Math.Max(4, blocks.Length / 30));
            excess += block.Energy - median;
        }

        Block[] calm = Array.FindAll(blocks, block => block.Energy > 0 && block.Energy <= MinOverMedian * median);
        bool IsPeaky(Func<Block, Moments> of) =>
            calm.Length * BlockSamples * calm.Sum(block => of(block).Fourths)
            > MaxKurtosis * Math.Pow(calm.Sum(block => of(block).Squares), 2);

        // A steep highpass smears a peak of one sample, which second differences keep.
        return new(
            bursts,
            excess / blocks.Sum(block => block.Energy),
            IsPeaky(block => block.Highpassed) || IsPeaky(block => block.SecondDifferences)
        );
    }

    /// <summary>After a Butterworth highpass of order 8, from when it has settled. A flat line reads 0.</summary>
    private static IEnumerable<Block> Blocks(double[] samples, double shareOfRate)
    {
        Biquad[] sections =
        [
            .. from k in Enumerable.Range(0, 4)
            select Cookbook.Resonance(Math.Tau * shareOfRate, 0.5 / Math.Sin((2 * k + 1) * Math.PI / 16), [1, 0, 0]),
        ];
        double[] state = new double[2 * sections.Length];
        int settled = (int)Math.Min(samples.Length / 10.0, 10 / shareOfRate);
        for (int start = 0; start + BlockSamples <= samples.Length; start += BlockSamples)
        {
            (Moments highpassed, Moments differences) = (default, default);
            for (int n = start; n < start + BlockSamples; n++)
            {
                double x = samples[n] - samples[0];
                for (int k = 0; k < sections.Length; k++)
                {
                    Biquad s = sections[k];
                    double y = s.B0 * x + state[2 * k];
                    (state[2 * k], state[2 * k + 1]) = (s.B1 * x - s.A1 * y + state[2 * k + 1], s.B2 * x - s.A2 * y);
                    x = y;
                }

                highpassed = highpassed.With(x);
                differences = n < 2 ? differences : differences.With(samples[n] - 2 * samples[n - 1] + samples[n - 2]);
            }

            if (start >= settled)
            {
                yield return samples.AsSpan(start, BlockSamples).ContainsAnyExcept(samples[start])
                    ? new(highpassed, differences)
                    : default;
            }
        }
    }

    private readonly record struct Moments(double Squares, double Fourths)
    {
        public Moments With(double x) => new(Squares + x * x, Fourths + x * x * x * x);
    }

    private readonly record struct Block(Moments Highpassed, Moments SecondDifferences)
    {
        public double Energy => Highpassed.Squares;
    }
}
