using System.CommandLine;

namespace NanoFilter.Cli;

/// <summary>The flags that describe a virtual board.</summary>
internal sealed class EmulatorOptions
{
    private readonly Option<string> _flashDir = Flags.Text(
        "--flash-dir",
        "DIR",
        "Virtual board: keep its flash in this folder"
    );

    private readonly Option<string> _firmware = Flags.Text(
        "--firmware",
        "DLL",
        "Virtual board: boot your own build of firmware/Emulated"
    );

    private readonly Option<bool> _realistic = new("--realistic")
    {
        Description = "Virtual board: model the ADC, noise, the RC filters and timing",
    };

    private readonly Option<string[]> _model = new("--model")
    {
        HelpName = string.Join('|', VirtualBoard.ModelNames[1..]),
        Description = "Virtual board: model only these",
    };

    private readonly Option<string> _clockPpm = Flags.Text(
        "--clock-ppm",
        "PPM",
        "Virtual board: what its clock gains; below 0 it is slow"
    );

    private readonly Option<string[]> _fault = new("--fault")
    {
        HelpName = string.Join('|', VirtualBoard.FaultNames[1..]),
        Description = "Virtual board: break these on purpose",
    };

    private readonly Option<bool> _native = new("--native")
    {
        Description = "Virtual board: its image has the native engine, whose times are estimates",
    };

    private readonly Option<string> _feed = Flags.Text("--source", "FEED", "Virtual board: its app's NuGet feed");
    private readonly Option<string> _cache = Flags.Text(
        "--cache",
        "DIR",
        "Virtual board: where to keep its app's build"
    );

    public EmulatorOptions(Command command) => Array.ForEach(All, command.Options.Add);

    public Option[] All => [_flashDir, _firmware, _realistic, _model, _clockPpm, _fault, _native, _feed, _cache];

    public VirtualBoard Read(ParseResult parsed) =>
        new()
        {
            FlashFolder = parsed.GetValue(_flashDir),
            FirmwarePath = parsed.GetValue(_firmware),
            Feed = parsed.GetValue(_feed),
            CacheFolder = parsed.GetValue(_cache),
            Models =
            [
                .. Flags.Set(parsed, _model, VirtualBoard.ModelNames),
                parsed.GetValue(_realistic) ? "all" : "none",
            ],
            IsNative = parsed.GetValue(_native),
            Faults = Flags.Set(parsed, _fault, VirtualBoard.FaultNames),
            ClockPpm = Flags.Number(parsed, _clockPpm, "", -VirtualBoard.MaxClockPpm, VirtualBoard.MaxClockPpm) ?? 0,
        };
}
