using NanoFilter.Design.Fir.Remez;
using NanoFilter.Design.Quantization.Taps;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The Parks-McClellan method.</summary>
internal static class Equiripple
{
    /// <summary>Designs of one length: the plain one first, then those that use what else the spec allows.</summary>
    public static IEnumerable<Draft> Drafts(Target target, LinearPhase phase)
    {
        Goal goal = Goal.Of(target);
        if (!target.HasTolerances)
        {
            yield return Describe(target, phase, goal, Minimax.Of(goal, phase).Rescued(goal, phase));
            yield return Tamed(target, phase);
            yield break;
        }

        Draft plain = WithoutPeak(target, phase, goal);
        yield return plain;

        if (PassbandShift.Lowest(target, goal) is { } gain && plain.Minimax!.Error * gain < 1)
        {
            Draft lowered = WithoutPeak(target, phase, PassbandShift.Apply(goal, gain));
            yield return lowered with
            {
                Notes = lowered.Notes.Add("The passband ripples below 0 dB, not around it: that meets the spec with fewer taps."),
            };
        }

        // Bands with no tolerance give way to the others, short of an error as large as half the gain.
        double loosest = goal.Bands.Where(band => band.Tolerance is null).Select(band => 1 / band.Weight).DefaultIfEmpty(double.MaxValue).Max();
        for (double eased = 4; eased <= Math.Min(1e6, goal.HighestGain / 2 / loosest); eased *= 4)
        {
            Draft draft = WithoutPeak(
                target, phase, goal.Select(band => band.Tolerance is null ? band with { Weight = band.Weight / eased } : band));
            yield return draft with
            {
                Notes = draft.Notes.Add($"Bands with no tolerance count {eased} times less, so that the others meet theirs."),
            };
        }
    }

    /// <summary>A design whose peak is no higher than pays once the taps are integers: a higher one costs them bits.</summary>
    public static Draft Tamed(Target target, LinearPhase phase)
    {
        Goal goal = Goal.Of(target);
        int bits = target.Spec.Bits ?? TapFormat.WidestBits;
        Draft draft = Describe(target, phase, goal, Minimax.Of(goal.WithGapWeight(Math.ScaleB(1, -bits - 1)), phase));
        return draft with
        {
            Notes = draft.Notes.Add($"The gaps between the bands have a small weight: left free, the gain there is too high for {bits}-bit taps."),
        };
    }

    /// <summary>The best design that has no gain between the bands over the limit for a spec.</summary>
    public static Draft WithoutPeak(Target target, LinearPhase phase, Goal goal)
    {
        Minimax free = Minimax.Of(goal, phase);
        if (!Peaks.Has(goal, phase, free.Half))
        {
            return Describe(target, phase, goal, free.Rescued(goal, phase));
        }

        // The limit is set by the passband's top, which usually, but not always, includes a ripple.
        double level = Math.Max(free.Exchange.Best.Level, Exchange.Floor * goal.Scale);
        Minimax Under(double top) => Minimax.Measure(goal.Guarded(Peaks.Allowed(top)), phase, free.Exchange.Phase, level);
        Minimax held = Under(goal.Bands.Where(band => !band.IsStop).Max(band => Goal.Size(band) + Math.Min(level, 1) / band.Weight));
        if (Peaks.Has(goal, phase, held.Half))
        {
            held = Under(Math.Min(Peaks.PassbandTop(goal, phase, held.Half), goal.HighestGain));
        }

        Draft draft = Describe(target, phase, goal, held);
        return draft with
        {
            Work = draft.Work + free.Work,
            Notes = draft.Notes.Add("The gain between the bands is held down: left free, it would rise above the passband."),
        };
    }

    private static Draft Describe(Target target, LinearPhase phase, Goal goal, Minimax minimax)
    {
        double unit = Goal.Unit(target);
        var proof = new Certificate(
            minimax.Error * unit, minimax.LowerBound * unit, minimax.Exchange.Steps.Length,
            [.. minimax.Alternations.Select(point => target.ToHz(point.Omega))]);
        var draft = new Draft(phase, minimax.Half, goal) { IsEquiripple = true, Work = minimax.Work, Minimax = minimax, Certificate = proof };
        int used = minimax.Exchange.Phase.Length;
        string padded = used < phase.Length ? $" It is a filter of {used} taps, padded with zeros to {phase.Length}." : "";
        return proof.IsCertified
            ? draft with
            {
                Notes =
                [
                    proof.Error == 0 ? $"The floating-point taps have no error.{padded}"
                    : $"Certified by {proof.AlternationsHz.Length} alternations: the floating-point error, {proof.Error:G5}, "
                    + $"is within {Math.Max(proof.Gap * 100, 1e-4):0.####}% of the least possible.{padded}",
                ],
            }
            : draft with
            {
                Warnings =
                [
                    minimax.IsAtFloor
                        ? $"the design is not certified as the best: its error, {proof.Error:G2}, is already at the limit of "
                        + $"double precision.{padded} Fewer taps would do."
                        : $"the design is not certified as the best: its error is {proof.Error:G5}, and {(proof.LowerBound > 0 ? $"the least possible may be as low as {proof.LowerBound:G5}" : "alternates too few times")}. The best may need more digits than a double has.{padded} Narrow the widest gap between the bands, or use fewer taps.",
                ],
            };
    }
}
