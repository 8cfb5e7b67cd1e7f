using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>Sets up integer searches for one target, counts their work, and has their results judged.</summary>
internal sealed class TapSearcher(Target target, WorkBudget work)
{
    /// <summary>The effort of a first search, which usually settles the matter.</summary>
    public const double Quick = 1;

    public const double Thorough = 12;

    public Target Target => target;

    public bool IsSpent => work.IsSpent;

    /// <summary>Aims at a goal's tolerances: the draft's own unless another is given.</summary>
    public TapGoal Aim(FirDraft draft, AmplitudeGoal? goal = null) =>
        Aim(draft, (goal ?? draft.Goal).Guarded(GapPeaks.LimitUnderSpec(draft, goal ?? draft.Goal)), level: 1)
            .WithRoomAtDc();

    /// <summary>Aims at a weighted error, where there are no tolerances.</summary>
    public TapGoal AimAt(FirDraft draft, double error) =>
        Aim(draft, draft.Goal.Guarded(GapPeaks.LimitWithoutSpec(draft, error)), error);

    /// <summary>Plain rounding, at the largest shift that holds the taps.</summary>
    public FirAttempt Rounded(FirDraft draft) => Judged(draft, Round(draft));

    /// <summary>The nearest integers, which keep a held gain at 0 Hz if they can and still fit.</summary>
    public FoundTaps Round(FirDraft draft)
    {
        TapGoal aim = Aim(draft, draft.Goal, level: 1);
        int[] half = aim.Round(draft.Half);
        return new FoundTaps(aim.Format, aim.Format.Holds(half) ? half : aim.Format.Round(draft.Half), double.NaN);
    }

    public FoundTaps Run(FirDraft draft, TapGoal aim, double effort, double goodEnough)
    {
        SearchScope.Trying(SearchPhase.Integers, draft.Phase.Length);
        work.Add(TapSearch.Work(draft.Half.Length, effort));
        return TapSearch.Run(aim, draft.Half, effort, goodEnough, mayRescale: target.Spec.Shift is null);
    }

    /// <summary>Searches until the tolerances are met, with a slight margin for the judge's own rounding.</summary>
    public FirAttempt Meet(FirDraft draft, TapGoal aim, double effort) =>
        Judged(draft, Run(draft, aim, effort, goodEnough: 1 - 1e-5));

    /// <summary>A held gain at 0 Hz can push the middle tap out of range. It is cut back, and then judged.</summary>
    public FirAttempt Judged(FirDraft draft, FoundTaps found)
    {
        int largest = found.Format.Largest;
        int[] taps = draft.Phase.Unfold(Array.ConvertAll(found.Half, tap => Math.Clamp(tap, -largest, largest)));
        return FirAttempt.Of(target, draft, found.Format.Apply(draft.ToStage(), taps, target.Spec));
    }

    private TapGoal Aim(FirDraft draft, AmplitudeGoal guarded, double level) =>
        new(guarded, draft.Phase, TapFormat.For(target.Spec, draft.Half), level)
        {
            StaysNear = !draft.IsEquiripple,
            DcGain = target.Spec.DcGain,
        };
}
