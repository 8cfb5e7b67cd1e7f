using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>Gives floating-point taps the gain at 0 Hz that dc_gain asks for.</summary>
internal static class DcConstraint
{
    private const double DcWeight = 1000;

    /// <summary>
    /// The draft, scaled to that gain. Under ripple_db, the passband that the integers must keep is scaled with it.
    /// </summary>
    public static FirDraft Scaled(Target target, FirDraft draft)
    {
        double factor = DcGainKey.Factor(target.Spec, draft.Phase.Unfold(draft.Half).Sum());
        if (factor == 1)
        {
            return draft;
        }

        return draft with
        {
            Half = [.. draft.Half.Select(tap => tap * factor)],
            Goal = target.Spec.RippleDb is null ? draft.Goal : PassbandShift.Apply(draft.Goal, factor),
            Notes = draft.Notes.Add($"The taps are then scaled by {factor:G6}, to hold the gain at 0 Hz."),
        };
    }

    /// <summary>
    /// Adds 0 Hz as a heavily weighted band, which puts it in the middle of the ripple. Scaling a ripple's crest to the
    /// wanted gain would double the error instead.
    /// </summary>
    public static AmplitudeGoal Weighted(AmplitudeGoal goal, LinearPhase phase, double gain)
    {
        Band first = goal.Bands[0],
            zero = first with { High = 0, GainAtLow = gain, GainAtHigh = gain, Weight = DcWeight * first.Weight };
        Band[] rest = first.High > 0 ? [first with { Low = Math.Min(first.High, 1.0 / phase.Length) / 2 }] : [];
        return goal with { Bands = [zero, .. rest, .. goal.Bands.Skip(1)] };
    }
}
