using NanoFilter.Design;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>How many rows a recording has, and at what rate.</summary>
internal sealed record CaptureResult(long Samples, double RateHz);

/// <summary>Records a running board in a table. Cancelling ends a recording normally.</summary>
/// <remarks>
/// What the wire cannot carry is refused. If rows are lost all the same, the rest is kept and the job fails. A virtual
/// board may be given an input to loop.
/// </remarks>
internal static class Capturing
{
    public const string Columns = "time_s, adc, the output's dac, pwm or pin, and gap";

    /// <summary>Records the codes of the first input and of its output.</summary>
    public static CaptureResult Record(BoardPort port, double seconds, string path, Input? looped, Work work)
    {
        using BoardClient board = Fed(port, looped, work).Connect(work, out BoardInfo info);
        var capture = new Capture(info.Output, info.Channels, info.SampleBits);
        double rateHz = info.LoopRateHz;
        long ticks = (long)Math.Max(1, Math.Round(seconds * rateHz));
        StreamBudget
            .Of(info, capture.Form, board.Wire.Baud)
            .WireLimit.Require(rateHz, ticks, "or stream a filter that decimates");
        PinCsv.TellScale(info.Sensor is null ? board.ReadFilter() : null, info.AdcZero, work);
        IEnumerable<Row> rows =
            from sample in capture.Read(board, ticks)
            let cells = PinCsv.Row(sample.Tick / rateHz, sample.Adc, capture.Output.Cell(sample.Output))
            select new Row(sample.Tick, cells, sample.Gap);
        string columns = $"time_s,adc,{capture.Output.Column},gap";
        return Write(new Table("capturing", columns, rateHz, ticks, rows), path, work);
    }

    /// <summary>Records every channel's output, for so many seconds or else until cancelled.</summary>
    public static CaptureResult Stream(
        BoardPort port,
        double? seconds,
        string path,
        Input? looped,
        Work work,
        DecibelReference? decibels = null
    )
    {
        port = Fed(port, looped, work);
        using BoardClient board = port.Connect(work, out BoardInfo info);
        (double rateHz, double outputHz) = RequireStream(port, info, work);
        var columns = new StreamColumns(board.ReadFilter()!, port.Config.ChannelNamesOn(info), decibels);
        long? count = seconds is { } given ? (long)Math.Max(1, Math.Round(given * outputHz)) : null;
        StreamBudget.Of(info, info.StreamForm(), board.Wire.Baud).WireLimit.Require(
            outputHz,
            count,
            info.Channels > 1 ? "decimate, or use fewer channels" : "or decimate"
        );
        IEnumerable<Row> rows =
            from row in new BoardStream(board, info.StreamForm()).Read(count * info.Decimation ?? long.MaxValue)
            select new Row(row.Tick / info.Decimation, columns.Row(row.Tick / rateHz, row.Outputs), row.Gap);
        return Write(new Table("streaming", $"{columns.Header},gap", outputHz, count, rows), path, work);
    }

    public static BoardPort Fed(BoardPort port, Input? looped, Work work, Filter? filter = null) =>
        port.Virtual is { } board
            ? port with { Virtual = LoopedInput.Feed(board, looped, board.Channels, work, filter) }
            : port;

    /// <summary>The rates of a board that can stream, with a warning of any input that has no signal.</summary>
    private static (double RateHz, double OutputHz) RequireStream(BoardPort port, BoardInfo info, Work work)
    {
        if (info is not { RateHz: { } rateHz, OutputRateHz: { } outputHz })
        {
            throw new RequirementException(
                "The board has no filter, and so no output to stream.",
                $"Store one with {Control.Flash}"
                    + (port.IsForgetful ? $", and give both commands the same {Control.FlashFolder}." : ".")
            );
        }

        if (port.Virtual is { Input: not null, FurtherInputs.Count: var further } && 1 + further < info.Channels)
        {
            work.Warn(
                $"The input has {Wording.Count(1 + further, "channel")} and the board {info.Channels}, "
                    + "so the others get no signal."
            );
        }

        return (rateHz, outputHz);
    }

    private static CaptureResult Write(Table table, string path, Work work)
    {
        long rows = 0;
        work.Track(_ =>
        {
            if (path == RecordingFile.Pipe)
            {
                LiveTable.Write(work.OpenOutput(), table.Columns, Lines(table, work), ref rows);
            }
            else
            {
                rows = LiveTable.Write(path, table.Columns, Lines(table, work));
            }
        });
        return new CaptureResult(rows, table.RateHz);
    }

    /// <summary>The rows until their end or until the job is cancelled, and then an error if any were lost.</summary>
    private static IEnumerable<string> Lines(Table table, Work work)
    {
        (long rows, long gaps, long lost, bool isStopped) = (0, 0, 0, false);
        using IEnumerator<Row> source = table.Rows.GetEnumerator();
        while (HasNext())
        {
            Row row = source.Current;
            work.OnProgress(new Progress(table.Activity, row.Place, table.Count));

            // A recording may last for hours, and its user should not learn of this only then.
            work.Warn(row.Gap > 0 && gaps == 0 ? [$"Rows are being lost, from row {rows + 1} on."] : []);
            (rows, gaps, lost) = (rows + 1, gaps + (row.Gap > 0 ? 1 : 0), lost + row.Gap);
            yield return $"{row.Cells},{row.Gap}";
        }

        // No row follows those that are missing at the very end.
        lost = isStopped ? lost : Math.Max(lost, (table.Count ?? 0) - rows);
        if (lost > 0)
        {
            throw new RequirementException(
                $"{Wording.Count(lost, "row")} went missing; the column gap marks {Wording.Count(gaps, "place")}.",
                "The board overran, or the link fell behind; `nanofilter status` and `nanofilter bench` tell which. "
                    + "A higher baud, a lower rate or a cheaper filter leaves more room."
            );
        }

        bool HasNext()
        {
            try
            {
                return source.MoveNext();
            }
            catch (OperationCanceledException)
            {
                isStopped = true;
                return false;
            }
        }
    }

    /// <summary>A row's place if none were missing, its cells but the last, and the rows missing before it.</summary>
    private readonly record struct Row(long Place, string Cells, long Gap);

    /// <summary>A recording that is still to be read. The count of its rows is null if it has no end.</summary>
    private sealed record Table(string Activity, string Columns, double RateHz, long? Count, IEnumerable<Row> Rows);
}
