using System.Text.Json.Nodes;
using NanoFilter.Board.Hil;
using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>A hardware-in-the-loop test that has been run on one board, or could not be.</summary>
internal sealed class BoardTest(HilReport report, Filter filter, BoardPort port, NanoFilterException? error)
{
    private HilReport Report => report;

    public string Port => report.Port;

    public bool HasRun => error is null;

    public string Summary =>
        $"{(!HasRun ? "ERROR" : report.Passed ? "PASS" : "FAIL")}: {Wording.Quote(filter.Name)} on {report.Port}."
        + (report.Skipped is { } skipped ? $" {skipped}" : "");

    /// <summary>Why the board could not be tested, or else the first check that it failed, if any.</summary>
    public NanoFilterException? Failure =>
        error
        ?? (
            report.Checks.FirstOrDefault(check => check.Verdict == HilVerdict.Failed) is { } failed
                ? new RequirementException(
                    $"The board fails {failed.Group} test \"{failed.Name}\": {Wording.Printable(failed.Detail)}.",
                    ""
                )
                : null
        );

    /// <summary>Tests each board in turn, whatever the others do. Writes one JUnit file, if one is named.</summary>
    public static BoardTest[] Run(
        IReadOnlyList<BoardPort> ports,
        Filter filter,
        TimeSpan window,
        bool analog,
        string? junit,
        Work work,
        bool storesAdcZero = false
    )
    {
        List<BoardTest> tests = [];

        // Not even a kill may leave an earlier pass standing.
        if (junit is not null && OutputFile.HasContent(junit))
        {
            Record();
        }

        try
        {
            foreach (BoardPort port in ports)
            {
                Work own = ports.Count == 1
                    ? work
                    : work with { OnNotice = notice => work.Tell(notice.Kind, $"{port.Name}: {notice.Text}") };
                var plan = new HilPlan(window, analog) { StoresAdcZero = storesAdcZero, IsVirtual = port.IsVirtual };
                tests.Add(Run(port, filter, plan, own));
            }
        }
        finally
        {
            Record();
        }

        return [.. tests];

        void Record()
        {
            IEnumerable<HilReport> rest =
                from port in ports.Skip(tests.Count)
                select HilReport.Untested(filter.Name, port.Name, "The test was stopped before its end.");
            if (junit is not null)
            {
                OutputFile.WriteText(junit, JUnit.Format([.. tests.Select(test => test.Report), .. rest]));
            }
        }
    }

    public static string ToJson(IReadOnlyList<BoardTest> tests) =>
        JsonText.Of(
            new JsonObject
            {
                ["name"] = tests[0].Report.FilterName,
                ["passed"] = tests.All(test => test.Report.Passed),
                ["boards"] = JsonText.Array(tests, test => HilJson.Of(test.Report)),
            }
        );

    public TextTable Table() =>
        new(
            ["Test", "Check", "Result", "Found"],
            [.. report.Checks.Select(c => new[] { c.Group, c.Name, c.VerdictText, Wording.Printable(c.Detail) })]
        );

    public ReportPage ToPage() => HilPage.Of(report, filter, port.IsVirtual, VirtualBoard.FaultNotice(port.Virtual));

    /// <summary>Keeps the zero that the analog test measured, on the board and in nf.config.</summary>
    public void StoreAdcZero(Work work)
    {
        if (report is not { Passed: true, MeasuredAdcZero: { } code })
        {
            work.Warn("adc_zero was not stored, since the board fails its test.");
            return;
        }

        // Otherwise the next flash would send the old value again.
        if (port.Config.Wanted.LocationOf(SettingKey.AdcZero) is { } line)
        {
            BoardConfig.Rewrite(line, code);
            work.Tell(NoticeKind.Change, $"Put adc_zero = {code} in {line.File}.");
        }

        using BoardClient board = port.Open(work);
        WantedSettings measured = WantedSettings.None.With(SettingKey.AdcZero, code);
        BoardPort.Send(measured, board, board.ReadInfo(), work);
    }

    private static BoardTest Run(BoardPort port, Filter filter, HilPlan plan, Work work)
    {
        try
        {
            BoardImage.Of(port.Virtual is { } model ? Flasher.RequireSuits(filter, model.Firmware.Sensor) : filter);
            port = Stocked(port, filter, work);
            using BoardClient board = port.Connect(work, out BoardInfo info);
            HilReport report = work.Track(progress =>
                HilRun.Run(board, info, filter, plan, step => progress(new Progress(step)))
            );
            return new BoardTest(report, filter, port, null);
        }
        catch (NanoFilterException error)
        {
            return new BoardTest(HilReport.Untested(filter.Name, port.Name, error.Message), filter, port, error);
        }
    }

    /// <summary>A virtual board with no flash folder would have nothing to test, so it gets the filter.</summary>
    private static BoardPort Stocked(BoardPort port, Filter filter, Work work)
    {
        if (port is not { IsForgetful: true, Virtual: { } model })
        {
            return port;
        }

        work.Tell(NoticeKind.Hint, $"The virtual board starts with {Wording.Quote(filter.Name)} in its flash.");
        Settings settings = port.Config.Settings;
        int channels = model.Firmware.Sensor?.Channels ?? port.Config.Channels;
        FilterImage image = Flasher.ImageFor(filter, settings.HeapBytes, channels);

        // Nobody could have measured this board's zero before, so it has the one that `init` would write.
        if (model.Realism.HasFlag(Realism.Adc) && model.Settings is null && model.Chip.HasDac)
        {
            model = model with { Settings = new Settings { AdcZero = ConfigTemplate.CircuitAdcZero } };
        }

        return port with { Virtual = model with { Flash = VirtualFlash.Holding(image) } };
    }
}
