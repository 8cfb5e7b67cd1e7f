using NanoFilter.Design.Fir;

namespace NanoFilter.Design.Quantization.Taps;

/// <summary>
/// The integers with the least weighted error, for an equiripple stage with a size and no tolerances.
/// </summary>
internal static class LeastError
{
    // An error this near the floating-point one is not worth a search, or not a thorough one.
    private const double NearlyIdeal = 1.002;
    private const double NearIdeal = 1.02;

    // Integers that add more than this to the error may do better with a lower peak.
    private const double Spoilt = 1.5;

    // Each round aims so far from the floating-point error toward the best so far: the nearer the aim is to what can
    // be reached, the better the lattice fits the problem.
    private static readonly (double Aim, double Effort)[] Rounds =
    [
        (0.5, TapJobs.Quick),
        (0.8, TapJobs.Quick),
        (0.6, TapJobs.Quick),
        (0.8, TapJobs.Thorough),
        (1, TapJobs.Thorough),
    ];

    public static Attempt Of(TapJobs jobs, Attempt ideal)
    {
        Draft draft = ideal.Draft;
        if (!ideal.Verdict.HasPeak || draft.Minimax is null)
        {
            return Search(jobs, draft);
        }

        Attempt? free = TapFormat.For(jobs.Target.Spec, draft.Half).Holds(draft.Half) ? Search(jobs, draft) : null;
        if (free?.Verdict.WeightedError < Spoilt * ideal.Verdict.WeightedError)
        {
            return free;
        }

        Attempt tamed = Search(jobs, Equiripple.Tamed(jobs.Target, draft.Phase));
        return free?.Verdict.WeightedError <= tamed.Verdict.WeightedError ? free : tamed;
    }

    private static Attempt Search(TapJobs jobs, Draft draft)
    {
        double ErrorOf(double[] half) => ErrorCurve.Largest(ErrorCurve.Of(draft.Goal, draft.Phase, half).Extrema());

        TapFormat format = TapRounding.Fitting(jobs.Target.Spec, draft.Half);
        int[] rounded = format.Round(draft.Half);
        var best = new FoundTaps(format, rounded, ErrorOf(format.Values(rounded)));
        double floor = ErrorOf(draft.Half);
        int rounds = draft.Half.Length > TapSearch.MostLatticeTerms ? 2 : Rounds.Length;
        foreach ((double aim, double effort) in Rounds.Take(rounds).TakeWhile(_ => best.Error > floor * NearlyIdeal))
        {
            FoundTaps found = jobs.Run(
                draft,
                jobs.AimAt(draft, double.Lerp(floor, best.Error, aim)),
                best.Error < floor * NearIdeal ? TapJobs.Quick : effort,
                floor * NearlyIdeal
            );
            best = found.Error < best.Error ? found : best;
        }

        if (ExactDc.Wanted(draft) is { } gain && best.Error > 0)
        {
            TapGoal pinned = jobs.AimAt(draft, best.Error) with { DcGain = gain };
            FoundTaps exact = jobs.Run(draft, pinned, TapJobs.Quick, best.Error);
            best = exact.Error <= best.Error ? exact : best;
        }

        return jobs.Judged(draft, best);
    }
}
