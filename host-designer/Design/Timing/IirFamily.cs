using NanoFilter.Design.Cascades;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Timing;

/// <summary>
/// The filters of one method and order that meet the limits on the gain. They differ in how they spend the margin that
/// the order leaves.
/// </summary>
/// <param name="Poles">The order.</param>
/// <param name="Dimensions">How many parameters select a member.</param>
/// <param name="Member">The digital filter for a set of parameters, each from 0 to 1.</param>
internal sealed record IirFamily(int Poles, int Dimensions, Func<double[], PoleZeroSet> Member)
{
    // Higher orders are given up after so many in a row have each gained less than this share.
    private const int MaxIdleOrders = 3;
    private const double WorthwhileShare = 0.01;

    private static readonly int[] GridSides = [17, 7, 5];

    /// <summary>The best member of each family in turn, while they are cheap enough and still improve.</summary>
    public static IEnumerable<TimedCandidate> TimedCandidates(
        Target target,
        string method,
        IEnumerable<IirFamily> byOrder,
        DesignOptions options
    )
    {
        (double best, int idle) = (double.MaxValue, 0);
        foreach (IirFamily family in byOrder)
        {
            if (
                idle == MaxIdleOrders
                || SearchScope.IsOutOfWork
                || Ranking.CostOfSize(isFir: false, family.Poles, options) > options.CostCeiling
            )
            {
                yield break;
            }

            SearchScope.Trying(SearchPhase.FloatingPoint, family.Poles);
            PoleZeroObjective objective = family.Search(target);
            if (objective.ToCandidate(method, options) is { } candidate)
            {
                yield return candidate;
            }

            (best, idle) = objective.Best < best - WorthwhileShare ? (objective.Best, 0) : (best, idle + 1);
        }
    }

    /// <summary>A grid search, then CMA-ES from its best point.</summary>
    public PoleZeroObjective Search(Target target)
    {
        var objective = new PoleZeroObjective(target, Poles);
        int side = GridSides[Dimensions - 1];

        // The cosine folds every number into range, and looks most closely at the ends, where the best often lies.
        double Score(double[] turns) =>
            objective.Score(Member(Array.ConvertAll(turns, turn => (1 - double.CosPi(turn)) / 2)));
        double[] Point(int index) =>
            [.. Enumerable.Range(0, Dimensions).Select(k => (index / (int)Math.Pow(side, k) % side + 0.5) / side)];
        int gridSize = (int)Math.Pow(side, Dimensions);
        double[] start = Enumerable.Range(0, gridSize).Checkpointed().Select(Point).MinBy(Score)!;
        new CmaEs(Score, start, stepSize: 0.6 / side).Run(evaluations: 70 * Dimensions, objective.TargetScore);
        return objective;
    }
}
