using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Cli;

internal static class EmulateCommand
{
    private const string Usage = "Give FILTER with --input and -o to play a recording, or --port to serve a board.";

    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string?>("FILTER")
        {
            Description = "A filter file or a spec for the board to boot with",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> input = Flags.Text("--input", "INPUT", RecordingOptions.InputHelp);
        Option<string> output = Flags.PinTable(Emulation.Columns);
        Option<string> port = Flags.Text(
            "--port",
            "PORT",
            "Serve the link on this serial device until stopped"
        );
        var command = new Command("emulate", "Boot the firmware on a virtual ESP32.") { source, input, output, port };
        var emulator = new EmulatorOptions(command);
        var config = new ConfigOptions(command);
        var recording = new RecordingOptions(command);
        var report = new ReportOption(command);
        command.SetAction(parsed =>
        {
            VirtualBoard board = emulator.Read(parsed);
            BoardConfig settings = config.Load(parsed, terminal);
            Work work = terminal.Work;
            var emulation = new Emulation(board, settings, work);
            (string? filterPath, string? inputPath) = (parsed.GetValue(source), parsed.GetValue(input));
            if (filterPath is not null && board.FlashFolder is not null)
            {
                throw new InputException(
                    "The board can boot with FILTER or from --flash-dir, not both.",
                    "Drop one, or store the filter there with `nanofilter flash --port emulator --flash-dir`."
                );
            }

            ReportFile? reportFile = report.Read(parsed, filterPath, inputPath, parsed.GetValue(output));
            switch (parsed.GetValue(port), filterPath, inputPath, parsed.GetValue(output))
            {
                case (null, not null, not null, { } outputPath):
                    OutputFile.RequireDistinct(outputPath, filterPath, inputPath);
                    Filter filter = Designing.Load(filterPath, work);
                    Input played = recording.Read(parsed, inputPath);
                    EmulationResult result = emulation.Play(filter, played, outputPath, reportFile is not null);
                    terminal.Beside(outputPath).WriteLine(result.Summary);
                    terminal.Warn(result.Warnings);
                    reportFile?.Write(result.Page!);
                    break;
                case ({ } device, _, _, _) when VirtualBoard.IsPort(device):
                    throw new InputException(
                        "Here --port must be a serial device.",
                        "The other commands take --port emulator by themselves."
                    );
                case ({ } device, _, _, null) when reportFile is null:
                    Input? looped = inputPath is null ? null : recording.Read(parsed, inputPath);
                    emulation.Serve(device, filterPath is null ? null : Designing.Load(filterPath, work), looped);
                    break;
                case (not null, _, _, _):
                    throw new InputException(
                        "A board on --port writes no file.",
                        "Record it with `nanofilter capture`."
                    );
                default:
                    throw new InputException(
                        $"{(filterPath is null ? "FILTER" : inputPath is null ? "--input" : "-o")} is missing.",
                        Usage
                    );
            }
        });
        return command.WithExamples(
            "emulate ecg.toml --input ecg+tone:60,0.2 -o pins.csv",
            "emulate ecg.json --input recording.wav --realistic -o pins.csv",
            "emulate --port /dev/pts/3 --flash-dir flash"
        );
    }
}
