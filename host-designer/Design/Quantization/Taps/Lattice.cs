using System.Runtime.CompilerServices;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Quantization;

/// <summary>The integer points, measured by a metric, in a basis of short and nearly orthogonal vectors.</summary>
/// <remarks>
/// Rounding each tap alone is Babai's method in the worst basis. The reduced vectors change many taps at once and
/// the stopband hardly at all. The fquantizer library also quantizes taps by lattice reduction; see its README.
/// </remarks>
internal sealed class Lattice
{
    private const double Lovasz = 0.99;

    // Times the dimension squared. Ends a reduction that rounding errors keep going.
    private const int MaxSwaps = 40;

    // Vector k in coordinates in which only its first k + 1 entries are not zero.
    private readonly double[][] _vectors;

    /// <summary>Reduces the unit vectors by the LLL algorithm.</summary>
    /// <remarks>See Wikipedia, "Lenstra–Lenstra–Lovász lattice basis reduction algorithm", "LLL reduction".</remarks>
    public Lattice(Cholesky metric, double[] target)
    {
        int n = target.Length;
        _vectors = [.. metric.Rows.Select(row => (double[])[.. row, .. new double[n - row.Length]]), new double[n]];
        Basis = [.. target.Select((_, k) => target.Select((_, j) => j == k ? 1.0 : 0).ToArray())];
        for (int k = 0; k < n; k++)
        {
            Vectors.AddScaled(_vectors[n], target[k], _vectors[k]);
        }

        Reduce();
    }

    /// <summary>The reduced vectors, as whole steps of the unknowns.</summary>
    public double[][] Basis { get; }

    /// <summary>Points near the target, nearest first, as multiples of the <see cref="Basis"/> vectors.</summary>
    /// <remarks>
    /// Babai's nearest-plane method, keeping the <paramref name="width"/> best partial points at each level.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[][] Nearest(int width)
    {
        const int Branches = 4;
        int n = Basis.Length,
            count = 1;
        float[] offsets = new float[width * n],
            nextOffsets = new float[width * n],
            distances = new float[width];
        (int Parent, int Multiple)[][] choices = new (int, int)[n][];
        var children = new (int Parent, int Multiple)[Branches * width];
        long[] keys = new long[children.Length];
        int[] babai = Babai(offsets);
        for (int k = n - 1; k >= 0; k--)
        {
            SearchScope.Checkpoint();
            float[] vector = Array.ConvertAll(_vectors[k], value => (float)value);
            float bound = count < width ? float.MaxValue : distances[count - 1] + vector[k] * vector[k] / 4;
            int made = 0;
            for (int parent = 0; parent < count; parent++)
            {
                float ideal = offsets[parent * n + k] / vector[k];
                int multiple = (int)MathF.Round(ideal),
                    side = ideal > multiple ? 1 : -1;
                for (int branch = 1; branch <= Branches; multiple += side * branch++, side = -side)
                {
                    float miss = (ideal - multiple) * vector[k],
                        distance = distances[parent] + miss * miss;
                    if (branch > 1 && !(distance <= bound))
                    {
                        break;
                    }

                    // The bits of a positive float sort as it does, and the index settles ties.
                    keys[made] = (long)BitConverter.SingleToInt32Bits(distance) << 32 | (uint)made;
                    children[made++] = (parent, multiple);
                }
            }

            Array.Sort(keys, 0, made);
            choices[k] = new (int, int)[count = Math.Min(made, width)];
            for (int i = 0; i < count; i++)
            {
                (int parent, int multiple) = choices[k][i] = children[(int)keys[i]];
                distances[i] = BitConverter.Int32BitsToSingle((int)(keys[i] >> 32));
                offsets.AsSpan(parent * n, k).CopyTo(nextOffsets.AsSpan(i * n));
                Vectors.AddScaled(nextOffsets.AsSpan(i * n, k), -multiple, vector);
            }

            (offsets, nextOffsets) = (nextOffsets, offsets);
        }

        return [.. Enumerable.Range(0, count).Select(i => Trace(choices, i, babai))];
    }

    /// <summary>The squared length of vector i, plus or minus vector j, whichever is shorter; and that sign.</summary>
    public (double Length, int Sign) Pair(int i, int j)
    {
        double dot = Vectors.Dot(_vectors[i], _vectors[j]);
        double squares = Vectors.Dot(_vectors[i], _vectors[i]) + Vectors.Dot(_vectors[j], _vectors[j]);
        return (squares - 2 * Math.Abs(dot), dot > 0 ? -1 : 1);
    }

    private static int[] Trace((int Parent, int Multiple)[][] choices, int leaf, int[] origin)
    {
        int[] point = [.. origin];
        for (int k = 0; k < point.Length; k++)
        {
            point[k] += choices[k][leaf].Multiple;
            leaf = choices[k][leaf].Parent;
        }

        return point;
    }

    /// <summary>One near point, and the target's offset from it, which is small enough for single precision.</summary>
    private int[] Babai(Span<float> offset)
    {
        double[] target = [.. _vectors[^1]];
        int[] point = new int[target.Length];
        for (int k = target.Length - 1; k >= 0; k--)
        {
            point[k] = (int)Math.Round(target[k] / _vectors[k][k]);
            Vectors.AddScaled(target, -point[k], _vectors[k]);
            offset[k] = (float)target[k];
        }

        return point;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce()
    {
        int n = Basis.Length;
        for (int k = 1, swaps = 0; k < n;)
        {
            double[] vector = _vectors[k];
            double before = _vectors[k - 1][k - 1];
            Shorten(k, k - 1);
            if (
                vector[k] * vector[k] + vector[k - 1] * vector[k - 1] < Lovasz * before * before
                && swaps++ < MaxSwaps * n * n
            )
            {
                SearchScope.Checkpoint(swaps);
                Swap(k);
                k = Math.Max(k - 1, 1);
                continue;
            }

            for (int j = k - 2; j >= 0; j--)
            {
                Shorten(k, j);
            }

            k++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Shorten(int k, int by)
    {
        if (Math.Abs(_vectors[k][by]) > 0.501 * Math.Abs(_vectors[by][by]))
        {
            double multiple = Math.Round(_vectors[k][by] / _vectors[by][by]);
            Vectors.AddScaled(_vectors[k].AsSpan(0, by + 1), -multiple, _vectors[by]);
            Vectors.AddScaled(Basis[k], -multiple, Basis[by]);
        }
    }

    /// <summary>Exchanges two neighbours, and rotates the coordinates to make them triangular again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap(int k)
    {
        (_vectors[k - 1], _vectors[k], Basis[k - 1], Basis[k]) = (_vectors[k], _vectors[k - 1], Basis[k], Basis[k - 1]);
        double[] first = _vectors[k - 1];
        double length = Math.Sqrt(first[k - 1] * first[k - 1] + first[k] * first[k]);
        (double cos, double sin) = (first[k - 1] / length, first[k] / length);
        foreach (double[] vector in _vectors.AsSpan(k - 1))
        {
            (vector[k - 1], vector[k]) = (cos * vector[k - 1] + sin * vector[k], cos * vector[k] - sin * vector[k - 1]);
        }

        first[k] = 0;
    }
}
