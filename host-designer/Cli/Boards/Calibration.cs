using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;
using NanoFilter.Link;

namespace NanoFilter.Cli;

/// <summary>Carries a board's measured speed from `bench`, through nf.config, to the predicted rates.</summary>
internal static class Calibration
{
    public const string LoopKey = "loop_us";
    public const string InstructionKey = "instruction_ns";

    /// <summary>
    /// The speed in the nearest nf.config. Where no board is needed, a fault there is only a warning.
    /// </summary>
    public static BoardSpeed Find(string folder, Terminal terminal)
    {
        try
        {
            return BoardConfig.Find(folder).Speed;
        }
        catch (InputException error)
        {
            terminal.Warn(error.Message);
            return BoardSpeed.Estimate;
        }
    }

    /// <summary>The speed that nf.config states, or else the estimate.</summary>
    public static BoardSpeed In(Table table) =>
        (table[LoopKey], table[InstructionKey]) switch
        {
            (null, null) => BoardSpeed.Estimate,
            ({ } loop, { } instruction) => new BoardSpeed(Positive(loop), Positive(instruction), IsCalibrated: true),
            (var loop, var instruction) => throw (loop ?? instruction)!.Error(
                "is half of a calibration",
                $"Give both {LoopKey} and {InstructionKey}, as `nanofilter bench` prints them."
            ),
        };

    /// <summary>
    /// The lines for nf.config; none unless the board stores the filter, so that its kernel is known.
    /// </summary>
    public static string Lines(BenchResult bench, BoardInfo board, Filter? filter)
    {
        if (
            filter is null
            || board.KernelChecksum != BoardImage.KernelChecksum(filter)
            || bench.KernelMicros is not > 0
        )
        {
            return "";
        }

        FilterCost cost = CostModel.Of(filter);
        double instructions = (board.Kernel == KernelKind.Compiled ? cost.BuiltIn : cost.TableDriven).Instructions;
        return FormattableString.Invariant(
            $"""

            To predict other filters' rates on this board, put these lines in nf.config:
            {LoopKey} = {bench.LoopMicros:0.0}
            {InstructionKey} = {1000 * bench.KernelMicros / instructions:0.000}

            """
        );
    }

    private static double Positive(Node node) =>
        node.AsNumber() is > 0 and var value
            ? value
            : throw node.Error("is not above 0", "Copy it from what `nanofilter bench` prints.");
}
