using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Analyzes a time column row by row, in its own unit, to find the sample rate and the gaps.</summary>
internal sealed class TimeSurvey(string name, TimeUnit unit)
{
    private const double JitterWorthAWarning = 0.02,
        MostDrift = 0.02,
        MostChanceDrift = 0.1;
    private const int MostMarks = 2048,
        BinsPerOctave = 4,
        Parts = 8,
        FewestMarksInAPart = 16;

    private readonly GapFinder _finder = new(unit);

    // Evenly spread rows and their times, to see how far the times stray from a straight line.
    private readonly List<double> _marks = [];

    // Counts of the forward steps, by the top bits of the double: a logarithmic histogram.
    private readonly long[] _bins = new long[2048 * BinsPerOctave];
    private long _markSpacing = 1,
        _count,
        _repeats,
        _firstRepeatLine;
    private (double Ticks, long Line) _shortest = (double.PositiveInfinity, 0);
    private bool _isTimedByBursts;

    public double FirstTicks { get; private set; }

    public double LastTicks { get; private set; }

    /// <summary>The mean step, of those that are no gaps.</summary>
    public double StepTicks { get; private set; }

    /// <summary>Null if nothing tells the unit.</summary>
    public double? TicksPerSecond { get; private set; }

    public IReadOnlyList<Gap> Gaps => _finder.Gaps;

    public double MedianStepTicks => Percentile(0.5);

    public InputException UnitError => unit.Error(StepTicks, new Location(name));

    private double Longest => _finder.LongestStep.Ticks;

    private double Span => LastTicks - FirstTicks - Gaps.Sum(gap => gap.To - gap.From);

    private bool HasCoarseStamps => _repeats > _count / 20;

    public void Add(double ticks, long line)
    {
        double step = ticks - LastTicks;
        if (_count == 0)
        {
            FirstTicks = ticks;
        }
        else
        {
            AddStep(step, line);
        }

        if (_count == 0 || step != 0)
        {
            _finder.Add(new Tick(_count, ticks, line));
        }

        if ((_count++ & (_markSpacing - 1)) == 0)
        {
            Mark(ticks);
        }

        LastTicks = ticks;
    }

    /// <summary>Call after the last row. Refuses times that run backwards by more than a clock's jitter.</summary>
    public void Finish()
    {
        _finder.Finish();

        // A repeated timestamp from a fine clock is a duplicate row or an early stamp, and offsets a gap.
        double spareRows = HasCoarseStamps
            ? 0
            : Math.Min(_repeats, Gaps.Sum(gap => gap.IsPause ? 0 : gap.MissingSamples));

        // The first and last stamps of a segment may be off by a burst, which matters unless it is long.
        (long burstRows, double burstTicks) = _finder.WholeBursts;
        _isTimedByBursts = burstTicks > Span / 2 && _finder.Cadence?.LongestStep * (Gaps.Count + 1) > Span / 1000;
        StepTicks = _isTimedByBursts ? burstTicks / burstRows : Span / (_count - 1 - Gaps.Count - spareRows);
        TicksPerSecond = unit.TicksPerSecond(FirstTicks, StepTicks);
        if (_shortest.Ticks < 0 && -_shortest.Ticks > 2 * StepTicks)
        {
            throw new InputException(
                $"The time goes back by {Spell(-_shortest.Ticks)}.",
                $"Keep one capture to a file, oldest row first, or pass {Control.InputRate} to ignore the times.",
                new Location(name, _shortest.Line)
            );
        }
    }

    /// <summary>Why the rows follow no steady clock, or null if they do.</summary>
    /// <param name="listsChanges">Whether the rows are logic levels, each different from the one before.</param>
    public string? Unevenness(bool listsChanges)
    {
        if (!double.IsNormal(StepTicks))
        {
            return null;
        }

        // A PC stamps a steady stream in bursts, with steps as uneven as a simulator's, but it always catches up.
        double[] residuals = Residuals();
        bool isSpread = listsChanges ? Spread() > 1.5 : Spread() > 4 && residuals.Max(Math.Abs) > 2 * Longest;
        if ((isSpread && !HasCoarseStamps) || _finder.IsFull || Gaps.Count > 1 + 0.4 * _count)
        {
            double longest = Gaps.Select(gap => gap.To - gap.From).Append(Longest).Max();
            return $"steps run from {Spell(_shortest.Ticks, 3)} to {Spell(longest, 3)}"
                + (listsChanges ? ", a row for each transition" : "");
        }

        return residuals.Length > Parts * FewestMarksInAPart
            ? Drift(residuals, Parts) ?? Drift(residuals, parts: 2)
            : null;
    }

    /// <summary>The rate of the rows between the gaps. Refuses rows that follow no clock.</summary>
    /// <param name="listsChanges">Whether the rows are logic levels, each different from the one before.</param>
    /// <param name="warnings">Gets a warning for each way in which the times are uneven.</param>
    public Timing Read(bool listsChanges, List<string> warnings)
    {
        if (_count < 2 || !double.IsNormal((TicksPerSecond ?? 1) / StepTicks))
        {
            warnings.AddRange(_count < 2 ? [] : [$"{name}: The time is the same on every row, so it gives no rate."]);
            return new Timing(null, []) { TicksPerSecond = _count < 2 ? TicksPerSecond : null };
        }

        var at = new Location(name, _finder.LongestStep.Line);
        if (Unevenness(listsChanges) is { } unevenness)
        {
            throw new InputException(
                $"The times are uneven, so there is no sample rate: the {unevenness}.",
                $"Pass {Control.Resample} HZ to interpolate to an even rate, "
                    + $"or {Control.InputRate} HZ to ignore the times.",
                at
            );
        }

        if (_repeats > 0)
        {
            warnings.Add(
                $"{new Location(name, _firstRepeatLine)}: The time stamp repeats the one before, "
                    + $"on {_repeats} of {Wording.Count(_count, "row")}. The rows are taken as evenly spaced."
            );
        }
        else if (HasJitter())
        {
            warnings.Add(
                $"{at}: The times have jitter: the steps run from {Spell(_shortest.Ticks, 3)} to {Spell(Longest, 3)} "
                    + "(here). The rows are taken as evenly spaced."
            );
        }

        WarnOf(Gaps, warnings);
        return TicksPerSecond is { } ticksPerSecond
            ? new Timing(Rate(ticksPerSecond), Gaps) { TicksPerSecond = ticksPerSecond }
            : new Timing(null, Gaps) { RateError = UnitError };
    }

    public void WarnOf(IEnumerable<Gap> gaps, List<string> warnings) =>
        warnings.AddRange(Gap.Warnings(name, gaps, ticks => Spell(ticks, 13)));

    /// <summary>How the rate differs between equal parts of the recording, or null if it hardly does.</summary>
    private string? Drift(double[] residuals, int parts)
    {
        int marks = (residuals.Length - 1) / parts;
        double rows = marks * _markSpacing;
        double[] drifts =
        [
            .. Enumerable.Range(0, parts).Select(i => residuals[(i + 1) * marks] - residuals[i * marks]),
        ];

        // A loop that sleeps between samples adds up its jitter.
        double byChance = 2 * _finder.Cadence?.Jitter * Math.Sqrt(rows) ?? 0,
            allowed = Math.Min(MostChanceDrift * rows * StepTicks, MostDrift * rows * StepTicks + byChance);
        return drifts.Max(Math.Abs) > allowed + 2 * Longest
            ? $"mean step changes along the way, between {Spell(StepTicks + drifts.Min() / rows, 3)} and "
                + Spell(StepTicks + drifts.Max() / rows, 3)
            : null;
    }

    private bool HasJitter()
    {
        // A steady clock that is written with few digits steps by one unit more or less, and strays no further.
        double unitOfLastDigit = Math.Pow(10, Math.Round(Math.Log10(Longest - _shortest.Ticks))),
            units = Longest / unitOfLastDigit;
        bool isOnlyRounded =
            units > 1.5
            && Math.Abs(units - Math.Round(units)) < 1e-3
            && Math.Abs(units - 1 - _shortest.Ticks / unitOfLastDigit) < 1e-3
            && Residuals().Max(Math.Abs) <= unitOfLastDigit;
        return !isOnlyRounded
            && Math.Max(Longest - StepTicks, StepTicks - _shortest.Ticks) > JitterWorthAWarning * StepTicks;
    }

    private SampleRate Rate(double ticksPerSecond)
    {
        // Either end of each segment may be off by the jitter.
        double span = Span,
            jitter = Math.Max(_finder.Cadence?.Jitter ?? 0, Math.Min(Longest - _shortest.Ticks, StepTicks));
        string column = unit.Column + unit.Assumption(ticksPerSecond),
            source = _isTimedByBursts
                ? $"the whole bursts of rows in {column}, over {Spell(_finder.WholeBursts.Ticks)}"
                : $"the first and last times in {column}, {Spell(span)} apart";
        return new SampleRate(ticksPerSecond / StepTicks, source + (Gaps.Count > 0 ? " without the gaps" : ""))
        {
            Uncertainty = jitter * Math.Sqrt(Gaps.Count + 1) / span,
        };
    }

    private string Spell(double ticks, int digits = 6) =>
        TicksPerSecond is { } known ? $"{Wording.Number(ticks / known, digits)} s" : Wording.Number(ticks, digits);

    private void AddStep(double step, long line)
    {
        if (step > 0)
        {
            _bins[BitConverter.DoubleToInt64Bits(step) >> 50]++;
        }
        else if (step == 0 && _repeats++ == 0)
        {
            _firstRepeatLine = line;
        }

        _shortest = step < _shortest.Ticks ? (step, line) : _shortest;
    }

    private void Mark(double ticks)
    {
        _marks.Add(ticks);
        if (_marks.Count == MostMarks)
        {
            int index = 0;
            _marks.RemoveAll(_ => index++ % 2 == 1);
            _markSpacing *= 2;
        }
    }

    /// <summary>The residual of each marked row's time against a steady clock that stops during gaps.</summary>
    private double[] Residuals()
    {
        double[] residuals = new double[_marks.Count];
        double start = FirstTicks;
        for (int i = 0, gap = 0; i < residuals.Length; i++)
        {
            for (; gap < Gaps.Count && Gaps[gap].Row <= i * _markSpacing; gap++)
            {
                start += Gaps[gap].To - Gaps[gap].From - StepTicks;
            }

            residuals[i] = _marks[i] - start - i * _markSpacing * StepTicks;
        }

        return residuals;
    }

    private double Spread() => Percentile(0.9) / Percentile(0.1);

    private double Percentile(double fraction)
    {
        long left = (long)(fraction * (_bins.Sum() - 1));
        long bin = Array.FindIndex(_bins, count => (left -= count) < 0);
        return BitConverter.Int64BitsToDouble((2 * bin + 1) << 49);
    }
}
