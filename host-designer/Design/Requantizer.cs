using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>Finds other integers for a designed stage, for a DSP library whose format is narrower than ours.</summary>
internal static class Requantizer
{
    /// <summary>
    /// The best integers for a stage's floating-point taps at a fixed shift, whether or not they meet the target.
    /// </summary>
    public static FirStage AtShift(Target target, FirStage stage, int shift)
    {
        StageSpec held = DcGainKey.Stated(target.Spec);
        bool isHeld = Math.Abs(stage.Ideal.Sum() - held.DcGain ?? 1) < DcGainKey.Tolerance;
        target = ((isHeld ? held : target.Spec) with { Shift = shift }).TargetAt(target.RateHz);
        // Without tolerances the stage's integers are what there is to follow.
        FirStage integers = new() { Ideal = [.. stage.Values()] };
        stage = stage with { Taps = [], Notes = [], Warnings = [] };
        bool isAsymmetric = Symmetry.Of([.. stage.Ideal], Symmetry.RoundingShare) == 0;
        if (isAsymmetric || target.Bands.IsEmpty || target.Spec.Definition.OwnMethod(target.Spec) is not null)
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
        FirAttempt best = FirQuantizer.Best(searcher, FirAttempt.Of(target, draft, stage));
        FirStage found = NearestMiss.From(searcher, best).Stage;
        return stage with { Taps = found.Taps, Shift = found.Shift };
    }

    /// <summary>16-bit sections with no larger shift, those found soonest first. The caller judges them.</summary>
    public static IEnumerable<IirStage> In16Bits(Target target, IirStage stage, int maxShift) =>
        IirQuantizer
            .Candidates(target, [.. stage.Ideal], bits: 16, maxShift)
            .Select(sections => stage with { Sections = [.. sections] });
}
