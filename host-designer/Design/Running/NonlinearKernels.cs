using System.Numerics;
using System.Runtime.CompilerServices;

namespace NanoFilter.Design;

/// <summary>saturate(|x|). Only the lowest code saturates.</summary>
internal sealed class RectifyKernel<TSample> : StageKernel<TSample>
    where TSample : unmanaged, IBinaryInteger<TSample>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Process(Span<TSample> samples, Span<bool> clipped)
    {
        for (int n = 0; n < samples.Length; n++)
        {
            // Without a branch, which noise would mispredict half the time.
            long x = long.CreateTruncating(samples[n]),
                sign = x >> 63;
            samples[n] = Saturate((x ^ sign) - sign, ref clipped[n]);
        }
    }

    public override TSample Prime(TSample level) => Saturate(Math.Abs(long.CreateTruncating(level)));
}

internal sealed class MedianKernel<TSample>(int length) : StageKernel<TSample>
    where TSample : unmanaged, IBinaryInteger<TSample>
{
    private readonly MovingMedian<TSample> _median = new(length);

    public override void Process(Span<TSample> samples, Span<bool> clipped) => _median.Process(samples);

    public override TSample Prime(TSample level) => _median.Prime(level);
}

/// <summary>saturate(⌊√⌊Σx² / N⌋⌋). The sum runs in integers, so it never drifts.</summary>
internal sealed class RmsKernel<TSample>(int length) : StageKernel<TSample>
    where TSample : unmanaged, IBinaryInteger<TSample>
{
    private readonly long[] _squares = new long[length];
    private long _sum;
    private int _oldest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Process(Span<TSample> samples, Span<bool> clipped)
    {
        long[] squares = _squares;
        (long sum, int oldest) = (_sum, _oldest);
        for (int n = 0; n < samples.Length; n++)
        {
            long x = long.CreateTruncating(samples[n]);
            sum += x * x - squares[oldest];
            squares[oldest] = x * x;
            oldest = oldest + 1 == squares.Length ? 0 : oldest + 1;

            // The mean is at most 2^46, where a double's root is right to the whole number.
            samples[n] = Saturate((long)Math.Sqrt(sum / squares.Length), ref clipped[n]);
        }

        (_sum, _oldest) = (sum, oldest);
    }

    public override TSample Prime(TSample level)
    {
        long x = long.CreateTruncating(level);
        Array.Fill(_squares, x * x);
        _sum = x * x * _squares.Length;
        return Saturate(Math.Abs(x));
    }
}
