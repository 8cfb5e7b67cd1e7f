using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>Turns the cost model's instructions into time on a board.</summary>
/// <param name="LoopMicroseconds">A sample's time for the ADC, the DAC, the clock and the loop around them.</param>
/// <param name="CyclesPerInstruction">At 240 MHz.</param>
/// <param name="IsCalibrated">Whether the two were measured on a board.</param>
internal sealed record BoardSpeed(double LoopMicroseconds, double CyclesPerInstruction, bool IsCalibrated)
{
    /// <summary>For an ESP32 that nobody has measured.</summary>
    public static BoardSpeed Estimate { get; } =
        new(LoopPrice.Micros(LoopPrice.Sample), LoopPrice.CyclesPerInstruction, IsCalibrated: false);

    /// <summary>From the time for the work of an x64 instruction, which nf.config's instruction_ns gives.</summary>
    public static double CyclesOf(double x64Nanoseconds) =>
        x64Nanoseconds / Price.PerX64Instruction * LoopPrice.ClockHz / 1e9;

    public double KernelMicroseconds(KernelCost cost) => LoopPrice.Micros(cost.Instructions, CyclesPerInstruction);

    /// <summary>The highest rate that `flash` would accept.</summary>
    public double MaxRateHz(KernelCost cost) =>
        1e6 * Limits.SafeBoardLoad / (LoopMicroseconds + KernelMicroseconds(cost));
}
