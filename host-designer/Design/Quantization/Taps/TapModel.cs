using NanoFilter.Design.Fir;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Quantization.Taps;

/// <summary>A filter's error as a linear function of its integer taps, in rows that must all stay within ±1.</summary>
/// <remarks>
/// There is a row for each frequency of a grid, then one for each tap's range. The unknowns count steps away from
/// <see cref="Origin"/>. To keep the DC gain, the middle tap is no unknown but makes up for each step of the others.
/// </remarks>
internal sealed class TapModel
{
    private const int PointsPerRipple = 5;

    private readonly LinearPhase _phase;
    private readonly int _first;
    private readonly double[] _middle;

    public TapModel(TapGoal aim, int[] origin)
    {
        (Goal goal, _phase, TapFormat format, double level) = (aim.Goal, aim.Phase, aim.Format, aim.Level);
        (Origin, _first) = (origin, aim.DcGain is null ? 0 : 1);
        BandPoint[] grid = Grid.Over(goal, _phase.Terms, PointsPerRipple, growth: Math.Min(8, _phase.Terms / 4.0));
        double[] scales = [.. grid.Select(point => Goal.Weight(goal.Bands[point.Band], level) / level)];
        IsGuard = [.. grid.Select(point => Goal.IsGuard(goal.Bands[point.Band]))];
        Start = [.. grid.Select((point, i) => -scales[i] * goal.Bands[point.Band].Wanted(point.Omega)), .. new double[origin.Length]];
        double[][] columns = new double[origin.Length][];
        for (int k = 0; k < columns.Length; k++)
        {
            double[] column = columns[k] = new double[Start.Length];
            for (int i = 0; i < grid.Length; i++)
            {
                column[i] = scales[i] * goal.Basis(_phase, k, grid[i].Omega) / format.One;
            }

            column[grid.Length + k] = 1 / (format.Largest + 0.5);
            Vectors.AddScaled(Start, origin[k], column);
            if (_first > 0 && k > 0)
            {
                Vectors.AddScaled(column, -Compensation, columns[0]);
            }
        }

        (Columns, _middle) = (columns[_first..], columns[0]);
    }

    public int[] Origin { get; }

    /// <summary>The rows at the origin.</summary>
    public double[] Start { get; }

    /// <summary>What a step of each unknown adds to the rows.</summary>
    public double[][] Columns { get; }

    /// <summary>For each row that is a frequency, whether it lies between the bands.</summary>
    public bool[] IsGuard { get; }

    private int Compensation => 2 / _phase.Copies(0);

    public double[] RowsAt(double[] steps)
    {
        double[] rows = [.. Start];
        for (int k = 0; k < steps.Length; k++)
        {
            Vectors.AddScaled(rows, steps[k], Columns[k]);
        }

        return rows;
    }

    /// <summary>The unknowns for taps that are given in steps of the format, and need not be whole.</summary>
    public double[] StepsTo(double[] taps) => [.. taps.Select((tap, k) => tap - Origin[k]).Skip(_first)];

    /// <summary>The rows of such taps, whatever their DC gain.</summary>
    public double[] RowsOf(double[] taps)
    {
        double[] steps = StepsTo(taps), rows = RowsAt(steps);
        Vectors.AddScaled(rows, _first * (taps[0] - Origin[0] + Compensation * steps.Sum()), _middle);
        return rows;
    }

    public int[] TapsAt(double[] steps) => [.. Change(steps).Zip(Origin, (change, tap) => tap + change)];

    /// <summary>How the free taps change with whole steps of the unknowns.</summary>
    public int[] Change(double[] steps)
    {
        int[] whole = Array.ConvertAll(steps, step => (int)Math.Clamp(Math.Round(step), -1e6, 1e6));
        return _first == 0 ? whole : [-Compensation * whole.Sum(), .. whole];
    }
}
