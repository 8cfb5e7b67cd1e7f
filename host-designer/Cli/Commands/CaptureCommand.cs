using System.CommandLine;

namespace NanoFilter.Cli;

internal static class CaptureCommand
{
    private const double DefaultSeconds = 10;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("capture", "Record a running board's ADC codes and what its output does.");
        var live = new LiveOptions(command, Capturing.Columns, "How long, or until Ctrl-C [default: 10]");
        command.SetAction(parsed => live.Record(parsed, terminal, Record, "Captured", "sample"));
        return command.WithExamples(
            "capture --port /dev/ttyUSB1 --seconds 30 -o pins.csv",
            "capture --port emulator --flash-dir flash --input ecg+tone:60,0.2 -o pins.csv"
        );
    }

    private static CaptureResult Record(BoardPort port, double? seconds, string path, Input? looped, Work work) =>
        Capturing.Record(port, seconds ?? DefaultSeconds, path, looped, work);
}
