using System.Text;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Rows of numbers, from an instrument, a spreadsheet or a serial monitor.</summary>
/// <remarks>
/// The file is read twice, since its rate and its pauses must be known before the first sample is filtered, and it need
/// not fit in memory. So every fault is found before anything is written.
/// </remarks>
internal sealed class TextRecording : Recording
{
    private readonly RecordingSource _source;
    private readonly RowReader _rows;
    private readonly double? _ticksPerSecond;
    private readonly double _startS;
    private long _position;
    private int _gapsPassed;
    private double _missingRows;

    private TextRecording(RecordingSource source, RowReader rows, double? ticksPerSecond, double startS) =>
        (_source, _rows, _ticksPerSecond, _startS) = (source, rows, ticksPerSecond, startS);

    public override RecordingFormat Format => RecordingFormat.Csv;

    public bool HasTimeColumn => _ticksPerSecond is not null;

    public override bool HasTimes => HasTimeColumn || Rate is not null;

    public static Recording Open(RecordingSource source, ReadSettings settings, double? filterRateHz)
    {
        Encoding encoding = TextCheck.Require(source);
        using var head = new LineReader(source, encoding);
        var layout = new TextLayout(head, source.Name, settings);
        Channel[] channels = Channel.Named(layout.Roles.Channels.Select(field => new Channel(field.Name, field.Unit)));
        int[] chosen = Channel.Select(channels, settings.Channels, source.Name);
        ExcuseUnusedFields(layout, chosen);
        RequireOneClock(layout.Roles, channels, chosen, source.Name);
        using RowReader firstPass = Rows(settings.Progress);
        var survey = new TextSurvey(layout, firstPass, source.Name, settings, filterRateHz);
        CheckValues(channels, survey, source.Name, layout.Warnings);
        if (head.IsLoneRow)
        {
            layout.Notes.Add("The file is one row, which is read as one channel.");
        }

        TimeSurvey? toResample = settings.ResampleHz is null ? null : survey.Times;
        Timing timing = toResample is null
            ? survey.Timing()
            : new(null, []) { TicksPerSecond = toResample.TicksPerSecond };
        var recording = new TextRecording(source, Rows(null), timing.TicksPerSecond, layout.Preamble.StartS())
        {
            Name = source.Name,
            Description = layout.Description,
            Channels =
            [
                .. channels.Select(
                    (channel, i) =>
                        channel with { Extremes = survey.Extremes[i], MissingCount = survey.MissingCounts[i] }
                ),
            ],
            Rate = timing.Rate,
            RateError = timing.RateError,
            Gaps = timing.Gaps,
            FrameCount = survey.RowCount,
            HasRows = true,
            Notes = layout.Notes,
            Warnings = layout.Warnings,
        };
        if (toResample is null)
        {
            return recording;
        }

        bool areEven = !survey.ListsChanges && toResample.Unevenness(listsChanges: false) is null;
        return ResampledRecording.Of(recording, toResample, survey.IsLogic, areEven, settings.ResampleHz!.Value);

        RowReader Rows(Action<long, long>? progress) =>
            new(new LineReader(source, encoding, progress), layout, source.Name, settings.SkipBadRows);
    }

    public override int Read(Span<double> frames, Span<double> timesS)
    {
        // A logger may have added rows since the first pass. They are left for next time.
        int width = Channels.Count,
            count = (int)Math.Min(frames.Length / width, FrameCount!.Value - _position);
        for (int i = 0; i < count; i++, _position++)
        {
            if (!_rows.Read(frames.Slice(i * width, width)))
            {
                throw new InputException(
                    "The file shrank while it was being read.",
                    "Run the command again.",
                    new Location(Name)
                );
            }

            for (int channel = 0; channel < width; channel++)
            {
                ref double value = ref frames[i * width + channel];
                value = double.IsInfinity(value) ? Channels[channel].Extremes!.Value.Clamp(value) : value;
            }

            timesS[i] = _ticksPerSecond is { } ticks ? _rows.Ticks / ticks : _startS + Index() / (Rate?.Hertz ?? 1);
        }

        return count;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        _source.Dispose();
        base.Dispose();
    }

    private static void CheckValues(Channel[] channels, TextSurvey survey, string name, List<string> warnings)
    {
        foreach ((int i, Channel channel) in channels.Index())
        {
            (long overRange, long missing) = (survey.OverRangeCounts[i], survey.MissingCounts[i]);
            if (overRange + missing == survey.RowCount)
            {
                throw new InputException(
                    $"Every value of {channel.Name} is {(overRange > 0 ? "over range" : "missing")}.",
                    $"Record it again, or choose other channels with {Control.Channel}.",
                    new Location(name)
                );
            }

            warnings.AddRange(channel.Warnings(overRange, missing).Select(warning => $"{name}: {warning}"));
        }
    }

    private static void RequireOneClock(ColumnRoles roles, Channel[] channels, int[] chosen, string name)
    {
        foreach (int i in chosen)
        {
            if (roles.OwnClockOf(roles.Channels[i]) is { } clock)
            {
                throw new InputException(
                    $"{channels[i].Name} follows a column of times of its own, which runs at another rate.",
                    $"Take one rate at a time, with {Control.Channel}. For this one, add {Control.TimeColumn} "
                        + $"{roles.NumberOf(clock)}.",
                    new Location(name)
                );
            }
        }
    }

    private static void ExcuseUnusedFields(TextLayout layout, int[] chosen)
    {
        ColumnRoles roles = layout.Roles;
        foreach (Field field in roles.Channels.Where((_, i) => !chosen.Contains(i)))
        {
            field.IsRequired = false;
        }

        foreach (
            Field field in layout
                .Fields.Except([.. roles.Channels, roles.Time, roles.Date, roles.Milliseconds])
                .OfType<Field>()
        )
        {
            string role =
                field == roles.Index ? "numbers the rows"
                : field == roles.LostRows ? "counts the rows that a board lost"
                : field.Cell == layout.Sensor?.Cell ? "names the sensor"
                : "is a second time or index";
            layout.Notes.Add($"Not a channel: {roles.Describe(field)}, which {role}.");
        }
    }

    /// <summary>The row's number, counting those that an index column leaves out.</summary>
    private double Index()
    {
        if (_gapsPassed < Gaps.Count && Gaps[_gapsPassed].Row == _position)
        {
            _missingRows += Gaps[_gapsPassed++].MissingSamples;
        }

        return _position + _missingRows;
    }
}
