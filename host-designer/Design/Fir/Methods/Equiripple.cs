using NanoFilter.Design.Fir.Remez;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The Parks-McClellan method.</summary>
internal static class Equiripple
{
    // A share of the tolerances so small that more taps are of no use.
    private const double Ample = 1e-3;

    // A share of the tolerances that leaves the integers some room.
    private const double Roomy = 0.95;
    private const double MostEasing = 1e6;

    // With only a size, an error under this share of the gain is beyond 16-bit taps.
    private const double Unseen = 1e-6;

    // With only a size, narrowing the transitions may raise the error by this factor.
    private const double NarrowingPrice = 1.5;

    private static readonly double[] GapWeights = [1e-5, 1e-4, 1e-3, 1e-2, 1e-1];

    public static FirMethod Method { get; } =
        new(DesignMethod.Equiripple, "The shortest linear-phase FIR: its largest error is the least possible.", Drafts)
        {
            Aliases = ["remez", "parksmcclellan"],
            TakesCutoff = false,

            // Padded with zeros, an optimum is a candidate at the next length too, so one miss settles it.
            Patience = 1,
            Excess = 1,
        };

    /// <summary>Designs of one length: the plain one first, then those that use what else the spec allows.</summary>
    public static IEnumerable<FirDraft> Drafts(Target target, LinearPhase phase)
    {
        // Under ripple_db the passband may lie to one side of a held gain. Otherwise it lies about it.
        AmplitudeGoal goal = AmplitudeGoal.Of(target),
            aim = target.Spec is { DcGain: { } held, RippleDb: null } ? HeldDc.Weighted(goal, phase, held) : goal;
        if (!target.HasTolerances)
        {
            if (!target.LimitsPeak)
            {
                yield return Certify(target, phase, goal, MinimaxTaps.Of(aim, phase).Rescued(aim, phase));
            }

            yield return WithoutPeak(target, phase, aim) with { Goal = goal };

            // Where a limit on the gaps upsets the exchange, a weight on them does not.
            foreach (double share in GapWeights)
            {
                yield return Certify(target, phase, goal, MinimaxTaps.Of(aim.WithGapWeight(share), phase))
                    .WithNote("The gaps between the bands have a small weight, to prevent a peak.");
            }

            yield break;
        }

        FirDraft plain = WithoutPeak(target, phase, goal);
        yield return plain;
        if (PassbandShift.Lowest(target, goal) is { } gain && plain.Minimax!.Error * gain < 1)
        {
            // A held gain at 0 Hz that lies in a trough of the ripple leaves the passband only the room above it.
            bool rises = target.Spec.DcGain > phase.Unfold(plain.Half).Sum();
            if (!rises || plain.Minimax.Error < 1)
            {
                yield return WithoutPeak(target, phase, PassbandShift.Apply(goal, rises ? 1 / (2 - 1 / gain) : gain))
                    .WithNote($"The passband ripples {(rises ? "above" : "below")} {Level(target)}, not around it"
                        + (rises ? "." : ": that meets the spec with fewer taps."));
            }
        }

        if (aim != goal && plain.Minimax!.Error < 1)
        {
            yield return WithoutPeak(target, phase, aim) with { Goal = goal };
        }

        if (Eased(target, phase, aim) is { } eased)
        {
            yield return eased;
        }
    }

    /// <summary>The best design that has no gain between the bands over the limit for a spec.</summary>
    public static FirDraft WithoutPeak(Target target, LinearPhase phase, AmplitudeGoal goal)
    {
        MinimaxTaps free = MinimaxTaps.Of(goal, phase);
        if (!GapPeaks.Has(goal, phase, free.Half))
        {
            return Certify(target, phase, goal, free.Rescued(goal, phase));
        }

        double unseen = Unseen * goal.Bands.Min(band => band.Weight) * goal.HighestGain;
        (double roomy, double ample) = target.HasTolerances
            ? (Roomy, Ample)
            : (Math.Max(NarrowingPrice * free.Exchange.Best.Level, unseen), unseen);

        // Narrowing the wider transitions gives a tamer response and smaller taps, but may take more of them.
        MinimaxTaps held = free;
        if (GapPeaks.Narrowed(goal) is { } narrowed)
        {
            held = MinimaxTaps.Of(narrowed, phase).After(free);
            if (held.Error <= roomy && !GapPeaks.Has(goal, phase, held.Half))
            {
                return Certify(target, phase, goal, held)
                    .WithNote("The wider transitions are narrowed: as given, they would peak above the passband.");
            }
        }

        // Where the free design did not need all the taps, this one takes only as many more as it needs.
        for (int terms = free.Exchange.Phase.Terms; ; terms = Math.Min(phase.Terms, terms * 3 / 2 + 1))
        {
            held = Held(goal, phase, phase.WithTerms(terms), free.Exchange.Best.Level).After(held);
            if (terms == phase.Terms || held.Error < ample)
            {
                return Certify(target, phase, goal, held)
                    .WithNote("The gain between the bands is held down: left free, it would rise above the passband.");
            }
        }
    }

    private static string Level(Target target) => target.Spec.DcGain is null or 1 ? "0 dB" : "its gain at 0 Hz";

    /// <summary>Bands with no tolerance give way to the others, short of an error as large as half the gain.</summary>
    private static FirDraft? Eased(Target target, LinearPhase phase, AmplitudeGoal goal)
    {
        FirDraft By(double factor) =>
            WithoutPeak(
                    target,
                    phase,
                    goal.Select(band => band.Tolerance is null ? band with { Weight = band.Weight / factor } : band)
                )
                .WithNote($"Bands with no tolerance count {factor:G3} times less, so that the others meet theirs.");

        double lightest = goal.Bands.Where(band => band.Tolerance is null).Min(band => (double?)band.Weight) ?? 0;
        double low = 1,
            high = Math.Min(MostEasing, goal.HighestGain / 2 * lightest);
        if (high <= low)
        {
            return null;
        }

        // They give way no further than they must.
        FirDraft best = By(high);
        while (best.Minimax!.Error <= 1 && high > 1.5 * low)
        {
            double middle = Math.Sqrt(low * high);
            FirDraft draft = By(middle);
            double work = best.Work + draft.Work;
            (low, high, best) = draft.Minimax!.Error <= Roomy ? (low, middle, draft) : (middle, high, best);
            best = best with { Work = work };
        }

        return best;
    }

    /// <summary>The limit follows the passband's top, which usually, but not always, includes a ripple.</summary>
    private static MinimaxTaps Held(AmplitudeGoal goal, LinearPhase phase, LinearPhase used, double level)
    {
        MinimaxTaps Under(double top) =>
            MinimaxTaps.Of(
                goal.Guarded(GapPeaks.Allowed(top)), phase, used, Math.Max(level, ExchangeRun.Floor * goal.Scale)
            );

        MinimaxTaps held = Under(GapPeaks.ExpectedTop(goal, Math.Min(level, 1)));
        level = held.Exchange.Best.GuardLevel;
        return GapPeaks.Has(goal, phase, held.Half) || held.Error > 1.1 * level
            ? Under(Math.Min(GapPeaks.PassbandTop(goal, phase, held.Half), goal.HighestGain)).After(held)
            : held;
    }

    private static FirDraft Certify(Target target, LinearPhase phase, AmplitudeGoal goal, MinimaxTaps minimax)
    {
        double unit = target.LoosestTolerance;
        var proof = new Certificate(
            minimax.Error * unit,
            minimax.LowerBound * unit,
            minimax.Exchange.Steps.Length,
            [.. minimax.Alternations.Select(point => target.ToHz(point.Omega))]
        );
        int used = minimax.Exchange.Phase.Length;
        string padded = used < phase.Length ? $" It is a filter of {FirStage.TapsText(used)}, padded with zeros." : "";
        return new FirDraft(phase, minimax.Half, goal)
        {
            IsEquiripple = true,
            Work = minimax.Work,
            Minimax = minimax,
            Certificate = proof,
            Notes = proof.IsCertified ? [Claim(proof) + padded] : [],
            Warnings = proof.IsCertified ? [] : [Doubt(proof, minimax.IsAtFloor, padded)],
        };
    }

    private static string Claim(Certificate proof) =>
        proof.Error == 0
            ? "The floating-point taps have no error."
            : $"Certified by {proof.AlternationsHz.Length} alternations: the floating-point error, {proof.Error:G5}, "
                + $"is within {Math.Max(proof.Gap * 100, 1e-4):0.####}% of the least possible.";

    private static string Doubt(Certificate proof, bool isAtFloor, string padded)
    {
        const string Opening = "the design is not certified as the best: its error";
        string bound =
            proof.LowerBound > 0
                ? $"may be up to {proof.Gap * 100:G2}% over the least possible"
                : "does not alternate often enough";
        return isAtFloor || padded.Length > 0
            ? $"{Opening}, {proof.Error:G2}, is near the limit of double precision.{padded} Fewer taps would do."
            : $"{Opening}, {proof.Error:G5}, {bound}. The best may need more digits than a double has. "
                + "Narrow the widest gap between the bands, or use fewer taps.";
    }
}
