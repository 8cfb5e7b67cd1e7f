using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>The first pass over a text file: it checks every row, and finds the extremes and the rate.</summary>
internal sealed class TextSurvey
{
    // This many evenly spaced dates fit only one day and month order.
    private const int DatesThatShowTheirOrder = 14;

    private readonly TextLayout _layout;
    private readonly string _name;
    private readonly SampleRate? _statedRate;
    private readonly double? _filterRateHz;
    private readonly IndexSurvey? _index;
    private readonly string? _dateOrder;
    private bool _everyRowDiffers = true,
        _lastRowRepeated;

    public TextSurvey(TextLayout layout, RowReader rows, string name, ReadSettings settings, double? filterRateHz)
    {
        (_layout, _name, _statedRate, _filterRateHz) = (layout, name, layout.Preamble.Rate(), filterRateHz);
        Extremes = [.. layout.Roles.Channels.Select(_ => Recordings.Extremes.None)];
        IsLogic = [.. layout.Roles.Channels.Select(_ => true)];
        (OverRangeCounts, MissingCounts) = (new long[Extremes.Length], new long[Extremes.Length]);
        TimeUnit? unit = UnitOfTime(settings);
        Times = unit is not null && settings.RateHz is null ? new TimeSurvey(name, unit) : null;
        _index = layout is { Roles: { Time: null, Index: not null }, Sensor: null } ? new IndexSurvey() : null;
        ReadAll(rows);
        rows.Finish(layout.Notes, layout.Warnings);
        _dateOrder = rows.AssumedDateOrder;
        if (RowCount == 0)
        {
            throw new InputException(
                "There is no data: no row is whole.",
                "Check that the export finished.",
                new Location(name, layout.FirstLine)
            );
        }

        Times?.Finish();
        if (layout.Preamble.RowCount() is var (promised, source) && promised != RowCount)
        {
            layout.Warnings.Add(
                $"{name}: The header promises {Wording.Number(promised)} rows ({source}), but there are {RowCount}."
            );
        }
    }

    public long RowCount { get; private set; }

    public Extremes[] Extremes { get; }

    public long[] OverRangeCounts { get; }

    public long[] MissingCounts { get; }

    /// <summary>For each channel, whether it is never anything but 0 or 1.</summary>
    public bool[] IsLogic { get; }

    /// <summary>Null where there are no times, or the user's rate overrules them.</summary>
    public TimeSurvey? Times { get; }

    /// <summary>Whether the rows are logic levels, each different from the one before.</summary>
    public bool ListsChanges => _everyRowDiffers && IsLogic.All(isLogic => isLogic);

    /// <summary>The timing by the time column, or else by the header and the index. It warns of what is odd.</summary>
    public Timing Timing()
    {
        if (Times is null)
        {
            IReadOnlyList<Gap> gaps = _index?.Gaps ?? [];
            _layout.Warnings.AddRange(Gap.Warnings(_name, gaps, index => $"index {Wording.Number(index)}"));
            return new Timing(_statedRate, gaps);
        }

        Timing timing = Times.Read(ListsChanges, _layout.Warnings);
        if (timing.Rate is not { Hertz: var hertz })
        {
            return timing.RateError is null ? timing with { Rate = _statedRate } : timing;
        }

        bool isConfirmed = SampleRate.Agree(hertz, _statedRate?.Hertz) || SampleRate.Agree(hertz, _filterRateHz);
        if (_dateOrder is not null && !isConfirmed && (RowCount < DatesThatShowTheirOrder || HasAMonthMissing(timing)))
        {
            var error = new InputException(
                $"The dates could be in more than one order, so the rate is unknown: read {_dateOrder} first, they "
                    + $"give {Wording.Number(hertz)} Hz.",
                $"Write them as 2024-01-31, or give the rate with {Control.InputRate}.",
                new Location(_name, _layout.FirstLine)
            );
            return new Timing(null, []) { RateError = error };
        }

        if (_statedRate is null || SampleRate.Agree(hertz, _statedRate.Hertz))
        {
            return timing;
        }

        string conflict =
            $"The times give {Wording.Number(hertz)} Hz, but {_statedRate.Source} gives "
            + $"{Wording.Number(_statedRate.Hertz)} Hz.";
        if (isConfirmed)
        {
            _layout.Warnings.Add($"{_name}: {conflict} The times are used, since they give the filter's rate.");
            return timing;
        }

        return timing with
        {
            RateError = new(conflict, $"Give the true rate with {Control.InputRate}.", new Location(_name)),
        };
    }

    // If months were read as days, there is a gap for the rest of each year.
    private static bool HasAMonthMissing(Timing timing) =>
        timing.Gaps.Any(gap => gap.To - gap.From > 28 * Timestamp.SecondsPerDay);

    private TimeUnit? UnitOfTime(ReadSettings settings)
    {
        (Field? time, double? given) = (_layout.Roles.Time, settings.TicksPerSecond);
        bool hasTwoParts = time?.ExampleStamp is { HasTwoParts: true, HasDate: false } && _layout.Roles.Date is null;
        double? stated = time switch
        {
            null => null,
            _ when hasTwoParts => 60 * (given ?? ColumnName.LastPartsPerSecond($"{time.Name} {time.Unit}")),
            { Kind: CellKind.Timestamp } => 1,
            _ => ColumnName.TicksPerSecond(time.Name, time.Unit) ?? _layout.Preamble.TicksPerSecond(),
        };
        if (given is not null && !hasTwoParts)
        {
            bool hasNumbers = time is { Kind: not CellKind.Timestamp };
            if (!hasNumbers || given != (stated ?? given))
            {
                _layout.Warnings.Add(
                    hasNumbers
                        ? $"{_name}: {Control.TimeUnit} overrules the unit of {_layout.Roles.Describe(time!)}."
                        : $"{_name}: {Control.TimeUnit} has no effect: no column counts the time in plain numbers."
                );
            }

            stated = hasNumbers ? given : stated;
        }

        // Rows that are to be resampled need not have the filter's rate, so it never overrules seconds.
        bool mayBeSeconds = time?.Sample is [double first, .., double last] && last - first < time.Sample.Count - 1;
        double? filterHz = settings.ResampleHz is not null && mayBeSeconds ? null : _filterRateHz;
        return time is null
            ? null
            : new TimeUnit(_layout.Roles.Describe(time), stated, _statedRate?.Hertz, filterHz)
            {
                HasTwoParts = hasTwoParts,
                WrittenStart = time.Sample is [double start, ..] ? start : null,
            };
    }

    private void ReadAll(RowReader rows)
    {
        double[] row = new double[Extremes.Length],
            previous = new double[Extremes.Length];
        for (; rows.Read(row); RowCount++, (row, previous) = (previous, row))
        {
            for (int i = 0; i < row.Length; i++)
            {
                if (!double.IsFinite(row[i]))
                {
                    (double.IsNaN(row[i]) ? MissingCounts : OverRangeCounts)[i]++;
                    continue;
                }

                Extremes[i] = Extremes[i].With(row[i]);
                IsLogic[i] &= row[i] is 0 or 1;
            }

            // A list of transitions ends with a row for the end of the capture, which changes nothing.
            _everyRowDiffers = _everyRowDiffers && !_lastRowRepeated;
            _lastRowRepeated = _everyRowDiffers && RowCount > 0 && row.AsSpan().SequenceEqual(previous);
            Times?.Add(rows.Ticks, rows.LineNumber);
            _index?.Add(rows.Ticks, rows.LineNumber);
        }
    }
}
