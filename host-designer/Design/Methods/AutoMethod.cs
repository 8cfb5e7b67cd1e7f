using System.Collections.Immutable;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design;

/// <summary>Chooses the cheapest stage that meets a target, without designing those that cannot win.</summary>
internal static class AutoMethod
{
    // In the units of WorkMeter. The length searches and the iterative fit have bounds of their own.
    private const double FamilyWork = 1.2;

    // Integers for a longer FIR are not worth finding only to show that it is too slow.
    private const int MostTapsShown = 256;

    private const double FarWorse = 1.5;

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
        foreach ((Method method, double leastCost) in ByLeastCost(target, contenders, options))
        {
            double ceiling = best is null ? double.PositiveInfinity : options.Cost(best);
            if (
                leastCost > ceiling
                || !method.MayWin(target, best)
                || (options.IsHasty && method.IsSlow && best is not null)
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
                best = Better(target, best, stage, options);
            }
            catch (NanoFilterException error)
            {
                failure = method.ComesClosest ? error : failure ?? error;
            }
        }

        return best ?? throw failure!;
    }

    /// <summary>What a stage of this many taps or poles costs, before its coefficients are known.</summary>
    public static double CostOfSize(bool isFir, int size, DesignOptions options) =>
        options.Cost(
            isFir
                ? new FirStage { Ideal = SymmetricRamp(Math.Min(size, Limits.MaxTaps)) }
                : new IirStage
                {
                    Ideal =
                    [
                        .. Enumerable.Repeat(new Biquad(1, 2, 1, -1, 0.5), (Math.Min(size, Limits.MaxOrder) + 1) / 2),
                    ],
                }
        );

    /// <summary>The methods in the order to try them, each with the least that its stage might cost.</summary>
    public static IEnumerable<(Method Method, double LeastCost)> ByLeastCost(
        Target target,
        Method[] methods,
        DesignOptions options
    ) =>
        methods
            .Select(method => (Method: method, Size: target.Spec.Taps ?? target.Spec.Order ?? method.LeastSize(target)))
            .Select(entry => (entry.Method, entry.Size, Cost: CostOfSize(entry.Method.IsFir, entry.Size, options)))
            .OrderBy(entry => entry.Method.IsSlow)
            .ThenBy(entry => entry.Cost)
            .ThenBy(entry => entry.Size)
            .Select(entry => (entry.Method, entry.Cost));

    /// <summary>
    /// The cheaper; then the one that is far better in the bands that have no tolerance; then the one with narrower
    /// coefficients, a lower order, or less overshoot.
    /// </summary>
    public static Stage Better(Target target, Stage? first, Stage second, DesignOptions options)
    {
        (double Cost, int Bits, int Order) Rank(Stage stage) =>
            stage.Match(
                fir => (options.Cost(fir), 0, 0),
                iir => (options.Cost(iir), iir.Bits, iir.Order),
                _ => default
            );
        double Overshoot(Stage stage) => new TimeChecks(target, stage)[TimeFigure.Overshoot];
        double OpenError(Stage stage) =>
            target
                .Bands.Where(band => band.Tolerance is null)
                .Max(band => (double?)Judge.Read(target, Response.Of(stage), band).Error.Value) ?? 0;
        return first is null ? second
            : Rank(first).Cost == Rank(second).Cost && OpenError(first) > FarWorse * OpenError(second) ? second
            : Rank(first).Cost == Rank(second).Cost && OpenError(second) > FarWorse * OpenError(first) ? first
            : Rank(second).CompareTo(Rank(first)) switch
            {
                < 0 => second,
                0 when target.Type.Shape is { PassesDc: true } && Overshoot(second) < Overshoot(first) => second,
                _ => first,
            };
    }

    /// <summary>Taps that fold, and that have no runs, which would be priced as a running sum.</summary>
    private static ImmutableArray<double> SymmetricRamp(int length) =>
        [.. Enumerable.Range(0, length).Select(i => 1.0 + Math.Min(i, length - 1 - i))];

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
