using NanoFilter.Design.Approximation;

namespace NanoFilter.Design.Quantization;

/// <summary>
/// What to report of a spec out of reach: the loose bands met, and the tight ones as nearly as can be.
/// </summary>
/// <remarks>
/// A search that spreads a hopeless miss evenly would give up the passband, and report nothing of use.
/// </remarks>
internal static class NearestMiss
{
    // A miss by less than this is reported as it is.
    private const double NarrowMissRatio = 1.1;

    public static FirAttempt From(TapSearcher searcher, FirAttempt missed)
    {
        bool isLong = missed.Draft.Half.Length > TapSearch.MostLatticeTerms;
        if (missed.ErrorRatio < NarrowMissRatio || !searcher.Target.HasTolerances)
        {
            return missed;
        }

        FirDraft draft = missed.Draft;
        AmplitudeGoal Loosened(double tolerance) =>
            missed.Draft.Goal.Select(band => band with { Weight = Math.Min(band.Weight, 1 / tolerance) });

        // What can be reached lies between the error of rounding and the most that a search might gain on it.
        (double mostGain, int halvings) = isLong ? (10, 2) : (100, 7);
        FirAttempt best = searcher.Rounded(draft);
        if (isLong && searcher.IsSpent)
        {
            return best;
        }

        double tightest = searcher.Target.Bands.Min(band => band.Tolerance)!.Value;
        double high = best.Verdict.Bands.Where(read => read.Band.Tolerance == tightest).Max(read => read.Error.Value);
        double low = Math.Max(tightest, high / mostGain);
        if (draft.Minimax is not null && low > tightest)
        {
            draft = MinimaxDraft.WithoutPeak(searcher.Target, draft.Phase, Loosened(low));
        }

        for (; halvings > 0 && high > low; halvings--)
        {
            double middle = Math.Sqrt(low * high);
            TapGoal aim = searcher.Aim(draft, Loosened(middle));
            FoundTaps found = searcher.Run(draft, aim, TapSearcher.Quick, goodEnough: 1);
            (low, high, best) = found.Error <= 1 ? (low, middle, searcher.Judged(draft, found)) : (middle, high, best);
        }

        return best;
    }
}
