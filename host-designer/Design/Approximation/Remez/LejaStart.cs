using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoFilter.Design.Approximation;

/// <summary>A first reference for the exchange: weighted Leja points.</summary>
/// <remarks>
/// Each point is put where the weighted product of its distances to the others is largest. Such points share
/// themselves out among the bands as the optimum's extrema do, whatever the bands and weights, so interpolating in
/// them is well conditioned. The error of that interpolation comes free, and shows when more taps can add nothing.
/// </remarks>
internal static class LejaStart
{
    private const double Density = 4;

    /// <summary>
    /// Up to terms + 1 points: fewer where a shorter filter has an error under <paramref name="floor"/>.
    /// </summary>
    /// <returns>The points, in rising order. There is one too few if the bands hold no more.</returns>
    public static (BandPoint[] Points, int Terms) Choose(
        AmplitudeGoal goal,
        LinearPhase phase,
        double level,
        double floor
    )
    {
        BandPoint[] grid = RippleGrid.Over(goal, phase.Terms, Density);
        int size = grid.Length + Vector<double>.Count;
        double[] x = new double[size],
            product = new double[size],
            residual = new double[size];
        for (int i = 0; i < grid.Length; i++)
        {
            (double omega, int b, _) = grid[i];
            double weight = goal.Bands[b].WeightAt(level);
            x[i] = Lagrange.Abscissa(omega);
            product[i] = weight * goal.Factor(phase, grid[i]);
            residual[i] = weight * goal.Bands[b].Wanted(omega);
        }

        var chosen = new List<BandPoint>();
        (double pivot, double error) = (product.Max(), double.PositiveInfinity);
        int terms = 0;
        for (; pivot > 0; terms++)
        {
            SearchScope.Checkpoint();
            long bits = BitConverter.DoubleToInt64Bits(pivot);
            int at = MemoryMarshal.Cast<double, long>(product.AsSpan()).IndexOfAny(bits, bits | long.MinValue);
            chosen.Add(grid[at]);
            if (terms == phase.Terms || error <= floor)
            {
                break;
            }

            (pivot, error) = Eliminate(x, product, residual, at);
        }

        return ([.. chosen.OrderBy(point => point.Omega)], terms);
    }

    /// <summary>One step of Newton's interpolation. Returns the largest product and the largest residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Pivot, double Error) Eliminate(double[] x, double[] product, double[] residual, int at)
    {
        Vector<double> node = new(x[at]),
            scale = new(1 / product[at]),
            share = new(residual[at]);
        Vector<double> pivots = default,
            errors = default;
        for (int i = 0; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            Vector<double> basis = new Vector<double>(product, i) * scale;
            Vector<double> left = new Vector<double>(residual, i) - share * basis;
            basis *= new Vector<double>(x, i) - node;
            left.CopyTo(residual, i);
            basis.CopyTo(product, i);
            pivots = Vector.MaxNative(pivots, Vector.Abs(basis));
            errors = Vector.MaxNative(errors, Vector.Abs(left));
        }

        (double pivot, double error) = (0, 0);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            (pivot, error) = (Math.Max(pivot, pivots[lane]), Math.Max(error, errors[lane]));
        }

        return (pivot, error);
    }
}
