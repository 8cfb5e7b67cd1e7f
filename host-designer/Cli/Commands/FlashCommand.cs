using System.CommandLine;
using NanoFilter.Design;

namespace NanoFilter.Cli;

internal static class FlashCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> source = Flags.Filter();
        source.Arity = ArgumentArity.ZeroOrOne;
        Option<string[]> settings = SpecOptions.Settings();
        var trial = new Option<bool>("--try") { Description = "Run it from RAM, and leave the board's flash alone" };
        var revert = new Option<bool>("--revert") { Description = "End a trial: go back to the stored filter" };
        var force = new Option<bool>("--force") { Description = "Send it even if the board cannot keep up with it" };
        Option<string> boardBaud = Flags.Text(
            "--board-baud",
            "N",
            "The speed that the board has until now [default: the usual ones are tried]"
        );
        var command = new Command("flash", "Store a filter on a board, with any settings that differ, or try one.")
        {
            source,
            settings,
            trial,
            revert,
            force,
            boardBaud,
        };
        var ports = new PortOptions(command);
        command.SetAction(parsed =>
        {
            (string? path, string[] keys) = (parsed.GetValue(source), parsed.GetValue(settings) ?? []);
            (bool isTrial, bool isForced) = (parsed.GetValue(trial), parsed.GetValue(force));
            int? baud = Flags.Whole(parsed, boardBaud, BoardConfig.MinBaud, BoardConfig.MaxBaud);
            if (parsed.GetValue(revert) ? path is not null || isTrial || keys is not [] : path is null)
            {
                throw new InputException(
                    path is null && !parsed.GetValue(revert) ? "FILTER is missing." : "--revert sends no filter.",
                    "Give a spec or a filter file, or else --revert alone."
                );
            }

            if (baud is not null && (isTrial || path is null))
            {
                throw new InputException("--board-baud is for storing new settings.", "Give the speed as --baud.");
            }

            BoardPort port = ports.Read(parsed, terminal);
            if (path is null)
            {
                terminal.Out.WriteLine($"The board {RamTrial.StoredText(RamTrial.End(port, terminal.Work))}.");
                return;
            }

            Filter filter = Designing.Load(path, terminal.Work, out _, keys: keys);
            FlashResult result = isTrial
                ? RamTrial.Start(port, filter, isForced, terminal.Work)
                : Flashing.Flash(port, filter, isForced, baud, terminal.Work);
            terminal.Out.WriteLine(Summary(filter, result, isTrial));
            terminal.Warn(result.Warnings);
        });
        return command.WithExamples(
            "flash ecg.toml --port /dev/ttyUSB1",
            "flash ecg.toml --try --set 2.at=60 --port /dev/ttyUSB1",
            "flash ecg.json --port emulator --flash-dir flash"
        );
    }

    private static string Summary(Filter filter, FlashResult result, bool isTrial) =>
        (
            isTrial
                ? $"{Wording.Quote(filter.Name)} is on trial in RAM. "
                : $"Stored {Wording.Quote(filter.Name)} in slot {result.Slot}. "
        )
        + $"It runs at {Wording.Number(filter.RateHz, 9)} Hz on the {result.Kernel} kernel"
        + (result.Channels > 1 ? $", for {result.Channels} channels" : "")
        + (filter.Decimation > 1 ? $", and puts out {Wording.Number(filter.OutputRateHz, 9)} Hz." : ".")
        + (
            !isTrial ? ""
            : result.Slot < 0 ? "\nA power cut, or --revert, leaves the board with no filter."
            : "\nA power cut, or --revert, brings back the stored filter."
        );
}
