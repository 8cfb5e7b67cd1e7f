using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>Chooses the cheapest stage that meets a target, without designing those that cannot win.</summary>
internal static class AutoMethod
{
    // Past this order a fit takes tens of seconds, too long for a step that was not asked for.
    private const int HighestOrderRefitted = 16;

    public static Stage Cheapest(Target target, Method[] methods, DesignOptions options)
    {
        Stage? best = null;
        NanoFilterException? failure = null;
        foreach ((Method method, double leastCost) in Contenders(target, methods, options))
        {
            double ceiling = best is null ? double.PositiveInfinity : options.Cost(best);
            if (leastCost > ceiling || (method.Id == DesignMethod.Iterative && !MayBeatElliptic(target, best)))
            {
                continue;
            }

            try
            {
                Stage stage = method.Design(target, options with { CostCeiling = ceiling });
                best = best is null || Rank(stage, options).CompareTo(Rank(best, options)) < 0 ? stage : best;
            }
            catch (NanoFilterException error)
            {
                // If nothing meets the spec, the elliptic has come closest.
                failure = method.Id == DesignMethod.Elliptic ? error : failure ?? error;
            }
        }

        return best ?? throw failure!;
    }

    /// <summary>What a stage of this many taps or poles costs, before its coefficients are known.</summary>
    public static double CostOfSize(bool isFir, int size, DesignOptions options) =>
        options.Cost(
            isFir
                ? new FirStage { Ideal = [.. Enumerable.Repeat(0.5, Math.Min(size, Limits.MaxTaps))] }
                : new IirStage
                {
                    Ideal =
                    [
                        .. Enumerable.Repeat(new Biquad(1, 2, 1, -1, 0.5), (Math.Min(size, Limits.MaxOrder) + 1) / 2),
                    ],
                }
        );

    /// <summary>An elliptic filter makes both transitions as steep as the narrower one. A free fit need not.</summary>
    private static bool MayBeatElliptic(Target target, Stage? best)
    {
        if (!target.Spec.HasTwoEdges)
        {
            return !target.Spec.IsSelective;
        }

        double[] widths = [.. target.Gaps.Select(gap => Math.Log(Math.Tan(gap.High / 2) / Math.Tan(gap.Low / 2)))];
        return target.Spec.Order is null
            && best is IirStage { Order: > 2 and <= HighestOrderRefitted }
            && widths.Max() > 1.5 * widths.Min();
    }

    // No FIR is shorter than the equiripple one, and a single pole is no better than a first-order elliptic.
    private static IEnumerable<(Method Method, double LeastCost)> Contenders(
        Target target,
        Method[] methods,
        DesignOptions options
    ) =>
        methods
            .Where(method => !method.IsFir || method == methods.First(other => other.IsFir))
            .Where(method => method.Id != DesignMethod.SinglePole)
            .Select(method => (Method: method, Size: target.Spec.Taps ?? target.Spec.Order ?? method.LeastSize(target)))
            .Select(entry => (entry.Method, entry.Size, Cost: CostOfSize(entry.Method.IsFir, entry.Size, options)))
            .OrderBy(entry => entry.Method.Id == DesignMethod.Iterative)
            .ThenBy(entry => entry.Cost)
            .ThenBy(entry => entry.Size)
            .Select(entry => (entry.Method, entry.Cost));

    private static (double Cost, int Bits, int Order) Rank(Stage stage, DesignOptions options) =>
        stage is IirStage iir ? (options.Cost(stage), iir.Bits, iir.Order) : (options.Cost(stage), 0, 0);
}
