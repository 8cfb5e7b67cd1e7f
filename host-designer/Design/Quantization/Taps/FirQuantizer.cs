using NanoFilter.Design.Fir;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization.Taps;

/// <summary>Gives a floating-point design its integers, at its own length.</summary>
internal static class FirQuantizer
{
    // A quick look that misses by this factor is not followed by a thorough one.
    private const double Hopeless = 10;

    // The search of a long filter is slow, and never makes up for rounding that misses by this factor.
    private const double HopelessRounding = 100;

    /// <summary>
    /// The best integers for a stage's floating-point taps at a fixed shift, whether or not they meet the target.
    /// </summary>
    public static FirStage Requantize(Target target, FirStage stage, int shift)
    {
        StageSpec held = DcGainKey.Stated(target.Spec);
        bool isHeld = Math.Abs(stage.Ideal.Sum() - held.DcGain ?? 1) < DcGainKey.Tolerance;
        target = new Target((isHeld ? held : target.Spec) with { Shift = shift }, target.RateHz);
        // Without tolerances the stage's integers are what there is to follow.
        FirStage integers = new() { Ideal = [.. stage.Values()] };
        stage = stage with { Taps = [], Notes = [], Warnings = [] };
        bool isLopsided = Symmetry.Of([.. stage.Ideal], Symmetry.RoundingShare) == 0;
        if (isLopsided || target.Bands.IsEmpty || target.Type.OwnMethod(target.Spec) is not null)
        {
            return target.HasTolerances ? GivenTaps.Search(target, stage) : TapRounding.Round(integers, target.Spec);
        }

        TapRounding.Fitting(target.Spec, [.. stage.Ideal]);
        LinearPhase phase = new AllowedLengths(target).PhaseOf(stage.Length);
        AmplitudeGoal goal = isHeld ? PassbandShift.About(target, stage) : AmplitudeGoal.Of(target);
        var draft = new FirDraft(phase, phase.Fold(stage.Ideal), goal)
        {
            IsEquiripple = stage.Method == Names.Of(DesignMethod.Equiripple),
        };
        var searcher = new TapSearcher(target, new WorkBudget());
        FirStage found = NearestMiss.From(searcher, Best(searcher, FirAttempt.Of(target, draft, stage))).Stage;
        return stage with { Taps = found.Taps, Shift = found.Shift };
    }

    /// <summary>All that can be done at one length.</summary>
    public static FirAttempt Best(TapSearcher searcher, FirAttempt ideal)
    {
        if (!searcher.Target.HasTolerances)
        {
            return ideal.Draft.IsEquiripple
                ? LeastError.Of(searcher, ideal.Draft)
                : FirAttempt.Of(searcher.Target, ideal.Draft, OwnStopband.Keep(ideal.Stage, searcher.Target.Spec));
        }

        FirAttempt found = Meet(searcher, ideal.Draft, TapSearcher.Quick);
        if (found is { Met: false, Usage: < Hopeless })
        {
            found = FirAttempt.FirstMet([found, Meet(searcher, ideal.Draft, 2 * TapSearcher.Thorough)]);
        }

        return found.Met ? ExactDc.Keep(searcher, found) : found;
    }

    /// <summary>
    /// Integers that meet the spec, or else the nearest miss. There is no search if rounding will do.
    /// </summary>
    public static FirAttempt Meet(TapSearcher searcher, FirDraft draft, double effort)
    {
        return FirAttempt.FirstMet(Candidates());

        IEnumerable<FirAttempt> Candidates()
        {
            FirAttempt rounded = searcher.Rounded(draft);
            yield return rounded;
            if (draft.Half.Length > TapSearch.MostLatticeTerms && rounded.Usage > HopelessRounding)
            {
                yield break;
            }

            FirAttempt centred = searcher.Meet(draft, searcher.Aim(draft), effort);
            yield return centred;
            if (
                draft.IsEquiripple
                && PassbandShift.Lowest(searcher.Target, draft.Goal) is { } gain
                && centred.Usage * gain * gain < 1
            )
            {
                yield return searcher.Meet(draft, searcher.Aim(draft, PassbandShift.Apply(draft.Goal, gain)), effort);
            }
        }
    }
}
