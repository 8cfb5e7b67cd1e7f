using NanoFilter.Design.Analysis;
using NanoFilter.Design.Multirate;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.StageDesign;

/// <summary>Designs one stage of a spec, has it judged, and adds its warnings.</summary>
internal static class StageDesigner
{
    // The bound on a locked tone is rarely approached, so a small one is not worth a warning.
    private const double NoticeableToneLsb = 4;
    private const double NoticeableDcError = 0.01;

    // The most that a FIR by cutoff may amplify. A rectangular window's overshoot is well within it.
    private const double MaxAmplification = 2;

    /// <summary>Designs a stage for one place in a spec's chain, in no more than so many parts.</summary>
    public static StageGroup DesignInPlace(
        FilterSpec spec,
        int index,
        StageSpec stage,
        int mostParts,
        DesignOptions options
    )
    {
        using var search = options.OpenSearch(index);
        try
        {
            Target target = stage.TargetAt(spec.RateOfStageHz(index)) with
            {
                InputMapping = options.StageInput ?? spec.InputMapping,
            };
            return DesignGroup(target, options with { MostParts = mostParts });
        }
        catch (NanoFilterException error)
        {
            error.StageIndex = index;
            throw;
        }
    }

    /// <summary>The stages for one stage of a spec: one, or a decimator's parts. The first carries the spec.</summary>
    public static StageGroup DesignGroup(Target asked, DesignOptions options)
    {
        if (asked.Spec.Type != FilterType.Decimate)
        {
            return new StageGroup(0, [DesignStage(asked, options).Placed(asked.RateHz)]);
        }

        Target target = WithDefaults(asked, options);
        StageGroup group = Decimator.Design(target, options);
        return Accepted(asked, target, group);
    }

    public static Stage DesignStage(Target asked, DesignOptions options)
    {
        Target target = WithDefaults(asked, options);
        Stage stage;
        try
        {
            stage = AutoMethod.Choose(target, [.. Methods.For(target.Spec)], options);
        }
        catch (RequirementException error) when (DcGainKey.IsImplied(asked.Spec) && target.HasTolerances)
        {
            throw new RequirementException(
                error.Problem,
                $"{error.Fix} The gain at 0 Hz is held at 1: dc_gain = \"free\" leaves a little more room."
            )
            {
                Missed = error.Missed,
            };
        }

        if (stage.Match(fir => fir.Values().All(tap => tap == 0), iir => false, other => false))
        {
            throw new RequirementException(
                $"With {stage.SizeText} every tap is 0, so nothing would come out.",
                "Use more taps or more bits, or a wider passband."
            );
        }

        RequireLevelPassbands(target, stage);
        return Accepted(asked, target, new StageGroup(0, [stage])).Parts[0];
    }

    /// <summary>
    /// Refuses a FIR by cutoff whose normalization has gone wrong. If one passband is too narrow for so few taps,
    /// scaling it to 1 amplifies the other.
    /// </summary>
    private static void RequireLevelPassbands(Target target, Stage stage)
    {
        if (
            target is { IsForIntegers: true, Cutoffs.IsEmpty: false, Spec.Taps: not null }
            && Response.Of(stage).Peak() is var peak
            && peak.Value > MaxAmplification * target.Spec.PassGain
        )
        {
            throw new RequirementException(
                $"With {stage.SizeText} the gain reaches {Decibels.LevelText(peak.Value)} at "
                    + $"{target.HzText(peak.Omega)} Hz: they are too few for this cutoff.",
                "Use more taps, or order in place of taps. normalize = false leaves a window design unscaled."
            );
        }
    }

    private static Target WithDefaults(Target asked, DesignOptions options) =>
        asked.With(DcGainKey.Stated(asked.Spec)) with { IsStrict = true, IsForIntegers = !options.Ideal };

    /// <summary>Judges the whole, and gives its first part the warnings and the spec as it was written.</summary>
    private static StageGroup Accepted(Target asked, Target target, StageGroup group)
    {
        (Stage whole, Stage first) = (group.Whole, group.Parts[0]);
        Verdict verdict = Judge.Of(target, whole);
        if (!verdict.Met)
        {
            throw verdict.Shortfall(
                whole.SizeText,
                verdict is { HasPeak: true, PeakDb.Omega: var omega }
                    ? $"The peak stands at {target.HzText(omega)} Hz: check the edges, or cover it with a band."
                    : "Loosen the spec, or allow a larger size."
            );
        }

        first = first with
        {
            Spec = asked.Spec,
            Warnings = first.Warnings.AddRange(Warnings(target, whole, verdict)),
        };
        return group with { Parts = group.Parts.SetItem(0, first) };
    }

    private static IEnumerable<string> Warnings(Target target, Stage stage, Verdict verdict)
    {
        if (verdict is { HasPeak: true, PeakDb: { } peak })
        {
            yield return $"a peak of {peak.Value:F1} dB over the passband stands at {target.HzText(peak.Omega)} Hz, "
                + "outside the bands. Make the transitions equally wide, or cover that frequency with a band.";
        }

        // Every other lowpass has dc_gain = 1 by default, so this concerns only a named IIR with a cutoff.
        bool passesDc =
            target is { Type.Shape.PassesDc: true, Spec: { DcGain: null, IsDcGainFree: false, Normalize: null } };
        if (passesDc && Math.Abs(stage.DcGain - 1) > NoticeableDcError)
        {
            yield return $"the gain at 0 Hz is {stage.DcGain:0.####}, as this method has it by cutoff. "
                + "dc_gain = 1 makes a steady input read true.";
        }

        if (
            target is { Cutoffs.IsEmpty: false, Spec.Taps: not null }
            && CutoffChecks.WeakestStop(target, Response.Of(stage)) is var weakest
            && weakest.Value > target.Spec.PassGain / 2
        )
        {
            yield return $"{stage.SizeText} are too few for this cutoff: the stopband is no lower than "
                + $"{Decibels.LevelText(weakest.Value)}. Use more taps, or order in place of taps.";
        }

        if (!target.Cutoffs.IsEmpty && target.Spec.Transform is not (null or Transform.Bilinear))
        {
            Response response = Response.Of(stage);
            foreach (Check check in CutoffChecks.Limits(target, response, Response.OfIdeal(stage)).Where(c => !c.Met))
            {
                yield return $"this transform aliases, so the {check.Name} is {check.AchievedText}, where "
                    + $"{check.AskedText} was asked. The bilinear transform keeps it.";
            }
        }

        if (LimitCycle.Bound(stage) is { Value: > NoticeableToneLsb, Omega: > Math.PI / 2 } tone)
        {
            yield return $"rounding errors can lock into a tone of up to {tone.Value:F0} LSB at "
                + $"{target.HzText(tone.Omega)} Hz. That is within the limit. Edges further from there lower it.";
        }
    }
}
