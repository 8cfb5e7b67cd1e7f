using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>Predicts what a sample costs the interpreter, in Xtensa instructions.</summary>
/// <remarks>The figures hold while nothing clips, and leave out the converters and the pacing.</remarks>
internal static class CostModel
{
    /// <summary>A whole filter on each of the firmware's kernels.</summary>
    public static FilterCost Of(Filter filter)
    {
        filter = WithIntegers(filter);
        return new(
            new KernelCost(TableCost.OfChain(filter.Stages))
            {
                MeanInstructions = TableCost.MeanOfChain(filter.Stages),
            },
            () => KernelPlanner.Cheapest(filter, BuiltInKernel.Shape).Cost,
            () => ChannelKernel.For(filter)?.Cost ?? new(TableCost.OfStep(filter.Stages))
        )
        {
            EngineRateHz = EngineCost.MaxRateHz(filter.Stages, channels: 1),
        };
    }

    /// <summary>Plain rounding gives integers that cost about what the quantizer's will.</summary>
    private static Filter WithIntegers(Filter filter) =>
        filter with
        {
            Stages =
            [
                .. filter.Stages.Select(stage =>
                    stage.IsQuantized ? stage : stage.Match<Stage>(Rounded, Rounded, other => other)
                ),
            ],
        };

    private static FirStage Rounded(FirStage fir)
    {
        double room = short.MaxValue / fir.Ideal.Max(Math.Abs);
        int shift = (int)Math.Clamp(Math.Log2(room), Limits.MinFirShift, Limits.MaxFirShift);
        return fir with
        {
            Shift = shift,
            Taps = [.. fir.Ideal.Select(tap => short.CreateSaturating(Scaled(tap, shift)))],
        };
    }

    private static IirStage Rounded(IirStage iir)
    {
        const int Shift = Section.KernelShift;
        return iir with
        {
            Sections =
            [
                .. iir.Ideal.Select(s => new Section(Q(s.B0), Q(s.B1), Q(s.B2), Shift, Q(s.A1), Q(s.A2), Shift)),
            ],
        };

        static int Q(double value) => int.CreateSaturating(Scaled(value, Shift));
    }

    private static double Scaled(double value, int shift) => Math.Round(Math.ScaleB(value, shift));
}
