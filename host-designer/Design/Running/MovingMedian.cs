using System.Numerics;
using System.Runtime.CompilerServices;

namespace NanoFilter.Design;

/// <summary>The middle of the latest inputs, which are kept both in order of arrival and in order of size.</summary>
internal sealed class MovingMedian<T>(int length)
    where T : unmanaged, INumber<T>
{
    private readonly T[] _arrived = new T[length],
        _sorted = new T[length];
    private int _oldest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Process(Span<T> samples)
    {
        Span<T> sorted = _sorted;
        foreach (ref T sample in samples)
        {
            int hole = Math.Min(CountBelow(sorted, _arrived[_oldest]), sorted.Length - 1),
                place = CountBelow(sorted, sample);
            if (place > hole)
            {
                sorted[(hole + 1)..place].CopyTo(sorted[hole..]);
                place--;
            }
            else
            {
                sorted[place..hole].CopyTo(sorted[(place + 1)..]);
            }

            sorted[place] = _arrived[_oldest] = sample;
            _oldest = _oldest + 1 == sorted.Length ? 0 : _oldest + 1;
            sample = sorted[sorted.Length / 2];
        }
    }

    public T Prime(T level)
    {
        Array.Fill(_arrived, level);
        Array.Fill(_sorted, level);
        return level;
    }

    // A binary search with no branch, which noise would mispredict half the time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(ReadOnlySpan<T> sorted, T value)
    {
        int first = 0;
        for (int count = sorted.Length; count > 1; count -= count / 2)
        {
            first += count / 2 & -Unsafe.BitCast<bool, byte>(sorted[first + count / 2] < value);
        }

        return first + Unsafe.BitCast<bool, byte>(sorted[first] < value);
    }
}
