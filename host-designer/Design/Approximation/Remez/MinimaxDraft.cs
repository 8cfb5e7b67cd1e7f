using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>Makes a draft of the minimax taps, with its certificate, and with no peak between the bands.</summary>
internal static class MinimaxDraft
{
    // A share of the tolerances that leaves the integers some room.
    public const double Roomy = 0.95;

    // A share of the tolerances so small that more taps are of no use.
    private const double Ample = 1e-3;

    // With only a size, an error under this share of the gain is beyond 16-bit taps.
    private const double Unseen = 1e-6;

    // With only a size, narrowing the transitions may raise the error by this factor.
    private const double NarrowingPrice = 1.5;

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

    public static FirDraft Certify(Target target, LinearPhase phase, AmplitudeGoal goal, MinimaxTaps minimax)
    {
        double unit = target.LoosestTolerance;
        var proof = new Certificate(
            minimax.Error * unit,
            minimax.LowerBound * unit,
            minimax.Exchange.Steps.Length,
            [.. minimax.Alternations.Select(point => target.ToHz(point.Omega))]
        );
        int used = minimax.Exchange.Phase.Length;
        string padded = used < phase.Length ? $" It is a filter of {Wording.Taps(used)}, padded with zeros." : "";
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
