using NanoFilter.Design.Approximation;

namespace NanoFilter.Design.Quantization;

/// <summary>
/// The integers with the least weighted error, for an equiripple stage with a size and no tolerances.
/// </summary>
internal static class LeastError
{
    // An error this near the floating-point one is not worth a search, or not a thorough one.
    private const double NearlyIdeal = 1.002;
    private const double NearIdeal = 1.02;

    // Each round aims at an error this share of the way from the floating-point error to the best so far. The nearer
    // the aim is to what can be reached, the better the lattice models the problem.
    private static readonly (double Aim, double Effort)[] Rounds =
    [
        (0.5, TapSearcher.Quick),
        (0.8, TapSearcher.Quick),
        (0.6, TapSearcher.Quick),
        (0.8, TapSearcher.Thorough),
        (1, TapSearcher.Thorough),
    ];

    public static FirAttempt Of(TapSearcher searcher, FirDraft draft)
    {
        double ErrorOf(double[] half) => ErrorCurve.Largest(ErrorCurve.Of(draft.Goal, draft.Phase, half).Extrema());

        TapFormat format = TapRounding.Fitting(searcher.Target.Spec, draft.Half);
        int[] rounded = searcher.Round(draft).Half;
        var best = new FoundTaps(format, rounded, ErrorOf(format.Values(rounded)));
        List<FoundTaps> records = [best];
        double floor = ErrorOf(draft.Half);
        int rounds = draft.Half.Length > TapSearch.MostLatticeTerms ? 2 : Rounds.Length;
        foreach ((double aim, double effort) in Rounds.Take(rounds).TakeWhile(_ => best.Error > floor * NearlyIdeal))
        {
            FoundTaps found = searcher.Run(
                draft,
                searcher.AimAt(draft, double.Lerp(floor, best.Error, aim)),
                best.Error < floor * NearIdeal ? TapSearcher.Quick : effort,
                floor * NearlyIdeal
            );
            if (found.Error < best.Error)
            {
                records.Insert(0, best = found);
            }
        }

        if (searcher.Target.Spec.DcGain is null && ExactDc.Wanted(draft) is { } gain && best.Error > 0)
        {
            TapGoal pinned = searcher.AimAt(draft, best.Error) with { DcGain = gain };
            FoundTaps exact = searcher.Run(draft, pinned, TapSearcher.Quick, best.Error);
            records.InsertRange(0, exact.Error <= best.Error ? [exact] : []);
        }

        // The search can only guess at the passband's top, so its best may still have a peak.
        return FirAttempt.FirstMet(records.Select(found => searcher.Judged(draft, found)));
    }
}
