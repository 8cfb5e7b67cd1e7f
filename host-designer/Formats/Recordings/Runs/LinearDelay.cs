using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>The delay that a filter of linear phase gives to every frequency.</summary>
internal static class LinearDelay
{
    // Taps that were mirrored in floating point may round a step apart.
    private const double RoundingShare = 1e-4;

    /// <summary>A whole number of input samples, or that and a half.</summary>
    /// <remarks>A stage that is not linear counts with its lag, such as half a median's window.</remarks>
    /// <exception cref="InputException">A stage's phase is not linear.</exception>
    public static double SamplesOf(Filter filter)
    {
        (double total, int spacing) = (0, 1);
        foreach ((int index, Stage stage) in filter.Stages.Index())
        {
            total += spacing * stage.Match(
                fir => SamplesOf(fir.Values()) ?? throw Refusal(filter, index, "has taps that are not symmetric"),
                _ => throw Refusal(filter, index, "is an IIR"),
                other => other.HasOneDelay ? other.LagSamples : throw Refusal(filter, index, "is recursive")
            );
            spacing *= stage.Factor;
        }

        return total;
    }

    private static double? SamplesOf(double[] taps)
    {
        // Zeros before the first tap only delay, and those after the last do nothing.
        int first = Math.Max(0, Array.FindIndex(taps, tap => tap != 0)),
            last = Math.Max(0, Array.FindLastIndex(taps, tap => tap != 0));
        return Symmetry.Of(taps[first..(last + 1)], RoundingShare) != 0 ? (first + last) / 2.0
            : Symmetry.Of(taps, RoundingShare) != 0 ? (taps.Length - 1) / 2.0
            : null;
    }

    private static InputException Refusal(Filter filter, int stageIndex, string reason) =>
        new(
            $"Stage {filter.NumberOf(stageIndex)} {reason}, so its phase is not linear and {Control.Align} has no one "
                + "delay to take out.",
            filter is { IsLinear: true, Decimation: 1 }
                ? $"Use {Control.ZeroPhase} instead, or design a FIR with linear_phase = true."
                : "Design a FIR there, with linear_phase = true."
        )
        {
            StageIndex = stageIndex,
        };
}
