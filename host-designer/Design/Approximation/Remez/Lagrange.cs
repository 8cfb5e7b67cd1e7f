using System.Numerics;
using System.Runtime.CompilerServices;

namespace NanoFilter.Design.Approximation;

/// <summary>
/// Interpolation by a polynomial in cos ω, in the first barycentric form: Σ w[j] y[j] Π (x − x[k]), k ≠ j.
/// </summary>
/// <remarks>
/// Unlike the usual quotient, this form is backward stable far from the nodes, as between the bands; see the abstract
/// of "The numerical stability of barycentric Lagrange interpolation", 2004. It is summed with no division. Each
/// frequency has a lane of its own, so the vector width cannot change a bit.
/// </remarks>
internal sealed class Lagrange
{
    // So many factors can neither overflow nor underflow.
    private const int FactorsPerRescale = 16;

    private readonly double[] _nodes;
    private readonly int _exponent;

    public Lagrange(double[] omegas)
    {
        _nodes = Array.ConvertAll(omegas, Abscissa);
        (double[] slopes, long[] exponents) = Sum([.. omegas.Select(_ => 1.0)], _nodes);
        _exponent = (int)exponents.Min();
        Weights = [.. slopes.Select((slope, i) => Math.ScaleB(1 / slope, _exponent - (int)exponents[i]))];
    }

    /// <summary>The barycentric weights, up to a common factor. Their signs alternate.</summary>
    public double[] Weights { get; }

    /// <summary>2 − 2 cos ω, which keeps its precision at the low frequencies where narrow bands are common.</summary>
    public static double Abscissa(double omega)
    {
        double chord = 2 * Math.Sin(omega / 2);
        return chord * chord;
    }

    /// <summary>The polynomial that has the given values at the nodes, at other frequencies.</summary>
    public double[] Interpolate(double[] values, double[] omegas)
    {
        (double[] sums, long[] exponents) = Sum(
            [.. values.Select((value, j) => value * Weights[j])],
            Array.ConvertAll(omegas, Abscissa)
        );
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Math.ScaleB(sums[i], (int)exponents[i] - _exponent);
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Rescaling(Vector<double> sum, Vector<double> product, ref Vector<long> exponent)
    {
        Vector<long> bits = Vector.AsVectorInt64(Vector.Abs(sum) + Vector.Abs(product)) >>> 52;
        exponent += bits - new Vector<long>(1023);
        return Vector.AsVectorDouble((new Vector<long>(2046) - bits) << 52);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Sums, long[] Exponents) Sum(double[] terms, double[] points)
    {
        int lanes = Vector<double>.Count;
        double[] nodes = _nodes,
            sums = new double[points.Length + 2 * lanes];
        long[] exponents = new long[sums.Length];
        points.CopyTo(sums, 0);
        for (int i = 0; i < points.Length; i += 2 * lanes)
        {
            SearchScope.Checkpoint(i);
            Vector<double> x0 = new(sums, i),
                x1 = new(sums, i + lanes),
                sum0 = default,
                sum1 = default;
            Vector<double> product0 = Vector<double>.One,
                product1 = Vector<double>.One;
            Vector<long> exponent0 = default,
                exponent1 = default;
            for (int j = 0; j < nodes.Length;)
            {
                for (int end = Math.Min(j + FactorsPerRescale, nodes.Length); j < end; j++)
                {
                    Vector<double> node = new(nodes[j]),
                        term = new(terms[j]),
                        d0 = x0 - node,
                        d1 = x1 - node;
                    sum0 = sum0 * d0 + term * product0;
                    sum1 = sum1 * d1 + term * product1;
                    product0 *= d0;
                    product1 *= d1;
                }

                Vector<double> scale0 = Rescaling(sum0, product0, ref exponent0);
                Vector<double> scale1 = Rescaling(sum1, product1, ref exponent1);
                (sum0, product0, sum1, product1) = (sum0 * scale0, product0 * scale0, sum1 * scale1, product1 * scale1);
            }

            sum0.CopyTo(sums, i);
            sum1.CopyTo(sums, i + lanes);
            exponent0.CopyTo(exponents, i);
            exponent1.CopyTo(exponents, i + lanes);
        }

        return (sums[..points.Length], exponents[..points.Length]);
    }
}
