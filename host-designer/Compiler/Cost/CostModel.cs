using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>Predicts what a sample costs the interpreter, in the instructions that nanoCLR takes on an x64 PC.</summary>
internal static class CostModel
{
    /// <summary>A stage on the table-driven kernel. It may have only its floating-point design.</summary>
    public static double Instructions(Stage stage) => stage switch
    {
        FirStage fir => 2500 + (IsMirrored(fir.Values()) ? 440 : 600) * fir.Length,
        _ => 1500 + 4500 * ((IirStage)stage).Values().Length,
    };

    /// <summary>A whole filter on each of the firmware's kernels.</summary>
    public static FilterCost Of(Filter filter)
    {
        double table = filter.Stages.Sum(Instructions);
        return new FilterCost(new KernelCost(table), new KernelCost(table / 2.7));
    }

    private static bool IsMirrored(double[] taps) =>
        taps.SequenceEqual(taps.Reverse()) || taps.SequenceEqual(taps.Reverse().Select(tap => -tap));
}
