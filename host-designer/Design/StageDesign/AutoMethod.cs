using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.StageDesign;

/// <summary>Chooses the cheapest stage that meets a target, without designing those that cannot win.</summary>
internal static class AutoMethod
{
    // In the units of WorkMeter. The length searches and the iterative fit have bounds of their own.
    private const double WorkPerIirFamily = 1.2;

    // When a FIR misses its limits in time, the message quotes its integers only up to this length.
    private const int MaxTapsShown = 256;

    /// <summary>The stage for a target, by the best of the methods that can take it.</summary>
    public static Stage Choose(Target target, Method[] methods, DesignOptions options) =>
        target.Spec.IsTimed ? InTime(target, methods, options)
        : methods.Length > 1 && target.HasTolerances ? Cheapest(target, methods, options)
        : methods[0].Run(target, options);

    private static Stage Cheapest(Target target, Method[] methods, DesignOptions options)
    {
        // Of the FIR methods only the first, equiripple, competes: no other is shorter.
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
                using var _ = SearchScope.Work.Allow(
                    method.IsFir || method.IsSlow ? double.MaxValue : WorkPerIirFamily
                );

                // A finite ceiling, even a huge one, tells a method to skip the work of explaining a failure.
                bool isReported = method.ComesClosest || !contenders.Any(other => other.ComesClosest);
                ceiling = isReported ? ceiling : Math.Min(ceiling, double.MaxValue);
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

        // If the limits on the gain are out of reach too, this throws and reports those.
        Stage plain = Choose(target.WithoutTime(), methods, options with { Ideal = true });
        if (plain.Match(fir => fir.Length <= MaxTapsShown, iir => true, other => true) || Judge.Of(target, plain).Met)
        {
            plain = Choose(target.WithoutTime(), methods, options);
        }

        return Judge.Of(target, plain).Met ? plain : TimeShortfall.Resolve(target, plain, searched, options);
    }
}
