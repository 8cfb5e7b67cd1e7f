using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Quantization;

/// <summary>The centre of the feasible region: the real-valued taps that leave the most room for rounding.</summary>
/// <remarks>
/// The minimax filter is a poor target: it spends the whole tolerance at every frequency. This point minimizes the sum
/// of (1 − row²)^−½, which over each ripple acts as a logarithmic barrier. The sum's Hessian tells how far the
/// taps can move in each direction before some ripple touches its limit.
/// </remarks>
/// <param name="Steps">The point, in the model's unknowns.</param>
/// <param name="Metric">The Hessian there.</param>
/// <param name="IsInside">Whether every row is within its limits.</param>
internal sealed record FeasibleCentre(double[] Steps, Cholesky Metric, bool IsInside)
{
    // Past this the barrier continues as a parabola, so that a start outside the limits is pulled in.
    private const double BarrierEdge = 0.9995;
    private const double CurvatureEdge = 0.98;
    private const int MaxSteps = 24;
    private const double ConvergedDecrement = 0.1;
    private const int LineSteps = 14;

    /// <summary>The logarithm of the feasible region's volume, in lattice cells, up to a constant.</summary>
    public double LogVolume => -Metric.Rows.Sum(row => Math.Log(row[^1]));

    public static FeasibleCentre Find(TapModel model, double[] start)
    {
        double[] steps = [.. start],
            rows = model.RowsAt(steps);
        for (int count = 0; ; count++)
        {
            var metric = new Cholesky(Vectors.Gram(model.Columns, Curvatures(rows, BarrierEdge)));
            double[] slopes = Array.ConvertAll(rows, row => Barrier(row).Slope);
            double[] gradient = [.. model.Columns.Select(column => Vectors.Dot(column, slopes))];
            double[] direction = metric.Solve(gradient);
            if (count == MaxSteps || !(Vectors.Dot(direction, gradient) > ConvergedDecrement))
            {
                return new FeasibleCentre(steps, metric, rows.All(row => Math.Abs(row) < 1));
            }

            double[] change = model.RowChange(direction);
            double length = Math.Exp(
                GoldenSection.Maximize(x => -Total(rows, change, Math.Exp(x)), -6, 2, LineSteps).Omega
            );
            Vectors.AddScaled(steps, -length, direction);
            Vectors.AddScaled(rows, -length, change);
        }
    }

    /// <summary>The point whose rows are nearest to the given ones, in the metric that the barrier has there.</summary>
    public static FeasibleCentre Nearest(TapModel model, double[] rows)
    {
        double[] curvatures = Curvatures(rows, CurvatureEdge);
        var metric = new Cholesky(Vectors.Gram(model.Columns, curvatures));
        double[] rightSide = [.. model.Start.Select((row, i) => (rows[i] - row) * curvatures[i])];
        double[] steps = metric.Solve([.. model.Columns.Select(column => Vectors.Dot(column, rightSide))]);
        return new FeasibleCentre(steps, metric, IsInside: true);
    }

    private static double Total(double[] rows, double[] change, double length)
    {
        double total = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            total += Barrier(rows[i] - length * change[i]).Value;
        }

        return total;
    }

    private static (double Value, double Slope, double Curvature) Barrier(double row)
    {
        double inside = Math.Clamp(row, -BarrierEdge, BarrierEdge),
            past = row - inside;
        double square = 1 / (1 - inside * inside),
            value = Math.Sqrt(square);
        double slope = inside * value * square,
            curvature = (1 + 2 * inside * inside) * value * square * square;
        return (value + past * (slope + past * curvature / 2), slope + past * curvature, curvature);
    }

    private static double[] Curvatures(double[] rows, double edge) =>
        Array.ConvertAll(rows, row => Barrier(Math.Clamp(row, -edge, edge)).Curvature);
}
