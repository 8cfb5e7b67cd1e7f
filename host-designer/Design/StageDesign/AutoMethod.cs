using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.StageDesign;

/// <summary>Chooses the cheapest stage that meets a target, without designing those that cannot win.</summary>
internal static class AutoMethod
{
    // In the units of WorkMeter. The length searches and the iterative fit have bounds of their own.
    private const double FamilyWork = 1.2;

    // Integers for a longer FIR are not worth finding only to show that it is too slow.
    private const int MostTapsShown = 256;

    /// <summary>The stage for a target, by the best of the methods that can take it.</summary>
    public static Stage Choose(Target target, Method[] methods, DesignOptions options) =>
        target.Spec.IsTimed ? InTime(target, methods, options)
        : methods.Length > 1 && target.HasTolerances ? Cheapest(target, methods, options)
        : methods[0].Run(target, options);

    private static Stage Cheapest(Target target, Method[] methods, DesignOptions options)
    {
        // No FIR is shorter than that of the first FIR method, the equiripple.
        Method[] contenders = [.. methods.Where(one => !one.IsFir || one == methods.First(other => other.IsFir))];
        Stage? best = null;
        NanoFilterException? failure = null;
        foreach ((Method method, double leastCost) in Ranking.ByLeastCost(target, contenders, options))
        {
            double ceiling = best is null ? double.PositiveInfinity : options.Cost(best);
            if (
                leastCost > ceiling
                || !method.MayWin(target, best)
                || (options.IsPreview && method.IsSlow && best is not null)
            )
            {
                continue;
            }

            try
            {
                using var _ = SearchScope.Work.Allow(method.IsFir || method.IsSlow ? double.MaxValue : FamilyWork);

                // A ceiling tells a search that nobody will read why it failed.
                bool isRead = method.ComesClosest || !contenders.Any(other => other.ComesClosest);
                ceiling = isRead ? ceiling : Math.Min(ceiling, double.MaxValue);
                Stage stage = method.Run(target, options with { CostCeiling = ceiling });
                best = Ranking.Better(target, best, stage, options);
            }
            catch (NanoFilterException error)
            {
                failure = method.ComesClosest ? error : failure ?? error;
            }
        }

        return best ?? throw failure!;
    }

    private static Stage InTime(Target target, Method[] methods, DesignOptions options)
    {
        Method[] searched = Methods.InTime(target, methods);
        if (TimedChoice.Best(target, searched, options) is { } best)
        {
            return best;
        }

        if (double.IsFinite(options.CostCeiling))
        {
            throw new RequirementException("The limits in time are not met.", "");
        }

        // If the gains are out of reach too, this says so.
        Stage plain = Choose(target.WithoutTime(), methods, options with { Ideal = true });
        if (plain.Match(fir => fir.Length <= MostTapsShown, iir => true, other => true) || Judge.Of(target, plain).Met)
        {
            plain = Choose(target.WithoutTime(), methods, options);
        }

        return Judge.Of(target, plain).Met ? plain : TimeShortfall.Resolve(target, plain, searched, options);
    }
}
