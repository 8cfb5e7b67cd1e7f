using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir.Remez;

/// <summary>One run of the Remez exchange.</summary>
/// <param name="Goal">The goal, with bands that touch moved a hair apart.</param>
/// <param name="Phase">The type and length: shorter than asked if more taps would gain nothing.</param>
/// <param name="Steps">The fit of each iteration, and its largest error.</param>
internal sealed record Exchange(Goal Goal, LinearPhase Phase, ImmutableArray<(LevelledFit Fit, double Error)> Steps)
{
    /// <summary>Errors under this share of the response drown in the rounding of doubles.</summary>
    public const double Floor = 5e-13;

    private const double Converged = 1e-6;
    private const int Parts = 4;
    private const int MostStalls = 4;
    private const double Hair = 1e-7;

    // Iterations × terms², which bounds the time of a run that will not converge.
    private const double MostWork = 1e9;
    private const int MostIterations = 250;

    public LevelledFit Best => Steps.MinBy(step => Usable(step.Fit, step.Error)).Fit;

    /// <param name="goal">The goal.</param>
    /// <param name="phase">The type and length.</param>
    /// <param name="level">A guess at the error, needed only to weigh guards at the start.</param>
    public static Exchange Run(Goal goal, LinearPhase phase, double level = 1)
    {
        goal = Separated(goal);
        (BandPoint[] reference, int terms) = LejaStart.Choose(goal, phase, level, Floor * goal.Scale);
        if (reference.Length <= terms)
        {
            // The bands are a few single frequencies, which can be met exactly. Any other point completes the set.
            Goal everywhere = Separated(goal.Guarded(goal.HighestGain / Floor));
            return Run(everywhere, phase.WithTerms(Math.Max(terms, 1)), Floor * Floor * goal.Scale);
        }

        phase = phase.WithTerms(terms);
        var steps = new List<(LevelledFit Fit, double Error)>();
        int limit = (int)Math.Min(MostIterations, MostWork / terms / terms);
        double highest = 0, least = double.PositiveInfinity;
        for (int stalls = 0; steps.Count < limit && stalls < MostStalls && reference.Length > terms;)
        {
            var fit = new LevelledFit(goal, phase, reference, level);
            BandPoint[] extrema = fit.Curve.Extrema(Grid.Between(goal, reference, Parts));
            double error = ErrorCurve.Largest(extrema);
            steps.Add((fit, error));
            bool held = fit.GuardLevel == fit.Level;
            if (!double.IsFinite(error) || error <= Floor * goal.Scale / 8 || (held && error <= fit.Level * (1 + Converged)))
            {
                break;
            }

            // The level rises at every step, until rounding errors take over.
            stalls = !held || fit.Level > highest || error < least / 2 ? 0 : stalls + 1;
            (highest, least) = held ? (Math.Max(highest, fit.Level), Math.Min(least, error)) : (0, least);
            level = held ? fit.Level : Math.Min(level, error / 2);
            reference = Next(fit, extrema);
        }

        return new Exchange(goal, phase, [.. steps]);
    }

    // A fit that has not yet held its guards has been judged against limits that are too tight or too loose.
    private static double Usable(LevelledFit fit, double error) => Math.Max(error, fit.GuardLevel == fit.Level ? 0 : fit.GuardLevel);

    /// <summary>The old points stay in the running, so that rounding can never leave too few alternations.</summary>
    private static BandPoint[] Next(LevelledFit fit, BandPoint[] extrema)
    {
        IEnumerable<BandPoint> higher = extrema.Where(point => Math.Abs(point.Error) > fit.Level);
        return Alternation.Choose(
            fit.Reference.Concat(higher.ExceptBy(fit.Reference.Select(point => point.Omega), point => point.Omega))
                .OrderBy(point => point.Omega),
            fit.Reference.Length);
    }

    /// <summary>Two reference points may not coincide, so of two bands that touch, the wider gives way.</summary>
    private static Goal Separated(Goal goal)
    {
        Band[] bands = [.. goal.Bands];
        double Room(Band band) => Goal.IsGuard(band) ? double.MaxValue : band.High - band.Low;
        double Step(Band band) => Math.Min(Hair, (band.High - band.Low) / 4);
        for (int i = 1; i < bands.Length; i++)
        {
            (Band left, Band right) = (bands[i - 1], bands[i]);
            if (right.Low <= left.High && Room(left) > Room(right))
            {
                bands[i - 1] = Goal.Part(left, left.Low, left.High - Step(left));
            }
            else if (right.Low <= left.High)
            {
                bands[i] = Goal.Part(right, right.Low + Step(right), right.High);
            }
        }

        return goal with { Bands = [.. bands] };
    }
}
