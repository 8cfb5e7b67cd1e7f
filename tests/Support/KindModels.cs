using System.Numerics;

namespace NanoFilter.Tests.Support;

/// <summary>What tests know of one kind of parametric stage. It shares no code with the product.</summary>
/// <param name="Any">A stage that suits either width, with a memory of up to so many samples.</param>
/// <param name="Exact">Its documented outputs for these inputs, before they saturate.</param>
internal sealed record KindModel(
    Func<Random, int, ParametricStage> Any,
    Func<ParametricStage, int[], IEnumerable<BigInteger>> Exact
)
{
    /// <summary>How far the double-precision form may be from the integers, in steps of a 16-bit sample.</summary>
    public double FloatTolerance { get; init; } = 1;
}

/// <summary>A model of each kind, by its name. A test fails for a kind that has none.</summary>
internal static class KindModels
{
    public static readonly OrderedDictionary<string, KindModel> All = new()
    {
        ["rectify"] = new((_, _) => new RectifyStage(), (_, x) => x.Select(sample => BigInteger.Abs(sample))),
        ["median"] = new(
            (random, longest) => new MedianStage(random.Next(longest) | 1),
            (stage, x) => Windows(x, stage.Parameters[0]).Select(w => (BigInteger)w.Order().ElementAt(w.Length / 2))
        ),
        ["rms"] = new(
            (random, longest) => new RmsStage(random.Next(1, longest)),
            (stage, x) => Windows(x, stage.Parameters[0]).Select(w => Root(w.Sum(v => v * v) / w.Length))
        ),
        ["exponential-rms"] = new(
            (random, longest) => new ExponentialRmsStage(1 + random.NextDouble() * longest),
            (stage, x) => ExponentialRms(x, weight: stage.Parameters[0], shift: stage.Parameters[1])
        ),
        ["downsample"] = new(
            (random, _) => new DownsampleStage(random.Next(2, 6)),
            (stage, x) => x.Where((_, n) => (n + 1) % stage.Parameters[0] == 0).Select(sample => (BigInteger)sample)
        ),
        ["threshold"] = new(
            (random, longest) =>
                new ThresholdStage(
                    random.Next(-9000, 9000) | 1,
                    2 * random.Next(-4500, 4500),
                    random.Next(longest),
                    random.Next(2) * random.Next(longest)
                ),
            (stage, x) =>
                Threshold(x, stage.Parameters[0], stage.Parameters[1], stage.Parameters[2], stage.Parameters[3])
        ),

        // The integers steer in steps, so in noise the two forms drift a little apart.
        ["tracking-notch"] = new((random, _) => TrackingNotchModel.Any(random), TrackingNotchModel.Run)
        {
            FloatTolerance = 16,
        },
    };

    public static ParametricStage Any(Random random, int longest) =>
        All.GetAt(random.Next(All.Count)).Value.Any(random, longest);

    /// <summary>For each n: x[n], x[n−1], …, with zeros before the start.</summary>
    private static IEnumerable<long[]> Windows(int[] x, int length) =>
        x.Select((_, n) => Enumerable.Range(0, length).Select(i => i <= n ? x[n - i] : 0L).ToArray());

    /// <summary>High is a value that saturates at either width.</summary>
    private static IEnumerable<BigInteger> Threshold(int[] x, int on, int off, int holdoff, int warmup)
    {
        (bool isHigh, long lastRise) = (false, int.MinValue);
        foreach ((int n, int sample) in x.Index())
        {
            (bool reachesOn, bool reachesOff) =
                on > off ? (sample >= on, sample <= off) : (sample <= on, sample >= off);
            if (isHigh)
            {
                isHigh = !reachesOff;
            }
            else if (reachesOn && n - lastRise >= holdoff && n >= warmup - 1)
            {
                (isHigh, lastRise) = (true, n);
            }

            yield return isHigh ? int.MaxValue : 0;
        }
    }

    /// <summary>Keeps the mean times 2^shift in one number, whose low bits are the carry.</summary>
    private static IEnumerable<BigInteger> ExponentialRms(int[] x, int weight, int shift)
    {
        BigInteger scaled = 0;
        foreach (long sample in x)
        {
            scaled += (sample * sample - (scaled >> shift)) * weight;
            yield return (Root(4 * (long)(scaled >> shift)) + 1) / 2;
        }
    }

    /// <summary>A double's root is exact to the whole number for squares under 2^52.</summary>
    private static BigInteger Root(long square) => (long)Math.Sqrt(square);
}
