using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Quantization;

/// <summary>The real-valued taps that leave the most room for rounding, and the shape of that room.</summary>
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
    private const double Wall = 0.9995;
    private const double NearWall = 0.98;
    private const int MostSteps = 24;
    private const double Settled = 0.1;
    private const int LineSteps = 14;

    /// <summary>The logarithm of the room's size, in lattice cells, up to a constant.</summary>
    public double Room => -Metric.Rows.Sum(row => Math.Log(row[^1]));

    public static FeasibleCentre Find(TapModel model, double[] start)
    {
        double[] steps = [.. start],
            rows = model.RowsAt(steps);
        for (int count = 0; ; count++)
        {
            var metric = new Cholesky(Vectors.Gram(model.Columns, Bends(rows, Wall)));
            double[] slopes = Array.ConvertAll(rows, row => Barrier(row).Slope);
            double[] gradient = [.. model.Columns.Select(column => Vectors.Dot(column, slopes))];
            double[] direction = metric.Solve(gradient);
            if (count == MostSteps || !(Vectors.Dot(direction, gradient) > Settled))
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

    /// <summary>The point whose rows are nearest to the given ones, with the room that those have.</summary>
    public static FeasibleCentre Nearest(TapModel model, double[] rows)
    {
        double[] bends = Bends(rows, NearWall);
        var metric = new Cholesky(Vectors.Gram(model.Columns, bends));
        double[] pull = [.. model.Start.Select((row, i) => (rows[i] - row) * bends[i])];
        double[] steps = metric.Solve([.. model.Columns.Select(column => Vectors.Dot(column, pull))]);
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

    private static (double Value, double Slope, double Bend) Barrier(double row)
    {
        double inside = Math.Clamp(row, -Wall, Wall),
            past = row - inside;
        double square = 1 / (1 - inside * inside),
            value = Math.Sqrt(square);
        double slope = inside * value * square,
            bend = (1 + 2 * inside * inside) * value * square * square;
        return (value + past * (slope + past * bend / 2), slope + past * bend, bend);
    }

    private static double[] Bends(double[] rows, double wall) =>
        Array.ConvertAll(rows, row => Barrier(Math.Clamp(row, -wall, wall)).Bend);
}
