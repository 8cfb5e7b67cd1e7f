using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The Parks-McClellan method.</summary>
internal static class Equiripple
{
    private const double MaxRelaxation = 1e6;

    private static readonly double[] GapWeights = [1e-5, 1e-4, 1e-3, 1e-2, 1e-1];

    public static FirMethod Method { get; } =
        new(DesignMethod.Equiripple, "The shortest linear-phase FIR: its largest error is the least possible.", Drafts)
        {
            Aliases = ["remez", "parksmcclellan"],
            TakesCutoff = false,
            ShapesStep = true,

            // Padded with zeros, an optimum is a candidate at the next length too, so one miss settles it.
            MaxMissesInARow = 1,
            RelativeLength = 1,
        };

    /// <summary>Designs of one length: the plain one first, then those that use what else the spec allows.</summary>
    public static IEnumerable<FirDraft> Drafts(Target target, LinearPhase phase)
    {
        // Under ripple_db the passband may lie to one side of dc_gain. Under a linear tolerance it is centred on it.
        AmplitudeGoal goal = AmplitudeGoal.Of(target),
            aim = target.Spec is { DcGain: { } held, RippleDb: null } ? DcConstraint.Weighted(goal, phase, held) : goal;
        if (!target.HasTolerances)
        {
            if (!target.LimitsPeak)
            {
                var stabilized = MinimaxTaps.Of(aim, phase).Stabilized(aim, phase);
                yield return MinimaxDraft.Certify(target, phase, goal, stabilized);
            }

            yield return MinimaxDraft.WithoutPeak(target, phase, aim) with { Goal = goal };

            // Where a limit on the gaps upsets the exchange, a weight on them does not.
            foreach (double share in GapWeights)
            {
                yield return MinimaxDraft.Certify(target, phase, goal, MinimaxTaps.Of(aim.WithGapWeight(share), phase))
                    .WithNote(GapPeaks.WeightNote);
            }

            yield break;
        }

        FirDraft plain = MinimaxDraft.WithoutPeak(target, phase, goal);
        yield return plain;
        if (PassbandShift.Lowest(target, goal) is { } gain && plain.Minimax!.Error * gain < 1)
        {
            // A held gain at 0 Hz that lies in a trough of the ripple leaves the passband only the room above it.
            bool rises = target.Spec.DcGain > phase.Unfold(plain.Half).Sum();
            if (!rises || plain.Minimax.Error < 1)
            {
                var shifted = PassbandShift.Apply(goal, rises ? 1 / (2 - 1 / gain) : gain);
                yield return MinimaxDraft.WithoutPeak(target, phase, shifted)
                    .WithNote($"The passband ripples {(rises ? "above" : "below")} {Level(target)}, not around it"
                        + (rises ? "." : ": that meets the spec with fewer taps."));
            }
        }

        if (aim != goal && plain.Minimax!.Error < 1)
        {
            yield return MinimaxDraft.WithoutPeak(target, phase, aim) with { Goal = goal };
        }

        if (WithOpenBandsRelaxed(target, phase, aim) is { } relaxed)
        {
            yield return relaxed;
        }
    }

    private static string Level(Target target) => target.Spec.DcGain is null or 1 ? "0 dB" : "its gain at 0 Hz";

    /// <summary>
    /// Lowers the weights of the bands that have no tolerance until the others meet theirs. Their error stays under
    /// half the gain.
    /// </summary>
    private static FirDraft? WithOpenBandsRelaxed(Target target, LinearPhase phase, AmplitudeGoal goal)
    {
        FirDraft By(double factor) =>
            MinimaxDraft.WithoutPeak(
                    target,
                    phase,
                    goal.Select(band => band.Tolerance is null ? band with { Weight = band.Weight / factor } : band)
                )
                .WithNote($"Bands with no tolerance count {factor:G3} times less, so that the others meet theirs.");

        double lightest = goal.Bands.Where(band => band.Tolerance is null).Min(band => (double?)band.Weight) ?? 0;
        double low = 1,
            high = Math.Min(MaxRelaxation, goal.HighestGain / 2 * lightest);
        if (high <= low)
        {
            return null;
        }

        // Bisects for the least relaxation that is enough.
        FirDraft best = By(high);
        while (best.Minimax!.Error <= 1 && high > 1.5 * low)
        {
            double middle = Math.Sqrt(low * high);
            FirDraft draft = By(middle);
            double work = best.Work + draft.Work;
            bool meets = draft.Minimax!.Error <= MinimaxDraft.RatioWithRoundingRoom;
            (low, high, best) = meets ? (low, middle, draft) : (middle, high, best);
            best = best with { Work = work };
        }

        return best;
    }
}
