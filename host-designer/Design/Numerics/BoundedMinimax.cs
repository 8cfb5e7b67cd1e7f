namespace NanoFilter.Design.Numerics;

/// <summary>
/// The linear programme: the least t for which some x has |a·x − centre| ≤ allowance + t·scale in each row.
/// </summary>
/// <remarks>A primal-dual interior-point method, with Mehrotra's predictor and corrector.</remarks>
internal sealed class BoundedMinimax
{
    private const int MaxSteps = 60;
    private const double GapShare = 1e-3,
        StepShare = 0.99;

    private readonly Row[] _rows;
    private readonly double[][] _columns;

    // The unknowns are x and then t. The slacks and dual variables are those of the upper bounds, then those of the
    // lower.
    private readonly double[] _unknowns,
        _slacks,
        _duals;

    private BoundedMinimax(Row[] rows)
    {
        int count = rows[0].Terms.Length;
        _rows = rows;
        _columns = [.. Enumerable.Range(0, count).Select(k => Array.ConvertAll(rows, row => row.Terms[k]))];
        double level = 1 + 2 * rows.Where(row => row.Scale > 0).Max(row => Math.Abs(row.Centre) / row.Scale);
        _unknowns = [.. new double[count], level];
        _slacks =
        [
            .. rows.Select(row => row.Allowance + level * row.Scale + row.Centre),
            .. rows.Select(row => row.Allowance + level * row.Scale - row.Centre),
        ];
        _duals = Array.ConvertAll(_slacks, slack => level / (slack * _slacks.Length));
    }

    /// <summary>The optimal x. A row whose scale is 0 must hold at x = 0.</summary>
    public static double[] Solve(Row[] rows)
    {
        var programme = new BoundedMinimax(rows);
        for (int step = 0; step < MaxSteps && programme.Advance(); step++)
        {
            SearchScope.Checkpoint();
        }

        return programme._unknowns[..^1];
    }

    private bool Advance()
    {
        double gap = Vectors.Dot(_slacks, _duals);
        if (gap < GapShare * Math.Max(_unknowns[^1], 0.1))
        {
            return false;
        }

        var system = new Cholesky(NormalMatrix());
        (_, double[] slacks, double[] duals) = Direction(system, new double[_slacks.Length]);
        (double primalStep, double dualStep) = (StepToBoundary(_slacks, slacks), StepToBoundary(_duals, duals));
        double predicted = slacks
            .Select((s, i) => (_slacks[i] + primalStep * s) * (_duals[i] + dualStep * duals[i]))
            .Sum();
        double centring = Math.Pow(predicted / gap, 3) * gap / _slacks.Length;
        (double[] unknowns, slacks, duals) = Direction(system, [.. slacks.Zip(duals, (s, p) => centring - s * p)]);
        if (!unknowns.All(double.IsFinite))
        {
            return false;
        }

        primalStep = StepShare * StepToBoundary(_slacks, slacks);
        dualStep = StepShare * StepToBoundary(_duals, duals);
        Vectors.AddScaled(_unknowns, primalStep, unknowns);
        Vectors.AddScaled(_slacks, primalStep, slacks);
        Vectors.AddScaled(_duals, dualStep, duals);
        return true;
    }

    private double[][] NormalMatrix()
    {
        int count = _rows.Length;
        double[] both = new double[count],
            cross = new double[count];
        double corner = 0;
        for (int i = 0; i < count; i++)
        {
            (double upper, double lower) = (_duals[i] / _slacks[i], _duals[count + i] / _slacks[count + i]);
            (both[i], cross[i]) = (upper + lower, (lower - upper) * _rows[i].Scale);
            corner += both[i] * _rows[i].Scale * _rows[i].Scale;
        }

        return [.. Vectors.Gram(_columns, both), [.. _columns.Select(column => Vectors.Dot(column, cross)), corner]];
    }

    /// <summary>Newton's step toward the point where each slack times its dual variable has the wanted value.</summary>
    private (double[] Unknowns, double[] Slacks, double[] Duals) Direction(Cholesky system, double[] wanted)
    {
        int count = _rows.Length;
        double[] rightSide = new double[count];
        double levelRightSide = -1;
        for (int i = 0; i < count; i++)
        {
            (double upper, double lower) = (wanted[i] / _slacks[i], wanted[count + i] / _slacks[count + i]);
            rightSide[i] = lower - upper;
            levelRightSide += (upper + lower) * _rows[i].Scale;
        }

        double[] projected = [.. _columns.Select(column => Vectors.Dot(column, rightSide)), levelRightSide],
            unknowns = system.Solve(projected),
            moved = Vectors.Combine(_columns, unknowns[..^1], count),
            slacks = new double[2 * count],
            duals = new double[2 * count];
        for (int i = 0; i < 2 * count; i++)
        {
            slacks[i] = unknowns[^1] * _rows[i % count].Scale + (i < count ? -moved[i] : moved[i - count]);
            duals[i] = (wanted[i] - _duals[i] * slacks[i]) / _slacks[i] - _duals[i];
        }

        return (unknowns, slacks, duals);
    }

    /// <summary>The share of a step, up to all of it, that keeps every value positive.</summary>
    private static double StepToBoundary(double[] values, double[] direction)
    {
        double step = 1;
        for (int i = 0; i < values.Length; i++)
        {
            step = direction[i] < 0 ? Math.Min(step, -values[i] / direction[i]) : step;
        }

        return step;
    }

    public readonly record struct Row(double[] Terms, double Centre, double Allowance, double Scale);
}
