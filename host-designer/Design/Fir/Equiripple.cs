using NanoFilter.Design.Analysis;
using NanoFilter.Design.Fir.Remez;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The Parks-McClellan method.</summary>
internal static class Equiripple
{
    // A little under the judge's limit, which leaves room for rounding the taps.
    private static readonly double PeakLimit = Decibels.ToGain(0.85 * Judge.PeakLimitDb);

    /// <summary>Designs of one length: the plain one first, then those that use what else the spec allows.</summary>
    public static IEnumerable<Draft> Drafts(Target target, LinearPhase phase)
    {
        Goal goal = Goal.Of(target);
        if (!target.HasTolerances)
        {
            yield return Describe(target, phase, goal, Minimax.Of(goal, phase).Rescued(goal, phase));
            yield break;
        }

        Draft plain = WithoutPeak(target, phase, goal);
        yield return plain;

        // ripple_db lets the passband hang below 0 dB, which lowers the stopband with it.
        double lift = 1 + target.Bands.Max(band => band.IsStop ? 0 : band.Tolerance ?? 0);
        if (target.Spec is { RippleDb: not null, IsSelective: true } && plain.Minimax!.Error < lift)
        {
            Draft lowered = WithoutPeak(target, phase, goal.Select(band => band.IsStop
                ? band
                : new Band(band.Low, band.High, 1 / lift, 1 / lift) { Weight = band.Weight * lift, Tolerance = band.Tolerance / lift }));
            yield return lowered with
            {
                Notes = lowered.Notes.Add("The passband ripples below 0 dB, not around it: that meets the spec with fewer taps."),
            };
        }

        for (int eased = 8; eased <= 512 && goal.Bands.Any(band => band.Tolerance is null); eased *= 8)
        {
            Draft draft = WithoutPeak(
                target, phase, goal.Select(band => band.Tolerance is null ? band with { Weight = band.Weight / eased } : band));
            yield return draft with
            {
                Notes = draft.Notes.Add($"Bands with no tolerance count {eased} times less, so that the others meet theirs."),
            };
        }
    }

    private static Draft WithoutPeak(Target target, LinearPhase phase, Goal goal)
    {
        Minimax free = Minimax.Of(goal, phase);
        if (!HasPeak(goal, phase, free))
        {
            return Describe(target, phase, goal, free.Rescued(goal, phase));
        }

        // The limit is set by the passband's top, which usually, but not always, includes a ripple.
        double level = Math.Max(free.Exchange.Best.Level, Exchange.Floor * goal.Scale);
        double top = goal.Bands.Where(band => !band.IsStop).Max(band => Goal.Size(band) + Math.Min(level, 1) / band.Weight);
        Minimax Held(double gain) =>
            Minimax.Measure(goal.Guarded(PeakLimit * gain), phase, free.Exchange.Phase, level);
        Minimax held = Held(top);
        held = HasPeak(goal, phase, held) ? Held(Top(goal, phase, held.Half) is var low && low < goal.HighestGain ? low : goal.HighestGain) : held;
        Draft draft = Describe(target, phase, goal, held);
        return draft with
        {
            Notes = draft.Notes.Add("The gain between the bands is held down: left free, it would rise above the passband."),
        };
    }

    /// <summary>The highest passband gain.</summary>
    private static double Top(Goal goal, LinearPhase phase, double[] half) =>
        HighestGain(goal.Where(band => !band.IsStop), phase, half);

    private static bool HasPeak(Goal goal, LinearPhase phase, Minimax minimax) =>
        goal.HighestGain > 0 && !(HighestGain(goal.Guarded(1).Where(Goal.IsGuard), phase, minimax.Half)
            <= Decibels.ToGain(0.95 * Judge.PeakLimitDb) * Math.Min(Top(goal, phase, minimax.Half), 2 * goal.HighestGain));

    private static double HighestGain(Goal over, LinearPhase phase, double[] half) =>
        ErrorCurve.Largest(ErrorCurve.Of(over.Select(band => new Band(band.Low, band.High, 0, 0)), phase, half).Extrema());

    private static Draft Describe(Target target, LinearPhase phase, Goal goal, Minimax minimax)
    {
        // The certificate speaks in the target's weights, in which the loosest band has a weight of 1.
        double unit = target.Bands.Max(band => band.Tolerance) ?? 1;
        var proof = new Certificate(
            minimax.Error * unit, minimax.LowerBound * unit, minimax.Exchange.Steps.Length,
            [.. minimax.Alternations.Select(point => target.ToHz(point.Omega))]);
        var draft = new Draft(phase, minimax.Half, goal) { Minimax = minimax, Certificate = proof };
        int used = minimax.Exchange.Phase.Length;
        string padded = used < phase.Length ? $" It is a filter of {used} taps, padded with zeros to {phase.Length}." : "";
        return proof.IsCertified
            ? draft with
            {
                Notes =
                [
                    $"Certified by {proof.AlternationsHz.Length} alternations: the floating-point error, {proof.Error:G5}, "
                    + $"is within {Math.Max(proof.Gap * 100, 1e-4):0.####}% of the least possible.{padded}",
                ],
            }
            : draft with
            {
                Warnings =
                [
                    minimax.IsAtFloor
                        ? $"The design is not certified as the best: its error, {proof.Error:G2}, is already at the limit of "
                        + $"double precision.{padded} Fewer taps would do."
                        : $"The design is not certified as the best: its error is {proof.Error:G5}, and the least possible may be "
                        + $"as low as {proof.LowerBound:G5}.{padded} Narrow the widest gap between the bands, or use fewer taps.",
                ],
            };
    }
}
