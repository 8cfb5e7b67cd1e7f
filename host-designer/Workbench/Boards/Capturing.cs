using NanoFilter.Design;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Recordings;
using NanoFilter.Link;

namespace NanoFilter.Workbench;

/// <summary>How many rows a recording has, at what rate, and a warning if some went missing.</summary>
internal sealed record CaptureResult(long Samples, double RateHz, string? Warning);

/// <summary>Records a running board in a table. Cancelling ends a recording normally.</summary>
/// <remarks>A virtual board may be given an input to loop.</remarks>
internal static class Capturing
{
    public const string Columns = "time_s,adc,dac,gap";
    public const string StreamColumns = "time_s, each input's output in Q15, and gap";

    /// <summary>Records the ADC and DAC codes of the first input.</summary>
    public static CaptureResult Record(BoardPort port, double seconds, string path, Input? looped, Work work)
    {
        using BoardClient board = Fed(port, looped, work).Connect(work, out BoardInfo info);
        double rateHz = info.LoopRateHz;
        long ticks = (long)Math.Max(1, Math.Round(seconds * rateHz));
        IEnumerable<Row> rows =
            from sample in Capture.Read(board, rateHz, ticks, info.HasPipelines)
            select new Row(sample.Tick, PinCsv.Row(sample.Tick / rateHz, sample.Adc, sample.Dac), sample.Gap);
        return Write(
            new Table("capturing", Columns, rateHz, ticks, rows, rateHz > Capture.WireRateHz(board.Wire.Baud)),
            path,
            work
        );
    }

    /// <summary>Records every channel's output, for so many seconds or else until cancelled.</summary>
    public static CaptureResult Stream(BoardPort port, double? seconds, string path, Input? looped, Work work)
    {
        port = Fed(port, looped, work);
        using BoardClient board = port.Connect(work, out BoardInfo info);
        (double rateHz, double outputHz, int[] inputs) = RequireStream(port, board, info, work);
        long? count = seconds is { } given ? (long)Math.Max(1, Math.Round(given * outputHz)) : null;
        IEnumerable<Row> rows =
            from row in new OutputStream(board, inputs.Length, info.Decimation).Read(
                count * info.Decimation ?? long.MaxValue
            )
            select new Row(row.Tick / info.Decimation, PinCsv.Row(row.Tick / rateHz, row.Outputs), row.Gap);
        string columns = $"time_s,{string.Concat(inputs.Select(channel => $"ch{channel},"))}gap";
        bool isWireShort = outputHz > new StreamBudget(inputs.Length, board.Wire.Baud).RowsPerSecond;
        return Write(new Table("streaming", columns, outputHz, count, rows, isWireShort), path, work);
    }

    /// <summary>The rates and inputs of a board that can stream, with warnings of what it will lack.</summary>
    public static (double RateHz, double OutputHz, int[] Inputs) RequireStream(
        BoardPort port,
        BoardClient board,
        BoardInfo info,
        Work work
    )
    {
        info.RequirePipelines("cannot stream");
        if (info is not { RateHz: { } rateHz, OutputRateHz: { } outputHz, Settings.InputAdcChannels: { } inputs })
        {
            throw new RequirementException(
                "The board has no filter, and so no output to stream.",
                $"Store one with {Control.Flash}"
                    + (port.IsForgetful ? $", and give both commands the same {Control.FlashFolder}." : ".")
            );
        }

        if (port.Virtual is { Input: not null, FurtherInputs.Count: var further } && 1 + further < inputs.Length)
        {
            work.Warn(
                $"The input has {Wording.Count(1 + further, "channel")} and the board {inputs.Length}, "
                    + "so the others get no signal."
            );
        }

        work.Warn(new[] { new StreamBudget(inputs.Length, board.Wire.Baud).Shortfall(outputHz) }.OfType<string>());
        return (rateHz, outputHz, inputs);
    }

    public static BoardPort Fed(BoardPort port, Input? looped, Work work) =>
        looped is null ? port : port with { Virtual = LoopedInput.Feed(port.Virtual!, looped, work) };

    private static CaptureResult Write(Table table, string path, Work work)
    {
        (long rows, long gaps, long lost) = (0, 0, 0);
        bool isStopped = false;
        work.Track(_ =>
        {
            IEnumerable<string> lines = UntilStopped(table.Rows, () => isStopped = true)
                .Select(row =>
                {
                    work.OnProgress(new Progress(table.Activity, row.Place, table.Count));
                    (gaps, lost) = (gaps + (row.Gap > 0 ? 1 : 0), lost + row.Gap);
                    return $"{row.Cells},{row.Gap}";
                });
            if (path == RecordingFile.Pipe)
            {
                LiveTable.Write(work.OpenOutput(), table.Columns, lines, ref rows);
            }
            else
            {
                rows = LiveTable.Write(path, table.Columns, lines);
            }
        });

        // No row follows those that are missing at the very end.
        lost = isStopped ? lost : Math.Max(lost, (table.Count ?? 0) - rows);
        string missing =
            $"{Wording.Count(lost, "sample")} went missing; the column gap marks "
            + $"{Wording.Count(gaps, "place")}. "
            + (
                table.IsWireShort
                    ? "The link is too slow for the rate: raise baud, or lower the rate."
                    : "The board overran, or had too little time between samples to send them, or the link lost "
                        + "frames. See `nanofilter status` and `nanofilter bench`; a lower rate or a cheaper filter "
                        + "leaves more time."
            );
        return new CaptureResult(rows, table.RateHz, lost > 0 ? missing : null);
    }

    private static IEnumerable<Row> UntilStopped(IEnumerable<Row> rows, Action onStop)
    {
        using IEnumerator<Row> source = rows.GetEnumerator();
        while (HasNext())
        {
            yield return source.Current;
        }

        bool HasNext()
        {
            try
            {
                return source.MoveNext();
            }
            catch (OperationCanceledException)
            {
                onStop();
                return false;
            }
        }
    }

    /// <summary>A row's place if none were missing, its cells but the last, and the rows missing before it.</summary>
    private readonly record struct Row(long Place, string Cells, long Gap);

    /// <summary>A recording that is still to be read. The count of its rows is null if it has no end.</summary>
    private sealed record Table(
        string Activity,
        string Columns,
        double RateHz,
        long? Count,
        IEnumerable<Row> Rows,
        bool IsWireShort
    );
}
