using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Quantization;

/// <summary>Walks from lattice points along short vectors, always to the best neighbour not yet visited.</summary>
/// <remarks>
/// Its objective is the sum of squares by which the rows exceed a threshold, which improves a ripple at a time where
/// their maximum would not. A point that is the best so far on the grid is then measured over the continuous bands. See
/// the INFORMS glossary, "Tabu search".
/// </remarks>
internal sealed class TabuSearch
{
    private const float Threshold = 0.7f;
    private const int PairsPerVector = 4;
    private const int StepsPerStart = 100;

    // What trying a move costs before any row is summed, in rows; and what taking a step costs, in moves.
    private const int MoveOverhead = 300;
    private const int StepOverhead = 20;

    private readonly TapGoal _aim;
    private readonly Move _origin;
    private readonly Move[] _moves;
    private readonly int[] _anchor;
    private readonly HashSet<long> _visited = [];

    /// <param name="aim">What to reach.</param>
    /// <param name="model">The rows.</param>
    /// <param name="lattice">The reduced basis.</param>
    /// <param name="anchor">A good point, from which rows are counted so that single precision will do.</param>
    public TabuSearch(TapGoal aim, TapModel model, Lattice lattice, int[] anchor)
    {
        (_aim, _anchor) = (aim, anchor);
        double[] steps = Vectors.Combine(lattice.Basis, [.. anchor], anchor.Length);
        _origin = new Move(Pack(model, model.RowsAt(steps)), model.TapsAt(steps));
        Move Along(double[] vector) => new(Pack(model, model.RowChange(vector)), model.TapChange(vector));
        Move[] singles = [.. lattice.Basis.Checkpointed().Select(Along)];
        IEnumerable<Move> pairs = singles
            .SelectMany((_, i) => Enumerable.Range(0, i).Select(j => (I: i, J: j, Shape: lattice.Pair(i, j))))
            .OrderBy(pair => pair.Shape.Length)
            .Take(PairsPerVector * singles.Length)
            .Checkpointed()
            .Select(pair => singles[pair.I].Plus(pair.Shape.Sign, singles[pair.J]));
        _moves = [.. singles, .. pairs];
        (Best, Error) = (_origin.Taps, aim.ErrorOf(_origin.Taps));
    }

    public int[] Best { get; private set; }

    public double Error { get; private set; }

    /// <summary>Measures every point, then walks from the most promising.</summary>
    /// <param name="points">Multiples of the basis vectors.</param>
    /// <param name="work">How many rows may be summed on the walks.</param>
    /// <param name="goodEnough">An error at which to stop.</param>
    public void Run(int[][] points, double work, double goodEnough)
    {
        float[] still = new float[_origin.Rows.Length];
        var ranked = new List<(float Penalty, int[] Point)>();
        foreach (int[] point in points.TakeWhile(_ => Error > goodEnough))
        {
            Move at = At(point);
            Offer(at);
            ranked.Add((RowPenalty.After(at.Rows, still, Threshold, float.MaxValue).Added, point));
        }

        double perStep = (_moves.Length + StepOverhead) * (double)(still.Length + MoveOverhead);
        int walks = (int)Math.Ceiling(work / StepsPerStart / perStep);
        IEnumerable<int[]> starts = ranked.OrderBy(entry => entry.Penalty).Take(walks).Select(entry => entry.Point);
        foreach (int[] point in starts.TakeWhile(_ => Error > goodEnough))
        {
            Move at = At(point);
            _visited.Add(at.Hash);
            for (int step = 0; step < StepsPerStart && Error > goodEnough && Step(at); step++)
            {
                Offer(at);
            }
        }
    }

    /// <summary>
    /// The frequency rows, interleaved so that every block samples all the bands and a sum can stop early.
    /// </summary>
    private static float[] Pack(TapModel model, double[] rows)
    {
        int blocks = (model.IsGuard.Length + RowPenalty.Block - 1) / RowPenalty.Block;
        float[] packed = new float[blocks * RowPenalty.Block];
        for (int i = 0; i < model.IsGuard.Length; i++)
        {
            // A guard is always near its limit beside a passband. It is scaled down so that it adds little penalty
            // until it nears a violation.
            float scale = model.IsGuard[i] ? Threshold * 1.04f : 1;
            packed[i % blocks * RowPenalty.Block + i / blocks] = (float)rows[i] * scale;
        }

        return packed;
    }

    private Move At(int[] point)
    {
        SearchScope.Checkpoint();
        var at = new Move([.. _origin.Rows], [.. _origin.Taps]);
        for (int k = 0; k < point.Length; k++)
        {
            if (point[k] != _anchor[k])
            {
                at.Add(point[k] - _anchor[k], _moves[k]);
            }
        }

        return at;
    }

    /// <summary>Moves a point to its best new neighbour, if it has one.</summary>
    private bool Step(Move from)
    {
        SearchScope.Checkpoint();
        (float least, Move? best, int direction) = (float.MaxValue, null, 0);
        foreach (Move move in _moves)
        {
            (float added, float subtracted) = RowPenalty.After(from.Rows, move.Rows, Threshold, least);
            Consider(move, 1, added);
            Consider(move, -1, subtracted);
        }

        if (best is null)
        {
            return false;
        }

        from.Add(direction, best);
        _visited.Add(from.Hash);
        return true;

        void Consider(Move move, int sign, float penalty)
        {
            if (penalty < least && !_visited.Contains(from.Hash + sign * move.Hash) && StaysInRange(from, sign, move))
            {
                (least, best, direction) = (penalty, move, sign);
            }
        }
    }

    private bool StaysInRange(Move from, int sign, Move move)
    {
        for (int k = 0, largest = _aim.Format.Largest; k < move.Taps.Length; k++)
        {
            if (Math.Abs(from.Taps[k] + sign * move.Taps[k]) > Math.Max(largest, Math.Abs(from.Taps[k])))
            {
                return false;
            }
        }

        return true;
    }

    private void Offer(Move at)
    {
        if (RowPenalty.Largest(at.Rows) * _aim.Level < Error && _aim.ErrorOf(at.Taps) is var error && error < Error)
        {
            (Best, Error) = ([.. at.Taps], error);
        }
    }

    /// <summary>A point, or a step between points. The hash is linear, so a neighbour's costs one addition.</summary>
    private sealed class Move(float[] rows, int[] taps)
    {
        public float[] Rows => rows;

        public int[] Taps => taps;

        public long Hash { get; private set; } =
            taps.Aggregate(0L, (hash, tap) => unchecked(hash * 6364136223846793005 + tap));

        public void Add(int times, Move other)
        {
            Vectors.AddScaled(rows, times, other.Rows);
            Vectors.AddScaled(taps, times, other.Taps);
            Hash += times * other.Hash;
        }

        public Move Plus(int times, Move other)
        {
            var sum = new Move([.. rows], [.. taps]);
            sum.Add(times, other);
            return sum;
        }
    }
}
