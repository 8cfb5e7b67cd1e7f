using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Cli;

/// <summary>The flags of the commands that record a running board, and the way that they run.</summary>
internal sealed class LiveOptions
{
    private readonly Option<string> _output;
    private readonly Option<string> _seconds;
    private readonly Option<string> _input = Flags.Text(
        "--input",
        "INPUT",
        "Virtual board: a signal or recording to loop"
    );

    private readonly PortOptions _ports;
    private readonly RecordingOptions _recording;

    public LiveOptions(Command command, string columns, string secondsHelp)
    {
        _output = Flags.PinTable(columns);
        _output.Required = true;
        _seconds = Flags.Text("--seconds", "S", secondsHelp);
        Array.ForEach([_output, _seconds, _input], command.Options.Add);
        _ports = new PortOptions(command);
        _recording = new RecordingOptions(command, takesSeconds: false);
    }

    public delegate CaptureResult Recorder(BoardPort port, double? seconds, string path, Input? looped, Work work);

    /// <summary>Records until the time is over or the user interrupts, and says how much there is.</summary>
    public void Record(ParseResult parsed, Terminal terminal, Recorder record, string done, string noun)
    {
        double? seconds = Flags.Number(parsed, _seconds, "s", 1e-6, 1e7);
        (string path, string? played) = (parsed.GetRequiredValue(_output), parsed.GetValue(_input));
        BoardPort port = _ports.Read(parsed, terminal);
        OutputFile.RequireDistinct(path, played ?? "");
        Input? looped =
            played is null && _recording.FirstGiven(parsed) is { } idle
                ? throw new InputException($"{idle.Name} says how to read --input, and there is none.", "Leave it out.")
            : played is null ? null
            : port.IsVirtual ? _recording.Read(parsed, played)
            : throw new InputException("--input feeds only a virtual board.", "Use it with --port emulator.");
        using var interruption = new Interruption(terminal);
        Work work = terminal.Work with { Cancellation = interruption.Token };
        (long rows, double rateHz) = record(port, seconds, path, looped, work);
        terminal.Beside(path).WriteLine($"{done} {Wording.Count(rows, noun)} at {Wording.Number(rateHz, 9)} Hz.");
    }
}
