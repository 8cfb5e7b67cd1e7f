using System.CommandLine;
using NanoFilter.Design;

namespace NanoFilter.Cli;

internal static class BenchCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string?>("FILTER")
        {
            Description = "A filter file or spec to time without storing it [default: the board's own filter]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = new Option<bool>("--json") { Description = "Print JSON" };
        var command = new Command("bench", "Time the parts of a sample on a board, and give the highest safe rate.")
        {
            source,
            json,
        };
        var ports = new PortOptions(command);
        command.SetAction(parsed =>
        {
            BoardPort port = ports.Read(parsed, terminal);
            Filter? filter = parsed.GetValue(source) is { } path ? Designing.Load(path, terminal.Work) : null;
            var timing = BoardTiming.Measure(port, filter, terminal.Work);
            if (parsed.GetValue(json))
            {
                terminal.Out.Write(timing.ToJson());
            }
            else
            {
                terminal.WriteTable(timing.Table());
                terminal.Out.Write($"\n{timing.Summary}\n{timing.Calibration}");
            }

            terminal.Warn(timing.Warnings);
        });
        return command.WithExamples("bench --port /dev/ttyUSB1", "bench ecg.toml --port emulator --realistic");
    }
}
