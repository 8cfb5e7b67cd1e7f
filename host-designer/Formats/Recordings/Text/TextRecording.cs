using System.Text;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Rows of numbers, from an instrument, a spreadsheet or a serial monitor.</summary>
/// <remarks>
/// The file is read twice, since the extremes that scale it must be known before the first sample is filtered, and
/// it need not fit in memory. So every fault is found before anything is written.
/// </remarks>
internal sealed class TextRecording : Recording
{
    private readonly RecordingSource _source;
    private readonly RowReader _rows;
    private readonly double? _ticksPerSecond;
    private readonly double _startS;
    private long _position;

    private TextRecording(RecordingSource source, RowReader rows, double? ticksPerSecond, double startS) =>
        (_source, _rows, _ticksPerSecond, _startS) = (source, rows, ticksPerSecond, startS);

    public override RecordingFormat Format => RecordingFormat.Csv;

    public override bool HasTimes => _ticksPerSecond is not null || Rate is not null;

    public static Recording Open(RecordingSource source, ReadSettings settings)
    {
        Encoding encoding = TextEncoding.Detect(source);
        using var head = new LineReader(source, encoding);
        var layout = new TextLayout(head, source.Name, settings);
        Channel[] channels = NameChannels(layout.Roles.Channels);
        ExcuseUnusedFields(layout, Channel.Select(channels, settings.Channels, source.Name), settings);
        using RowReader firstPass = Rows(settings.Progress);
        var survey = new TextSurvey(layout, firstPass, source.Name, settings);
        if (head.IsLoneRow)
        {
            layout.Notes.Add("The file is one row, which is read as one channel.");
        }

        bool usesTimes = layout.Roles.Time is not null && settings.RateHz is null;
        var recording = new TextRecording(
            source,
            Rows(null),
            usesTimes ? survey.TicksPerSecond : null,
            layout.Preamble.StartS()
        )
        {
            Name = source.Name,
            Description = layout.Description,
            Channels = [.. channels.Zip(survey.Extremes, (channel, extremes) => channel with { Extremes = extremes })],
            Rate = settings.RateHz is null && settings.ResampleHz is null ? survey.Rate() : null,
            FrameCount = survey.RowCount,
            Notes = layout.Notes,
            Warnings = layout.Warnings,
        };
        if (settings.ResampleHz is not { } resampleHz || !usesTimes)
        {
            return recording;
        }

        survey.Times.RequireForward();
        survey.WarnOfAssumedUnit();
        return ResampledRecording.Of(recording, survey.Times.LastS - survey.Times.FirstS, survey.IsLogic, resampleHz);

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

            timesS[i] = _ticksPerSecond is { } ticks ? _rows.Ticks / ticks : _startS + _position / (Rate?.Hertz ?? 1);
        }

        return count;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        _source.Dispose();
        base.Dispose();
    }

    private static Channel[] NameChannels(Field[] fields)
    {
        HashSet<string> taken = [];
        return
        [
            .. fields.Select(
                (field, i) =>
                {
                    string stem = field.Name.Length > 0 ? field.Name : Channel.DefaultName(i),
                        name = stem;
                    for (int copy = 2; !taken.Add(name); copy++)
                    {
                        name = $"{stem} {copy}";
                    }

                    return new Channel(name, field.Unit);
                }
            ),
        ];
    }

    private static void ExcuseUnusedFields(TextLayout layout, int[] chosen, ReadSettings settings)
    {
        ColumnRoles roles = layout.Roles;
        foreach (Field field in roles.Channels.Where((_, i) => settings.Channels.Count > 0 && !chosen.Contains(i)))
        {
            field.IsRequired = false;
        }

        foreach (
            Field field in layout
                .Fields.Except([.. roles.Channels, roles.Time, roles.Date, roles.Milliseconds])
                .OfType<Field>()
        )
        {
            layout.Notes.Add(
                $"Not a channel: {roles.Describe(field)}, which "
                    + $"{(field == roles.Index ? "numbers the rows" : "is a second time or index")}."
            );
        }
    }
}
