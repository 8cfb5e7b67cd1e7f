namespace NanoFilter.Formats.Recordings;

/// <summary>Finds the gaps in a column of times as it goes by.</summary>
/// <remarks>After a PC stalls, it stamps the buffered rows all at once. That long step is not a gap.</remarks>
internal sealed class GapFinder(TimeUnit unit)
{
    private const int HeadTicks = 4096,
        MostGaps = 1 << 20,
        FewestPeriodsBetweenBursts = 3;

    private readonly List<Gap> _undecided = [];
    private List<Tick>? _head = [];
    private Tick _last;
    private Tick? _burstEnd;

    /// <summary>Null if the clock does not advance.</summary>
    public Cadence? Cadence { get; private set; }

    /// <summary>In order, after <see cref="Finish"/>.</summary>
    public List<Gap> Gaps { get; } = [];

    /// <summary>Whether there were too many to keep.</summary>
    public bool IsFull => Gaps.Count >= MostGaps;

    /// <summary>The longest step that is no gap, and the line that it leads to.</summary>
    public (double Ticks, long Line) LongestStep { get; private set; }

    /// <summary>Where rows share a stamp or come in bursts: the sum from the end of each burst to the next.</summary>
    public (long Rows, double Ticks) WholeBursts { get; private set; }

    public void Add(Tick tick)
    {
        if (_head is null)
        {
            Follow(tick);
            return;
        }

        _head.Add(tick);
        if (_head.Count == HeadTicks)
        {
            Learn(_head);
        }
    }

    public void Finish()
    {
        if (_head is [_, ..])
        {
            Learn(_head);
        }

        Gaps.AddRange(_undecided);
        Gaps.Sort((one, other) => one.Row.CompareTo(other.Row));
    }

    private void Learn(List<Tick> head)
    {
        (Cadence, _last, _head) = (Cadence.Of(head, unit), head[0], null);
        head[1..].ForEach(Follow);
    }

    private void Follow(Tick tick)
    {
        for (int i = _undecided.Count - 1; i >= 0; i--)
        {
            // If the rows were only buffered, the apparently missing ones follow in a quick burst.
            Gap gap = _undecided[i];
            double rowsAhead = tick.Row - gap.Row - gap.MissingSamples;
            bool isReal = rowsAhead <= 0 && tick.Ticks - gap.To >= gap.MissingSamples * Cadence!.Period / 2;
            if (isReal && !IsFull)
            {
                Gaps.Add(gap);
            }
            else if (!isReal && rowsAhead >= 0)
            {
                NoteStep(gap.To - gap.From, gap.Line);
            }

            if (isReal || rowsAhead >= 0)
            {
                _undecided.RemoveAt(i);
            }
        }

        double step = tick.Ticks - _last.Ticks;
        if (step > Cadence?.LongestStep)
        {
            _undecided.Add(new Gap(tick.Row, tick.Line, _last.Ticks, tick.Ticks, step / Cadence.Period));
            _burstEnd = null;
        }
        else
        {
            NoteStep(step, tick.Line);
            if (step > FewestPeriodsBetweenBursts * Cadence?.Period)
            {
                EndBurst(_last with { Row = tick.Row - 1 });
            }
        }

        _last = tick;
    }

    private void EndBurst(Tick end)
    {
        Tick start = _burstEnd ?? end;
        WholeBursts = (WholeBursts.Rows + end.Row - start.Row, WholeBursts.Ticks + end.Ticks - start.Ticks);
        _burstEnd = end;
    }

    private void NoteStep(double ticks, long line) =>
        LongestStep = ticks > LongestStep.Ticks ? (ticks, line) : LongestStep;
}
