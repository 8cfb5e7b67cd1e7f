using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Cli;

internal static class HilCommand
{
    private const double DefaultSeconds = 2;

    public static Command Create(Terminal terminal)
    {
        Argument<string> source = Flags.Filter();
        var analog = new Option<bool>("--analog") { Description = "Also measure through the pins; needs the jumper" };
        var store = new Option<bool>("--store-adc-zero")
        {
            Description = "With --analog: keep the measured adc_zero, on the board and in nf.config",
        };
        Option<string> junit = Flags.Text("--junit", "OUT.xml", "Write the results as JUnit XML");
        var json = new Option<bool>("--json") { Description = "Print JSON" };
        Option<string> seconds = Flags.Text("--seconds", "S", "How long to time the loop [default: 2]");
        var command = new Command("hil", "Test that a board runs a filter, bit for bit and on time.")
        {
            source,
            analog,
            store,
            junit,
            json,
            seconds,
        };
        var ports = new PortOptions(command, takesSeveral: true);
        var page = new ReportOption(command);
        command.SetAction(parsed =>
        {
            var window = TimeSpan.FromSeconds(Flags.Number(parsed, seconds, "s", 0.1, 1e5) ?? DefaultSeconds);
            (string path, string? junitPath) = (parsed.GetRequiredValue(source), parsed.GetValue(junit));
            OutputFile.RequireDistinct(junitPath ?? "", path);
            ReportFile? reportFile = page.Read(parsed, path, junitPath);
            BoardPort[] boards = ports.ReadAll(parsed, terminal);
            if (parsed.GetValue(store) && !parsed.GetValue(analog))
            {
                throw new InputException("--store-adc-zero has nothing to store.", "Add --analog, which measures it.");
            }

            if (boards.Length > 1 && (parsed.GetValue(store) || reportFile is not null))
            {
                string flag = reportFile is null ? store.Name : "--report";
                throw new InputException(
                    $"{flag} is for one board, and there are {boards.Length}.",
                    "Give one --port. --junit and --json take several."
                );
            }

            // JSON must have no words among it.
            Work work = (parsed.GetValue(json) ? terminal with { Out = terminal.Error } : terminal).Work;
            Filter filter = Designing.Load(path, work);
            (bool isAnalog, bool stores) = (parsed.GetValue(analog), parsed.GetValue(store));
            BoardTest[] tests = BoardTest.Run(boards, filter, window, isAnalog, junitPath, work, stores);
            if (parsed.GetValue(json))
            {
                terminal.Out.Write(BoardTest.ToJson(tests));
            }
            else
            {
                Print(tests, terminal);
            }

            if (tests is [{ HasRun: true } only])
            {
                reportFile?.Write(only.ToPage());
                if (stores)
                {
                    only.StoreAdcZero(work);
                }
            }

            return Conclude(tests, terminal);
        });
        return command.WithExamples(
            "hil ecg.json --port /dev/ttyUSB1 --port /dev/ttyUSB3 --junit hil.xml",
            "hil ecg.toml --port emulator --realistic --analog"
        );
    }

    private static void Print(BoardTest[] tests, Terminal terminal)
    {
        foreach (BoardTest test in tests.Where(test => test.HasRun || tests.Length > 1))
        {
            terminal.Out.Write(test == tests[0] ? "" : "\n");
            terminal.WriteTable(test.HasRun ? test.Table() : null);
            terminal.Out.WriteLine($"{(test.HasRun ? "\n" : "")}{test.Summary}");
        }
    }

    /// <summary>Of several boards, each failure is told, and the one with the highest exit code decides.</summary>
    private static int Conclude(BoardTest[] tests, Terminal terminal)
    {
        int exitCode = ExitCode.Done;
        foreach (BoardTest test in tests)
        {
            if (test.Failure is { } failure)
            {
                terminal.Error.WriteLine($"error: {(tests.Length > 1 ? $"{test.Port}: " : "")}{failure.Message}");
                exitCode = Math.Max(exitCode, ExitCode.Of(failure));
            }
        }

        return exitCode;
    }
}
