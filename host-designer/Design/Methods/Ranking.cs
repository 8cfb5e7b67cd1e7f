using System.Collections.Immutable;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>Orders methods by what they might cost, and their stages by what they do cost.</summary>
internal static class Ranking
{
    private const double FarWorse = 1.5;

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
        if (first is null)
        {
            return second;
        }

        (double Cost, int Bits, int Order) Rank(Stage stage) =>
            stage is IirStage iir ? (options.Cost(iir), iir.Bits, iir.Order) : (options.Cost(stage), 0, 0);
        double Overshoot(Stage stage) => new TimeChecks(target, stage)[TimeFigure.Overshoot];
        var (firstRank, secondRank) = (Rank(first), Rank(second));
        if (firstRank.Cost == secondRank.Cost)
        {
            (double firstError, double secondError) = (UnlimitedError(target, first), UnlimitedError(target, second));
            if (firstError > FarWorse * secondError || secondError > FarWorse * firstError)
            {
                return firstError > secondError ? second : first;
            }
        }

        return secondRank.CompareTo(firstRank) switch
        {
            < 0 => second,
            0 when target.Type.Shape is { PassesDc: true } && Overshoot(second) < Overshoot(first) => second,
            _ => first,
        };
    }

    /// <summary>The largest error in the bands that have no tolerance.</summary>
    private static double UnlimitedError(Target target, Stage stage) =>
        target
            .Bands.Where(band => band.Tolerance is null)
            .Max(band => (double?)Judge.Read(target, Response.Of(stage), band).Error.Value) ?? 0;

    /// <summary>
    /// Stand-in taps to price a length by. They are symmetric and all differ, since equal taps would be priced as a
    /// running sum.
    /// </summary>
    private static ImmutableArray<double> SymmetricRamp(int length) =>
        [.. Enumerable.Range(0, length).Select(i => 1.0 + Math.Min(i, length - 1 - i))];
}
