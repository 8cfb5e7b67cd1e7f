using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The gain between the bands, and the limits that keep it from standing over the passband.</summary>
internal static class Peaks
{
    /// <summary>A gain under the judge's limit, by a margin that covers rounding.</summary>
    public static double Allowed(double passbandTop, double share = 0.85) =>
        passbandTop * Decibels.ToGain(share * Judge.PeakLimitDb);

    public static double PassbandTop(Goal goal, LinearPhase phase, double[] half) =>
        Highest(goal.Where(band => !band.IsStop), phase, half);

    /// <summary>The passband's top if its ripple has the given weighted error.</summary>
    public static double ExpectedTop(Goal goal, double error) =>
        goal.Bands.Where(band => !band.IsStop).Max(band => Goal.Size(band) + error / band.Weight);

    public static double Between(Goal goal, LinearPhase phase, double[] half) =>
        Highest(goal.Guarded(1).Where(Goal.IsGuard), phase, half);

    /// <summary>Taps too wild to show their passband count as having a peak.</summary>
    public static bool Has(Goal goal, LinearPhase phase, double[] half) =>
        !(Between(goal, phase, half) <= Allowed(Math.Min(PassbandTop(goal, phase, half), 2 * goal.HighestGain), 0.9));

    /// <summary>
    /// How high integers may go between the bands, when they aim at a goal whose gain may not be the draft's.
    /// </summary>
    public static double LimitUnderSpec(Draft draft, Goal goal) =>
        Allowed(PassbandTop(draft.Goal, draft.Phase, draft.Half) * goal.HighestGain / draft.Goal.HighestGain, 0.96);

    /// <summary>
    /// The same for integers with about the given error and no spec: no new peak, and an old one little worse.
    /// </summary>
    public static double LimitWithoutSpec(Draft draft, double error) => Has(draft.Goal, draft.Phase, draft.Half)
        ? 1.25 * Between(draft.Goal, draft.Phase, draft.Half)
        : Allowed(ExpectedTop(draft.Goal, error), 0.96);

    private static double Highest(Goal over, LinearPhase phase, double[] half) => ErrorCurve.Largest(
        ErrorCurve.Of(over.Select(band => new Band(band.Low, band.High, 0, 0)), phase, half)
            .Extrema(Grid.Over(over, phase.Terms, density: 4, isPart: true), rounds: 1));
}
