using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>Makes a draft of the minimax taps, with its certificate, and with no peak between the bands.</summary>
internal static class MinimaxDraft
{
    // A share of the tolerances that leaves the integers some room.
    public const double RatioWithRoundingRoom = 0.95;

    // A share of the tolerances so small that more taps are of no use.
    private const double NegligibleRatio = 1e-3;

    // With only a size, an error under this share of the gain is beyond 16-bit taps.
    private const double UnrepresentableShare = 1e-6;

    // With only a size, narrowing the transitions may raise the error by this factor.
    private const double MaxNarrowingLoss = 1.5;

    /// <summary>The best design that has no gain between the bands over the limit for a spec.</summary>
    public static FirDraft WithoutPeak(Target target, LinearPhase phase, AmplitudeGoal goal)
    {
        MinimaxTaps free = MinimaxTaps.Of(goal, phase);
        if (!GapPeaks.Has(goal, phase, free.Half))
        {
            return Certify(target, phase, goal, free.Stabilized(goal, phase));
        }

        double unrepresentable = UnrepresentableShare * goal.Bands.Min(band => band.Weight) * goal.HighestGain;
        (double acceptable, double negligible) = target.HasTolerances
            ? (RatioWithRoundingRoom, NegligibleRatio)
            : (Math.Max(MaxNarrowingLoss * free.Exchange.Best.Level, unrepresentable), unrepresentable);

        // Narrowing the wider transitions gives a tamer response and smaller taps, but may take more of them.
        MinimaxTaps bounded = free;
        if (GapPeaks.Narrowed(goal) is { } narrowed)
        {
            bounded = MinimaxTaps.Of(narrowed, phase).After(free);
            if (bounded.Error <= acceptable && !GapPeaks.Has(goal, phase, bounded.Half))
            {
                return Certify(target, phase, goal, bounded)
                    .WithNote("The wider transitions are narrowed: as given, they would peak above the passband.");
            }
        }

        // If the unconstrained design did not need all the taps, the length grows only as far as the bound requires.
        for (int terms = free.Exchange.Phase.Terms; ; terms = Math.Min(phase.Terms, terms * 3 / 2 + 1))
        {
            bounded = WithBoundedGaps(goal, phase, phase.WithTerms(terms), free.Exchange.Best.Level).After(bounded);
            if (terms == phase.Terms || bounded.Error < negligible)
            {
                return Certify(target, phase, goal, bounded)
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
            Notes = proof.IsCertified && padded.Length > 0 ? [padded.Trim()] : [],
            Warnings = proof.IsCertified ? [] : [Warning(proof, minimax.IsAtFloor, padded)],
        };
    }

    /// <summary>
    /// Bounds the gain between the bands by the passband's highest gain. That is first estimated from the error, and
    /// measured if the estimate proves wrong.
    /// </summary>
    private static MinimaxTaps WithBoundedGaps(AmplitudeGoal goal, LinearPhase phase, LinearPhase used, double level)
    {
        MinimaxTaps Under(double top) =>
            MinimaxTaps.Of(
                goal.Guarded(GapPeaks.Allowed(top)), phase, used, Math.Max(level, ExchangeRun.Floor * goal.Scale)
            );

        MinimaxTaps bounded = Under(GapPeaks.ExpectedTop(goal, Math.Min(level, 1)));
        level = bounded.Exchange.Best.GuardLevel;
        return GapPeaks.Has(goal, phase, bounded.Half) || bounded.Error > 1.1 * level
            ? Under(Math.Min(GapPeaks.PassbandTop(goal, phase, bounded.Half), goal.HighestGain)).After(bounded)
            : bounded;
    }

    private static string Warning(Certificate proof, bool isAtFloor, string padded)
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
