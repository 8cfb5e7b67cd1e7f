using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>One iteration of the exchange.</summary>
/// <param name="Fit">The fit to its reference.</param>
/// <param name="Error">The fit's largest weighted error over the bands.</param>
/// <param name="GuardViolation">By what share of its limit the worst guard is exceeded.</param>
internal sealed record ExchangeStep(LevelledFit Fit, double Error, double GuardViolation);

/// <summary>One run of the Remez exchange.</summary>
/// <remarks>
/// The Parks-McClellan algorithm. As in pm-remez's <c>pm_remez_with_backend</c>, the extrema are not confined to a
/// grid. Here they are located between the points of one.
/// </remarks>
/// <param name="Goal">The goal, with bands that touch moved slightly apart.</param>
/// <param name="Phase">The type and length: shorter than asked if more taps would gain nothing.</param>
/// <param name="Steps">The iterations.</param>
internal sealed record ExchangeRun(AmplitudeGoal Goal, LinearPhase Phase, ImmutableArray<ExchangeStep> Steps)
{
    /// <summary>Errors under this share of the response drown in the rounding of doubles.</summary>
    public const double Floor = 5e-13;

    private const double Converged = 1e-6;
    private const double NegligibleViolation = 1e-3;
    private const int Parts = 4;
    private const int MaxStalls = 4;
    private const double MinEdgeGap = 1e-7;

    // Iterations × terms², which bounds the time of a run that will not converge.
    private const double MaxWork = 2e9;
    private const int MaxIterations = 400;

    /// <summary>The fit with the least error among those that keep to the guards.</summary>
    public LevelledFit Best =>
        Steps.MinBy(step => (Math.Max(step.GuardViolation, NegligibleViolation), step.Error))!.Fit;

    /// <param name="goal">The goal.</param>
    /// <param name="phase">The type and length.</param>
    /// <param name="level">A guess at the error, needed only to weigh guards at the start.</param>
    public static ExchangeRun Run(AmplitudeGoal goal, LinearPhase phase, double level = 1)
    {
        goal = Separated(goal);
        (BandPoint[] reference, int terms) = LejaStart.Choose(goal, phase, level, Floor * goal.Scale);
        if (reference.Length <= terms)
        {
            // The bands are a few single frequencies, which can be met exactly. Any other point completes the set.
            return Run(goal.WithGapWeight(Floor * Floor), phase.WithTerms(Math.Max(terms, 1)));
        }

        phase = phase.WithTerms(terms);
        return new ExchangeRun(goal, phase, [.. Iterate(goal, phase, reference, level)]);
    }

    private static IEnumerable<ExchangeStep> Iterate(
        AmplitudeGoal goal,
        LinearPhase phase,
        BandPoint[] reference,
        double level
    )
    {
        int left = (int)Math.Min(MaxIterations, MaxWork / phase.Terms / phase.Terms);
        double highest = 0,
            least = double.PositiveInfinity;
        for (int stalls = 0; left-- > 0 && stalls < MaxStalls && reference.Length > phase.Terms;)
        {
            var fit = new LevelledFit(goal, phase, reference, level);
            BandPoint[] extrema = fit.Curve.Extrema(RippleGrid.Between(goal, reference, Parts));
            ILookup<bool, BandPoint> guarded = extrema.ToLookup(point => goal.Bands[point.Band].IsGuard);
            double error = ErrorCurve.Largest(guarded[false]),
                atGuards = ErrorCurve.Largest(guarded[true]);
            double violation = atGuards > 0 ? atGuards / fit.GuardLevel - 1 : 0;
            yield return new ExchangeStep(fit, error, violation);

            bool guardsHold = fit.GuardLevel == fit.Level;
            double enough = Math.Max(Floor * goal.Scale / 8, guardsHold ? fit.Level * (1 + Converged) : 0);
            if (!double.IsFinite(error + violation) || (error <= enough && violation <= Converged))
            {
                break;
            }

            // The level rises at every step, until rounding errors take over.
            stalls = !guardsHold || fit.Level > highest || error < least / 2 ? 0 : stalls + 1;
            (highest, least) = guardsHold ? (Math.Max(highest, fit.Level), Math.Min(least, error)) : (0, least);
            level = guardsHold ? fit.Level : Math.Min(level, Math.Max(error, atGuards) / 2);
            reference = Next(fit, extrema);
        }
    }

    /// <summary>
    /// The old reference points remain candidates, so that rounding can never leave too few alternations.
    /// </summary>
    private static BandPoint[] Next(LevelledFit fit, BandPoint[] extrema)
    {
        IEnumerable<BandPoint> higher = extrema
            .Where(point => Math.Abs(point.Error) > fit.Level)
            .ExceptBy(fit.Reference.Select(point => point.Omega), point => point.Omega);
        return Alternation.Choose(fit.Reference.Concat(higher).OrderBy(point => point.Omega), fit.Reference.Length);
    }

    /// <summary>Two reference points may not coincide, so of two bands that touch, the wider is shortened.</summary>
    private static AmplitudeGoal Separated(AmplitudeGoal goal)
    {
        Band[] bands = [.. goal.Bands];
        double Room(Band band) => band.IsGuard ? double.MaxValue : band.High - band.Low;
        double Step(Band band) => Math.Min(MinEdgeGap, (band.High - band.Low) / 4);
        for (int i = 1; i < bands.Length; i++)
        {
            (Band left, Band right) = (bands[i - 1], bands[i]);
            if (right.Low <= left.High && Room(left) > Room(right))
            {
                bands[i - 1] = left.Part(left.Low, left.High - Step(left));
            }
            else if (right.Low <= left.High)
            {
                bands[i] = right.Part(right.Low + Step(right), right.High);
            }
        }

        return goal with
        {
            Bands = [.. bands],
        };
    }
}
