namespace NanoFilter.Compiler;

/// <summary>What one sample costs on one kernel.</summary>
/// <param name="Instructions">The machine instructions that it takes on the worst-case tick.</param>
internal readonly record struct KernelCost(double Instructions)
{
    /// <summary>The mean over the input samples, which is lower where a filter decimates.</summary>
    public double MeanInstructions { get; init; } = Instructions;

    /// <summary>With the same added to every tick.</summary>
    public KernelCost Plus(double instructions) =>
        new(Instructions + instructions) { MeanInstructions = MeanInstructions + instructions };
}
