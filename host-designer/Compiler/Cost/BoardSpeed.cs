using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>Turns the cost model's instructions into time on a board.</summary>
/// <param name="LoopMicroseconds">A sample's time for the ADC, the DAC, the clock and the loop around them.</param>
/// <param name="InstructionNanoseconds">The board's time for the work of one of the model's instructions.</param>
/// <param name="IsCalibrated">Whether the two were measured on a board.</param>
internal sealed record BoardSpeed(double LoopMicroseconds, double InstructionNanoseconds, bool IsCalibrated)
{
    /// <summary>For an ESP32 that nobody has measured: about 1 µs for an IL operation of 42 instructions.</summary>
    public static BoardSpeed Estimate { get; } = new(450, 24, IsCalibrated: false);

    public double KernelMicroseconds(KernelCost cost) => cost.Instructions * InstructionNanoseconds / 1000;

    /// <summary>The highest rate that `flash` would accept.</summary>
    public double MaxRateHz(KernelCost cost) =>
        1e6 * Limits.SafeBoardLoad / (LoopMicroseconds + KernelMicroseconds(cost));
}
