namespace NanoFilter.Design.Numerics;

/// <summary>A symmetric, positive definite matrix as L·Lᵀ. Only lower triangles are stored, row by row.</summary>
internal sealed class Cholesky
{
    // A pivot under this share of its diagonal entry is rounding noise, and is raised to it.
    private const double MinPivot = 1e-14;

    /// <summary>Factors a matrix in place.</summary>
    public Cholesky(double[][] lower)
    {
        Rows = lower;
        for (int i = 0; i < lower.Length; i++)
        {
            double[] row = lower[i];
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Vectors.Dot(row.AsSpan(0, j), lower[j])) / lower[j][j];
            }

            double least = row[i] * MinPivot;
            row[i] = Math.Sqrt(Math.Max(row[i] + least - Vectors.Dot(row.AsSpan(0, i), row), least));
        }
    }

    public double[][] Rows { get; }

    public double[] Solve(double[] wanted)
    {
        double[] x = [.. wanted];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Vectors.Dot(x.AsSpan(0, i), Rows[i])) / Rows[i][i];
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= Rows[i][i];
            Vectors.AddScaled(x.AsSpan(0, i), -x[i], Rows[i]);
        }

        return x;
    }
}
