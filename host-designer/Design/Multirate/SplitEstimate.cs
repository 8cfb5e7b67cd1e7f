using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Multirate;

/// <summary>Formulas for the stages' lengths. They rank the splits, and tell the searches where to start.</summary>
/// <remarks>Each takes the factor of the stages before, which scales the edges to the stage's own rate.</remarks>
internal static class SplitEstimate
{
    /// <summary>
    /// The least gain that the early stages may leave the passband. The last one makes it up, noise too.
    /// </summary>
    public const double DeepestDroop = 0.4;

    public static double LastTaps(Target target, int before) =>
        KaiserTaps(
            target.Spec.PassShare!.Value * Rejection(target),
            (target.Bands[1].Low - target.Bands[0].High) * before
        );

    /// <summary>The free taps on one side.</summary>
    public static double HalfbandTerms(Halfband plan) =>
        (KaiserTaps(Math.Pow(plan.Tolerance / plan.Gain, 2), plan.Width) + 1) / 4;

    public static double EarlyTaps(Target target, int before, int factor) =>
        Droops(target, before, factor)
            ? KaiserTaps(EarlyGoal.LimitedTolerance * Rejection(target), Gap(target, before, factor))
            : 1 + Math.Max(factor - 1, Depth(target) / EarlyGainPerTap(target, before, factor, limitsDroop: false));

    /// <summary>
    /// Each factor − 1 taps put one more zero in every alias band, and Chebyshev's spacing of those zeros gives the
    /// logarithm.
    /// </summary>
    public static double EarlyGainPerTap(Target target, int before, int factor, bool limitsDroop) =>
        limitsDroop
            ? LengthEstimate.GainPerTap(Gap(target, before, factor))
            : Math.Log(4 * Math.Sin(Math.PI / factor) / Reach(target, before)) / (factor - 1);

    /// <summary>Whether the passband, which falls like a bell curve if it is left alone, would fall too far.</summary>
    private static bool Droops(Target target, int before, int factor)
    {
        double share = target.Bands[0].High * before / (2 * Math.PI / factor - Reach(target, before));
        return Depth(target) * share * share / 2 > -Math.Log(DeepestDroop);
    }

    private static double Rejection(Target target) => target.Spec.StopGain!.Value / target.Bands[0].Size;

    private static double Depth(Target target) => Math.Log(2 / Rejection(target));

    /// <summary>How far an alias band reaches in effect: the later stages take over within the transition.</summary>
    private static double Reach(Target target, int before) =>
        (0.4 * target.Bands[0].High + 0.6 * target.Bands[1].Low) * before;

    private static double Gap(Target target, int before, int factor) =>
        2 * Math.PI / factor - Reach(target, before) - target.Bands[0].High * before;

    private static double KaiserTaps(double productOfErrors, double width) =>
        Math.Max(
            2,
            1 + Math.Max(-10 * Math.Log10(productOfErrors) - 13, 4) / (LengthEstimate.DbPerTapAndRadian * width)
        );
}
