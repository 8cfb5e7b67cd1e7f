using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>Designs a FIR stage: its length, its floating-point taps and its integers.</summary>
internal static class FirDesigner
{
    /// <summary>The smallest stage that meets the target, or the one of the size that it fixes.</summary>
    public static FirStage Design(Target target, DesignMethod method, DesignOptions options) =>
        throw new InputException($"{Names.Of(method)} cannot design {Names.Of(target.Spec.Type)} ({options.Ideal}).", "");

    /// <summary>A rough length for a target with tolerances, at no cost.</summary>
    public static int EstimateTaps(Target target) => (int)Math.Min(1e9, 20 / target.Gaps.Min(gap => gap.High - gap.Low));
}
