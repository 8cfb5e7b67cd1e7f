using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Turns a benchmark into the lines of nf.config that make the estimate follow that board.</summary>
internal static class Calibration
{
    /// <summary>None unless one ADC channel was timed and the filter is stored, so its kernel is known.</summary>
    public static string Lines(BenchResult bench, BoardInfo board, Filter? filter, BoardProfile profile)
    {
        if (
            filter is null
            || bench is not { Channels: 1, Sensor: null, IsNative: false, KernelMicros: > 0 }
            || board.KernelChecksum != BoardImage.KernelChecksum(filter)
        )
        {
            return "";
        }

        KernelKind kernel = board.Kernel == KernelKind.Compiled ? KernelKind.Compiled : KernelKind.Table;
        double instructions = new LoadEstimate(filter, profile).Cost(kernel).Instructions;
        double loopMicros =
            bench.LoopMicros
            * LoopPrice.SampleOf(1, board.Chip.DefaultOutput)
            / LoopPrice.SampleOf(1, board.Settings.Output);
        return FormattableString.Invariant(
            $"""

            To predict other filters' rates on this board, put these lines in nf.config:
            {BoardConfig.LoopKey} = {loopMicros:0.0}
            {BoardConfig.CyclesKey} = {bench.WorstKernelMicros * board.Chip.ClockMhz / instructions:0.000}

            """
        );
    }
}
