using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NanoFilter.Design.Quantization;

/// <summary>The inner loops of the local search, over rows padded to a multiple of <see cref="Block"/>.</summary>
/// <remarks>Sums always run in eight lanes, so that their bits do not depend on the processor.</remarks>
internal static class RowPenalty
{
    public const int Block = 64;

    private const int VectorsPerBlock = Block / 8;

    /// <summary>Σ (|row| − threshold)² over the rows above it, after adding a move and after subtracting it.</summary>
    /// <remarks>It stops early once both are past <paramref name="bound"/>.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Added, float Subtracted) After(float[] rows, float[] move, float threshold, float bound)
    {
        ReadOnlySpan<Vector256<float>> now = MemoryMarshal.Cast<float, Vector256<float>>(rows.AsSpan());
        ReadOnlySpan<Vector256<float>> step = MemoryMarshal.Cast<float, Vector256<float>>(move.AsSpan());
        Vector256<float> limit = Vector256.Create(threshold),
            added = default,
            subtracted = default;
        (float Added, float Subtracted) sums = (0, 0);
        for (int i = 0; i < now.Length && (sums.Added < bound || sums.Subtracted < bound);)
        {
            for (int end = i + VectorsPerBlock; i < end; i++)
            {
                Vector256<float> up = Vector256.MaxNative(Vector256.Abs(now[i] + step[i]), limit) - limit;
                Vector256<float> down = Vector256.MaxNative(Vector256.Abs(now[i] - step[i]), limit) - limit;
                added += up * up;
                subtracted += down * down;
            }

            sums = (Total(added), Total(subtracted));
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Largest(float[] rows)
    {
        Vector256<float> largest = default;
        foreach (Vector256<float> row in MemoryMarshal.Cast<float, Vector256<float>>(rows.AsSpan()))
        {
            largest = Vector256.MaxNative(largest, Vector256.Abs(row));
        }

        Vector128<float> half = Vector128.Max(largest.GetLower(), largest.GetUpper());
        return Math.Max(Math.Max(half[0], half[1]), Math.Max(half[2], half[3]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Total(Vector256<float> sums)
    {
        Vector128<float> half = sums.GetLower() + sums.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }
}
