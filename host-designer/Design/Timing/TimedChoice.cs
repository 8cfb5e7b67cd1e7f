using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Timing;

/// <summary>Chooses among the candidates of all methods, for a target with limits in time.</summary>
internal static class TimedChoice
{
    /// <summary>What a search for the least of a figure may take, in the units of <see cref="WorkMeter"/>.</summary>
    public const double WorkToMinimize = 5.5;

    private const double WorkToMeet = 2.5;

    // A more expensive filter must be quicker by more than this share. Overshoots within so many percent count as
    // equal.
    private const double NearShare = 0.02,
        NearOvershoot = 0.01;

    // A method whose best figure is over this many times the least takes no part in improving on it.
    private const double ContenderRatio = 1.6;

    // The best figure so far, times each of these in turn, is set as a limit for as long as some filter meets it.
    private static readonly double[] LimitFactors = [0.85, 0.96];

    /// <summary>
    /// The cheapest stage that meets everything, or the quickest if that is asked. Null if none is found.
    /// </summary>
    public static Stage? Best(Target target, Method[] methods, DesignOptions options) =>
        target.Spec.Minimize is { } figure ? Quickest(target, figure, methods, options)
        : target.HasTolerances ? Cheapest(target, methods, options)
        : methods.Select(method => First(target, method, options)).FirstOrDefault(stage => stage is not null);

    private static Stage? Cheapest(Target target, Method[] methods, DesignOptions options)
    {
        using var _ = SearchScope.Work.Allow(WorkToMeet);
        Stage? best = null;
        int left = methods.Length;
        foreach ((Method method, double leastCost) in Ranking.ByLeastCost(target, methods, options))
        {
            // A slow method is not run for a tie.
            double ceiling = best is null ? double.PositiveInfinity : options.Cost(best);
            ceiling = method.IsSlow && best is not null ? Math.BitDecrement(ceiling) : ceiling;
            using var share = ShareOf(left--);
            if (leastCost <= ceiling && First(target, method, options with { CostCeiling = ceiling }) is { } stage)
            {
                best = Ranking.Better(target, best, stage, options);
            }
        }

        return best;
    }

    /// <summary>One method's part of the work that is left, so that a long FIR cannot starve those after it.</summary>
    private static WorkMeter.Allowance ShareOf(int methodsLeft) =>
        SearchScope.Work.Allow(SearchScope.Work.Left / Math.Min(methodsLeft, 3));

    private static Stage? First(Target target, Method method, DesignOptions options) =>
        SearchScope.IsOutOfWork
            ? null
            : method
                .TimedCandidates(target, options)
                .Select(candidate => candidate.Finish())
                .FirstOrDefault(stage => stage is not null);

    private static Stage? Quickest(Target target, TimeFigure figure, Method[] methods, DesignOptions options)
    {
        using var _ = SearchScope.Work.Allow(WorkToMinimize);
        List<Entry> candidates = TimedCandidates(target, figure, methods, options);
        while (candidates.Count > 0)
        {
            double least = candidates.Min(entry => entry.Value);
            Entry chosen = candidates
                .Where(entry => entry.Value <= Above(least, figure, 1 + NearShare))
                .MinBy(entry => (options.Cost(entry.Candidate.Design), entry.Value))!;
            SearchScope.Using(chosen.Method.NameFor(target.Type), chosen.Method.IsFir);
            if (chosen.Candidate.Finish() is { } stage)
            {
                // The methods that move every root or tap depend most on where they aim, so they always contend.
                Method[] contenders =
                [
                    .. methods.Where(method =>
                        method.ShapesStep
                        || candidates.Any(one =>
                            one.Method == method && one.Value <= Above(least, figure, ContenderRatio)
                        )
                    ),
                ];
                return target.HasTolerances ? Descend(target, figure, stage, contenders, options) : stage;
            }

            candidates.Remove(chosen);
        }

        return null;
    }

    private static List<Entry> TimedCandidates(
        Target target,
        TimeFigure figure,
        Method[] methods,
        DesignOptions options
    )
    {
        using var _ = SearchScope.Work.Allow(SearchScope.Work.Left / 2);
        List<Entry> candidates = [];
        int left = methods.Length;
        foreach (Method method in methods.OrderBy(method => (method.IsSlow, method.IsFir)))
        {
            using var share = ShareOf(left--);
            candidates.AddRange(
                from candidate in SearchScope.IsOutOfWork ? [] : method.TimedCandidates(target, options)
                select new Entry(method, candidate, new TimeChecks(target, candidate.Design)[figure])
            );
        }

        return candidates;
    }

    /// <summary>
    /// A search under a limit takes another path than one for the least, and may get further. So ever tighter limits
    /// are tried, just as a user would set them.
    /// </summary>
    private static Stage Descend(Target target, TimeFigure figure, Stage best, Method[] methods, DesignOptions options)
    {
        foreach (double share in LimitFactors)
        {
            while (
                new TimeChecks(target, best)[figure] is var reached
                && Above(share * reached, figure, 1) < reached
                && Cheapest(Under(share * reached), methods, options) is { } quicker
            )
            {
                best = quicker;
            }
        }

        return best;

        Target Under(double limit) =>
            target.With(TimeKeys.LimitOn(figure).With(target.Spec with { Minimize = null }, limit));
    }

    private static double Above(double value, TimeFigure figure, double factor) =>
        value + Math.Abs(value) * (factor - 1) + (figure == TimeFigure.Overshoot ? NearOvershoot : 0);

    private sealed record Entry(Method Method, TimedCandidate Candidate, double Value);
}
