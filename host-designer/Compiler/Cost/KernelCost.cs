namespace NanoFilter.Compiler;

/// <summary>What one sample costs on one kernel.</summary>
/// <param name="Instructions">The instructions that nanoCLR takes for it on an x64 PC.</param>
internal readonly record struct KernelCost(double Instructions)
{
    /// <summary>A guess of 1 µs for an IL operation on an ESP32; an average one is 42 instructions.</summary>
    public const double EstimatedMicrosecondsPerInstruction = 1.0 / 42;

    /// <summary>A guess at an ESP32's time for the ADC, the DAC, the clock and the loop around them.</summary>
    public const double EstimatedLoopMicroseconds = 450;

    /// <summary>An estimate of the kernel's own time on an ESP32.</summary>
    public double EstimatedKernelMicroseconds => Instructions * EstimatedMicrosecondsPerInstruction;

    /// <summary>An estimate of a whole sample's time on an ESP32, converters included.</summary>
    public double EstimatedSampleMicroseconds => EstimatedKernelMicroseconds + EstimatedLoopMicroseconds;

    /// <summary>An estimate of the highest rate that an ESP32 keeps up with.</summary>
    public double EstimatedMaxRateHz => 1e6 / EstimatedSampleMicroseconds;
}
