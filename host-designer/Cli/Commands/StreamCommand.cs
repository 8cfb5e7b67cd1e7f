using System.CommandLine;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Cli;

internal static class StreamCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("stream", "Record each channel's filtered output, live and at full resolution.");
        var live = new LiveOptions(
            command,
            "time_s, each input's output in the filter's unit or else as samples, and gap",
            "How long [default: until Ctrl-C]"
        );
        Option<string> decibels = Flags.Decibels();
        command.Options.Add(decibels);
        command.SetAction(parsed =>
        {
            DecibelReference? reference = Flags.Decibels(parsed, decibels);
            CaptureResult Stream(BoardPort port, double? seconds, string path, Input? looped, Work work) =>
                Capturing.Stream(port, seconds, path, looped, work, reference);
            live.Record(parsed, terminal, Stream, "Streamed", "row");
        });
        return command.WithExamples(
            "stream --port /dev/ttyUSB1 -o outputs.csv",
            "stream --port emulator --flash-dir flash --input leads.wav --seconds 10 -o -"
        );
    }
}
