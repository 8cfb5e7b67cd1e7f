using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>The gain between the bands, and the limits that keep it from standing over the passband.</summary>
internal static class GapPeaks
{
    public const string WeightNote = "The gaps between the bands have a small weight, to prevent a peak.";

    /// <summary>A gain under the judge's limit, by a margin that covers rounding.</summary>
    public static double Allowed(double passbandTop, double share = 0.85) =>
        passbandTop * Decibels.ToGain(share * Judge.PeakLimitDb);

    public static double PassbandTop(AmplitudeGoal goal, LinearPhase phase, double[] half) =>
        Highest(goal.Where(band => !band.IsStop), phase, half);

    /// <summary>The passband's top if its ripple has the given weighted error.</summary>
    public static double ExpectedTop(AmplitudeGoal goal, double error) =>
        goal.Bands.Where(band => !band.IsStop).Max(band => band.Size + error / band.Weight);

    public static double Between(AmplitudeGoal goal, LinearPhase phase, double[] half) =>
        Highest(goal.Guarded(1).Where(band => band.IsGuard), phase, half);

    /// <summary>
    /// Whether the gain between the bands exceeds the passband's. The latter counts as at most twice the wanted gain,
    /// so a diverged design has a peak too.
    /// </summary>
    public static bool Has(AmplitudeGoal goal, LinearPhase phase, double[] half) =>
        !(Between(goal, phase, half) <= Allowed(Math.Min(PassbandTop(goal, phase, half), 2 * goal.HighestGain), 0.9));

    /// <summary>
    /// The bound between the bands for an integer search under tolerances. It is scaled from the draft's passband to
    /// the goal's.
    /// </summary>
    public static double LimitUnderSpec(FirDraft draft, AmplitudeGoal goal) =>
        Allowed(PassbandTop(draft.Goal, draft.Phase, draft.Half) * goal.HighestGain / draft.Goal.HighestGain, 0.96);

    /// <summary>
    /// The bound for an integer search with no tolerances, whose error is about this. It allows no new peak, and little
    /// growth of an old one.
    /// </summary>
    public static double LimitWithoutSpec(FirDraft draft, double error) =>
        Has(draft.Goal, draft.Phase, draft.Half)
            ? 1.25 * Between(draft.Goal, draft.Phase, draft.Half)
            : Allowed(ExpectedTop(draft.Goal, error), 0.96);

    /// <summary>Stopbands widened until no transition is wider than the narrowest. Null if none can be.</summary>
    public static AmplitudeGoal? Narrowed(AmplitudeGoal goal)
    {
        Band[] bands = [.. goal.Bands];
        double narrowest = bands
            .Zip(bands.Skip(1))
            .Where(pair => pair.First.GainAtHigh != pair.Second.GainAtLow)
            .Select(pair => pair.Second.Low - pair.First.High)
            .DefaultIfEmpty(0)
            .Min();
        for (int i = 0; i < bands.Length && narrowest > 0; i++)
        {
            double low = i == 0 ? 0 : bands[i - 1].High + narrowest;
            double high = i == bands.Length - 1 ? Math.PI : bands[i + 1].Low - narrowest;
            bands[i] = bands[i].IsStop
                ? bands[i] with
                {
                    Low = Math.Min(low, bands[i].Low),
                    High = Math.Max(high, bands[i].High),
                }
                : bands[i];
        }

        return bands.SequenceEqual(goal.Bands) ? null : goal with { Bands = [.. bands] };
    }

    private static double Highest(AmplitudeGoal over, LinearPhase phase, double[] half) =>
        ErrorCurve.Largest(
            ErrorCurve
                .Of(over.Select(band => new Band(band.Low, band.High, 0, 0)), phase, half)
                .Extrema(RippleGrid.Over(over, phase.Terms, density: 4, isPart: true), rounds: 1)
        );
}
