using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>A gain at 0 Hz of exactly 1 or 0, so that a steady input comes out unchanged, or not at all.</summary>
internal static class ExactDc
{
    // A quick search that misses by more than this is not followed by a thorough one.
    private const double ThoroughSearchRatio = 1.03;

    /// <summary>The gain that a draft should have exactly, if any. Antisymmetric taps give 0 unasked.</summary>
    public static int? Wanted(FirDraft draft) =>
        draft.Goal.Bands[0] switch
        {
            _ when draft.Phase.IsAntisymmetric => null,
            { Low: 0, GainAtLow: 0 } => 0,
            Band { Low: 0 } band when Math.Abs(band.GainAtLow - 1) <= 1.001 * (band.Tolerance ?? 0) => 1,
            _ => null,
        };

    /// <summary>
    /// The same length with an exact gain if that still meets the spec, or else the attempt as it is.
    /// </summary>
    public static FirAttempt Keep(TapSearcher searcher, FirAttempt met)
    {
        if (searcher.Target.Spec.DcGain is not null || Wanted(met.Draft) is not { } gain)
        {
            return met;
        }

        FirAttempt? exact = Candidates(searcher, met.Draft, gain)
            .Prepend(met)
            .FirstOrDefault(attempt => attempt.Met && attempt.Stage.DcGain == gain);
        return exact is null
            ? met
            : met with
            {
                Verdict = exact.Verdict,
                Stage = met.Stage with
                {
                    Taps = exact.Stage.Taps,
                    Shift = exact.Stage.Shift,
                    Notes = met.Stage.Notes.Add($"The gain at 0 Hz is exactly {gain}."),
                },
            };
    }

    private static IEnumerable<FirAttempt> Candidates(TapSearcher searcher, FirDraft draft, int gain)
    {
        FirAttempt Pinned(FirDraft from, double effort) =>
            searcher.Meet(from, searcher.Aim(from) with { DcGain = gain }, effort);

        if (gain == 1 && draft.IsEquiripple && searcher.Target.Spec.RippleDb is not null)
        {
            // ripple_db leaves the gain free, so the whole response can be scaled to put 0 Hz at 0 dB.
            double scale = 1 / draft.Phase.Unfold(draft.Half).Sum();
            double[] half = [.. draft.Half.Select(tap => tap * scale)];
            AmplitudeGoal goal = PassbandShift.Apply(draft.Goal, scale);
            yield return Pinned(draft with { Half = half, Goal = goal }, TapSearcher.Quick);
        }

        FirAttempt quick = Pinned(draft, TapSearcher.Quick);
        yield return quick;
        if (quick.ErrorRatio < ThoroughSearchRatio && draft.Half.Length <= TapSearch.MostLatticeTerms)
        {
            yield return Pinned(draft, TapSearcher.Thorough);
        }
    }
}
