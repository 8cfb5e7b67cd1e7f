using NanoFilter.Design.Shapes;

namespace NanoFilter.Design.Signals;

/// <summary>What a lowpass would take. Noise has the same power in every short block; an edge or a beat stands out.</summary>
/// <param name="Bursts">The separate times at which it is far louder.</param>
/// <param name="BurstShare">Their energy, as a share of the whole.</param>
/// <param name="IsPeaky">Whether the rest has higher peaks than noise, as it does when beats fill most blocks.</param>
internal sealed record Residue(int Bursts, double BurstShare, bool IsPeaky)
{
    private const int BlockSamples = 16;

    // Gaussian noise has one such block in ten million.
    private const double LeastOverMedian = 5.5;

    // Gaussian noise has 3.
    private const double MostKurtosis = 4.5;

    public static Residue Above(double shareOfRate, IEnumerable<double[]> stretches)
    {
        (double Squares, double Fourths)[] blocks = [.. stretches.SelectMany(stretch => Blocks(stretch, shareOfRate))];
        double median = Quantiles.Of([.. blocks.Select(block => block.Squares).Where(sum => sum > 0)], 0.5);
        (int bursts, int end, int calm) = (0, 0, 0);
        (double excess, double squares, double fourths) = (0, 0, 0);
        foreach ((int index, (double Squares, double Fourths) block) in blocks.Index())
        {
            if (block.Squares > LeastOverMedian * median)
            {
                // A burst lasts for a thirtieth of the signal at most.
                (bursts, end) = index < end ? (bursts, end) : (bursts + 1, index + Math.Max(4, blocks.Length / 30));
                excess += block.Squares - median;
            }
            else if (block.Squares > 0)
            {
                (calm, squares, fourths) = (calm + BlockSamples, squares + block.Squares, fourths + block.Fourths);
            }
        }

        return new(bursts, excess / blocks.Sum(block => block.Squares), calm * fourths > MostKurtosis * squares * squares);
    }

    /// <summary>After a Butterworth highpass of order 8, from when it has settled. A flat line reads 0.</summary>
    private static IEnumerable<(double Squares, double Fourths)> Blocks(double[] samples, double shareOfRate)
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
            (double squares, double fourths) = (0, 0);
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

                (squares, fourths) = (squares + x * x, fourths + x * x * x * x);
            }

            if (start >= settled)
            {
                yield return samples.AsSpan(start, BlockSamples).ContainsAnyExcept(samples[start]) ? (squares, fourths) : default;
            }
        }
    }
}
