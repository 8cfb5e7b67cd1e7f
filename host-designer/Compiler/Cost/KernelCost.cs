namespace NanoFilter.Compiler;

/// <summary>What one sample costs on one kernel.</summary>
/// <param name="Instructions">The Xtensa instructions that nanoCLR takes for it, on the dearest tick.</param>
internal readonly record struct KernelCost(double Instructions)
{
    /// <summary>The mean over the input samples, which is lower where a filter decimates.</summary>
    public double MeanInstructions { get; init; } = Instructions;

    /// <summary>An estimate of the kernel's own time on an ESP32.</summary>
    public double EstimatedKernelMicroseconds => BoardSpeed.Estimate.KernelMicroseconds(this);

    /// <summary>An estimate of the highest rate that an ESP32 keeps up with, converters included.</summary>
    public double EstimatedMaxRateHz => BoardSpeed.Estimate.MaxRateHz(this);

    /// <summary>With the same added to every tick.</summary>
    public KernelCost Plus(double instructions) =>
        new(Instructions + instructions) { MeanInstructions = MeanInstructions + instructions };
}
