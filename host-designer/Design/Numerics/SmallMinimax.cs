namespace NanoFilter.Design.Numerics;

/// <summary>
/// The least largest residual of a few unknowns, where alternation does not hold and Remez cannot be used.
/// </summary>
/// <remarks>Newton's method on the p-norm, with p doubling until that norm is the largest residual to 0.1%.</remarks>
internal static class SmallMinimax
{
    private const int HighestPower = 4096;
    private const int StepsPerPower = 4;
    private const double MinWeight = 1e-9;

    /// <summary>The x that minimizes the largest |start[i] + Σ x[k] · columns[k][i]|.</summary>
    /// <param name="start">The residuals at x = 0.</param>
    /// <param name="columns">What each unknown adds to them.</param>
    /// <param name="regularization">Each unknown, times this, counts as a residual too, which keeps it bounded.</param>
    public static double[] Solve(double[] start, double[][] columns, double regularization)
    {
        int count = columns.Length;
        double[] residual = [.. start, .. new double[count]];
        double[] Regularized(double[] column, int k) =>
            [.. column, .. columns.Select((_, j) => j == k ? regularization : 0)];
        double[][] basis = [.. columns.Select(Regularized)];
        Orthonormalize(basis);
        for (int power = 2; power <= HighestPower; power *= 2)
        {
            for (int step = 0; step < StepsPerPower; step++)
            {
                residual = Descend(residual, basis, power);
            }
        }

        return [.. residual.Skip(start.Length).Select(value => value / regularization)];
    }

    // Two passes of Gram-Schmidt, as the columns are close to dependent.
    private static void Orthonormalize(double[][] basis)
    {
        for (int k = 0; k < basis.Length; k++)
        {
            for (int j = 0; j < 2 * k; j++)
            {
                Vectors.AddScaled(basis[k], -Vectors.Dot(basis[k], basis[j % k]), basis[j % k]);
            }

            double norm = Math.Sqrt(Vectors.Dot(basis[k], basis[k]));
            basis[k] = Array.ConvertAll(basis[k], value => value / norm);
        }
    }

    private static double[] Descend(double[] residual, double[][] basis, int power)
    {
        double largest = residual.Max(Math.Abs);
        double Share(double value)
        {
            double share = value / largest;
            for (int p = 1; p < power && Math.Abs(share) > 1e-30; p *= 2)
            {
                share *= share;
            }

            return share * Math.Sign(share);
        }

        if (!(largest > 0))
        {
            return residual;
        }

        double Weight(double value) => MinWeight + (value == 0 ? 0 : Share(value) * Math.Pow(largest / value, 2));
        double[] weights = Array.ConvertAll(residual, Weight);
        double[] gradient = [.. residual.Zip(weights, (value, weight) => value * weight)];
        double[] step = new Cholesky(Vectors.Gram(basis, weights)).Solve([
            .. basis.Select(column => Vectors.Dot(column, gradient)),
        ]);
        double norm = residual.Sum(Share);
        for (double length = 1.0 / (power - 1); length * power > 1e-3; length /= 4)
        {
            double[] moved = [.. residual];
            for (int k = 0; k < step.Length; k++)
            {
                Vectors.AddScaled(moved, -length * step[k], basis[k]);
            }

            if (moved.Sum(Share) < norm)
            {
                return moved;
            }
        }

        return residual;
    }
}
