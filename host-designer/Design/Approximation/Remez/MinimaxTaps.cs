namespace NanoFilter.Design.Approximation;

/// <summary>The taps with the least largest error, and bounds on that error taken from the taps themselves.</summary>
/// <param name="Goal">What they were measured against.</param>
/// <param name="Exchange">The run that found them.</param>
/// <param name="Half">The free taps, padded with zeros if the run was of a shorter filter.</param>
/// <param name="Error">Their largest weighted error.</param>
/// <param name="LowerBound">De la Vallée Poussin's: the least error among terms + 1 alternations, or else 0.</param>
/// <param name="Alternations">Those points.</param>
internal sealed record MinimaxTaps(
    AmplitudeGoal Goal,
    ExchangeRun Exchange,
    double[] Half,
    double Error,
    double LowerBound,
    BandPoint[] Alternations
)
{
    private const int Parts = 8;
    private const double CloseEnough = 1e-3;

    // Weights for the gaps, over the heaviest band's. They leave the taps just enough digits to show the error.
    private static readonly double[] GapWeights = [1e-14, 1e-13, 1e-11];

    /// <summary>What it took to find, in the units of <see cref="WorkMeter"/>.</summary>
    public double Work { get; private init; }

    /// <summary>Whether the error is so small that rounding, not the length, sets it.</summary>
    public bool IsAtFloor => Error <= 20 * ExchangeRun.Floor * Exchange.Goal.Scale;

    /// <summary>The result of one run of the exchange.</summary>
    public static MinimaxTaps Of(AmplitudeGoal goal, LinearPhase phase) =>
        Measure(goal, phase, ExchangeRun.Run(goal, phase));

    /// <summary>The same for a goal with guards, at a length that may be shorter, from a guess at the error.</summary>
    public static MinimaxTaps Of(AmplitudeGoal goal, LinearPhase phase, LinearPhase used, double level) =>
        Measure(goal, phase, ExchangeRun.Run(goal, used, level));

    /// <summary>This result, with the work of an earlier attempt added to its own.</summary>
    public MinimaxTaps After(MinimaxTaps earlier) => this with { Work = Work + earlier.Work };

    /// <summary>Improves on a result that fell short because its optimum cannot be written down in doubles.</summary>
    /// <remarks>
    /// Between the bands an optimum may rise so high that its taps lose the precision that the bands need. A small
    /// weight on the gaps prevents that. Failing that, a shorter filter does better than an inaccurate one.
    /// </remarks>
    public MinimaxTaps Stabilized(AmplitudeGoal goal, LinearPhase phase)
    {
        MinimaxTaps best = this;
        bool Done() => best.IsAtFloor || best.Error <= best.LowerBound * (1 + CloseEnough);
        foreach (double share in GapWeights.TakeWhile(_ => !Done()))
        {
            MinimaxTaps tried = Measure(goal, phase, ExchangeRun.Run(goal.WithGapWeight(share), phase));
            best = Better(best, tried);
            if (tried.Error <= tried.Exchange.Best.Level * 1.1)
            {
                return best;
            }
        }

        for (int terms = Exchange.Phase.Terms * 7 / 8; terms > 0 && !Done(); terms = terms * 3 / 4)
        {
            MinimaxTaps tried = Measure(goal, phase, ExchangeRun.Run(goal, phase.WithTerms(terms)));
            best = Better(best, tried);
            if (tried.Exchange.Best.Level > best.Error / 2)
            {
                break;
            }
        }

        return best;
    }

    private static MinimaxTaps Better(MinimaxTaps a, MinimaxTaps b) => b.Error < a.Error ? b.After(a) : a.After(b);

    private static MinimaxTaps Measure(AmplitudeGoal goal, LinearPhase phase, ExchangeRun exchange)
    {
        LevelledFit fit = exchange.Best;
        double[] half = fit.Taps();
        BandPoint[] extrema = ErrorCurve
            .Of(goal, phase, half, fit.GuardLevel)
            .Extrema(RippleGrid.Between(goal, fit.Reference, Parts), rounds: 3);
        BandPoint[] alternations = Alternation.Choose(extrema, phase.Terms + 1);
        double bound = alternations.Length > phase.Terms ? alternations.Min(point => Math.Abs(point.Error)) : 0;
        Array.Resize(ref half, phase.Terms);
        return new MinimaxTaps(goal, exchange, half, ErrorCurve.Largest(extrema), bound, alternations)
        {
            Work = 3e-9 * (exchange.Steps.Length + 8) * exchange.Phase.Terms * (exchange.Phase.Terms + 300),
        };
    }
}
