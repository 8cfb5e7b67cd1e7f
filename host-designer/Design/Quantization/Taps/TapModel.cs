using NanoFilter.Design.Approximation;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Quantization;

/// <summary>A filter's error as a linear function of its integer taps, in rows that must all stay within ±1.</summary>
/// <remarks>
/// There is a row for each frequency of a grid, then one for each tap's range. The unknowns count the steps of the
/// inner taps away from an origin. To keep the DC gain, the middle tap is no unknown but makes up for the others.
/// </remarks>
internal sealed class TapModel
{
    private const int PointsPerRipple = 4;
    private const double EdgeGrowth = 8;

    private readonly TapGoal _aim;
    private readonly int[] _origin;
    private readonly BandPoint[] _grid;
    private readonly double[] _weights;
    private readonly int _first,
        _count;

    /// <param name="aim">The goal.</param>
    /// <param name="half">The floating-point taps. Their extrema join the grid, as the integers' will lie near.</param>
    /// <param name="origin">The integers to start from.</param>
    /// <param name="count">How many of them, from the middle outward, may change.</param>
    public TapModel(TapGoal aim, double[] half, int[] origin, int count)
    {
        (_aim, _origin, _count, _first) = (aim, origin, count, aim.DcGain is null ? 0 : 1);
        BandPoint[] even = RippleGrid.Over(
            aim.Goal, half.Length, PointsPerRipple, Math.Min(EdgeGrowth, half.Length / 4.0)
        );
        _grid = [.. even.Concat(aim.CurveOf(half).Extrema(even)).DistinctBy(point => (point.Band, point.Omega))];
        IsGuard = [.. _grid.Select(point => aim.Goal.Bands[point.Band].IsGuard)];
        _weights =
        [
            .. _grid.Select(point =>
                aim.Goal.Bands[point.Band].WeightAt(aim.Level) / aim.Level * aim.Goal.CascadeGain(point)
            ),
        ];
        Start = RowsOf(aim.Format.Values(origin));
        double[][] columns = [.. Enumerable.Range(0, count).Select(Column)];
        for (int k = 1; k < count && _first > 0; k++)
        {
            Vectors.AddScaled(columns[k], -Compensation, columns[0]);
        }

        Columns = columns[_first..];
    }

    /// <summary>The rows at the origin.</summary>
    public double[] Start { get; }

    /// <summary>What a step of each unknown adds to the rows.</summary>
    public double[][] Columns { get; }

    /// <summary>For each row that is a frequency, whether it lies between the bands.</summary>
    public bool[] IsGuard { get; }

    private int Compensation => 2 / _aim.Phase.Copies(0);

    private double Range => _aim.Format.Largest + 0.5;

    /// <summary>The rows of any taps.</summary>
    public double[] RowsOf(double[] half) =>
        [
            .. _aim.CurveOf(half).At(_grid).Select(point => point.Error / _aim.Level),
            .. half.Take(_count).Select(tap => tap * _aim.Format.One / Range),
        ];

    /// <summary>What steps of the unknowns add to the rows.</summary>
    public double[] RowChange(double[] steps) => Vectors.Combine(Columns, steps, Start.Length);

    public double[] RowsAt(double[] steps)
    {
        double[] rows = RowChange(steps);
        Vectors.AddScaled(rows, 1, Start);
        return rows;
    }

    /// <summary>The steps, not whole ones, that lead to these taps.</summary>
    public double[] StepsTo(double[] half) =>
        [.. half.Select((tap, k) => tap * _aim.Format.One - _origin[k]).Take(_first.._count)];

    /// <summary>What steps of the unknowns, rounded, add to the free taps.</summary>
    public int[] TapChange(double[] steps)
    {
        const double FarOutOfRange = 1e6;
        int[] change = new int[_origin.Length];
        for (int k = 0; k < steps.Length; k++)
        {
            change[_first + k] = (int)Math.Clamp(Math.Round(steps[k]), -FarOutOfRange, FarOutOfRange);
            change[0] -= _first * Compensation * change[_first + k];
        }

        return change;
    }

    public int[] TapsAt(double[] steps) => [.. TapChange(steps).Zip(_origin, (change, tap) => tap + change)];

    private double[] Column(int term)
    {
        SearchScope.Checkpoint();
        double[] column = new double[Start.Length];
        for (int i = 0; i < _grid.Length; i++)
        {
            column[i] = _weights[i] * _aim.Goal.Basis(_aim.Phase, term, _grid[i].Omega) / _aim.Format.One;
        }

        column[_grid.Length + term] = 1 / Range;
        return column;
    }
}
