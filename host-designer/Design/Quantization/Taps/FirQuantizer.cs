using NanoFilter.Design.Approximation;

namespace NanoFilter.Design.Quantization;

/// <summary>Gives a floating-point design its integers, at its own length.</summary>
internal static class FirQuantizer
{
    // A quick search that misses by this factor is not followed by a thorough one.
    private const double HopelessRatio = 10;

    // The search of a long filter is slow, and never makes up for rounding that misses by this factor.
    private const double HopelessRounding = 100;

    /// <summary>The best integers at a fixed length, using the most effort that could help.</summary>
    public static FirAttempt Best(TapSearcher searcher, FirAttempt ideal)
    {
        if (!searcher.Target.HasTolerances)
        {
            return ideal.Draft.IsEquiripple
                ? LeastError.Of(searcher, ideal.Draft)
                : FirAttempt.Of(searcher.Target, ideal.Draft, PreservedStopband.Keep(ideal.Stage, searcher.Target));
        }

        FirAttempt found = Meet(searcher, ideal.Draft, TapSearcher.Quick);
        if (found is { Met: false, ErrorRatio: < HopelessRatio })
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
            if (draft.Half.Length > TapSearch.MostLatticeTerms && rounded.ErrorRatio > HopelessRounding)
            {
                yield break;
            }

            FirAttempt centred = searcher.Meet(draft, searcher.Aim(draft), effort);
            yield return centred;
            if (
                draft.IsEquiripple
                && PassbandShift.Lowest(searcher.Target, draft.Goal) is { } gain
                && centred.ErrorRatio * gain * gain < 1
            )
            {
                yield return searcher.Meet(draft, searcher.Aim(draft, PassbandShift.Apply(draft.Goal, gain)), effort);
            }
        }
    }
}
