using NanoFilter.Design.Analysis;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Timing;

/// <summary>
/// The objective function for IIR designs of one order under limits in time. It keeps the best designs that it has
/// scored.
/// </summary>
/// <remarks>
/// A design's <i>constraint ratio</i> is the largest of its figures over their limits, so it is feasible up to 1.
/// Errors enter by their fourth roots, since it is far easier to halve an error than a delay.
/// </remarks>
internal sealed class PoleZeroObjective
{
    // The estimators are not exact. So the search aims under the first of these, and any design under the second is
    // shown to the judge.
    private const double FeasibleRatio = 0.999,
        NearlyFeasibleRatio = 1.003;

    // A search may stop here, where a quarter of each tolerance is spare.
    private const double SufficientRatio = 0.93;

    // The weight of a violated constraint, against the logarithm of the figure that is minimized.
    private const double Penalty = 10;

    // In percent. It is added to overshoots, so that 0 has a logarithm and can be a limit.
    private const double OvershootFloor = 0.02;

    // No pole lies nearer the unit circle than this share of the narrowest band or transition: it would ring on and on.
    private const double MinDamping = 0.01;

    // The integers may lose this share of the figure that is minimized.
    private const double RoundingShare = 0.003;

    private const int MaxKept = 4;

    private readonly Target _target;
    private readonly StageSpec _spec;
    private readonly BandEstimator _bands;
    private readonly StepEstimator? _step;
    private readonly double _leastDistance;

    // Each is better than the one before.
    private readonly List<Entry> _incumbents = [];

    public PoleZeroObjective(Target target, int poles)
    {
        (_target, _spec, _bands) = (target, target.Spec, new BandEstimator(target, poles));
        bool readsStep =
            (_spec.MaxOvershootPercent ?? _spec.MaxSettlingSeconds) is not null
            || _spec.Minimize is not (null or TimeFigure.Delay);
        _step = readsStep ? new StepEstimator(target) : null;
        IEnumerable<double> widths = target.Bands.Select(band => band.High - band.Low).Where(width => width > 0);
        _leastDistance = MinDamping * widths.Concat(target.Gaps.Select(gap => gap.High - gap.Low)).Min();
    }

    /// <summary>The score at which a search may stop.</summary>
    public double TargetScore =>
        _spec.Minimize switch
        {
            null => Math.Log(SufficientRatio),
            TimeFigure.Overshoot => Math.Log(OvershootFloor + TimeChecks.UnseenOvershoot),
            _ => double.MinValue,
        };

    /// <summary>The best design so far, though it may miss.</summary>
    public PoleZeroSet? Incumbent => _incumbents.LastOrDefault()?.Roots;

    /// <summary>The score of <see cref="Incumbent"/>.</summary>
    public double Best => _incumbents.LastOrDefault()?.Score ?? double.MaxValue;

    /// <summary>Lower is better. The roots' gain does not count.</summary>
    public double Score(PoleZeroSet roots)
    {
        const double RingingPenalty = 1000;
        double distance = 1 - roots.Poles.Max(pole => pole.Magnitude);
        if (!(distance >= _leastDistance))
        {
            return RingingPenalty - distance;
        }

        Biquad[] sections = Pairing.Of(roots, straddle: false);
        (double scale, double gains) = _bands.Gains(sections);
        bool readsDelay = _spec.MaxDelaySeconds is not null || _spec.Minimize == TimeFigure.Delay;
        double delay = readsDelay ? _bands.Delay(sections) : 0;
        _step?.Run(sections);
        double overshoot =
            (_step?.OvershootPercent + OvershootFloor) / (_spec.MaxOvershootPercent + OvershootFloor) ?? 0;
        double settling = _spec.MaxSettlingSeconds is { } seconds
            ? _step!.ErrorFrom(Math.Floor(seconds * _target.RateHz + 1e-9)) / _step.SettledShare
            : 0;
        double ratio = Math.Max(
            Math.Pow(Math.Max(gains, Math.Max(overshoot, settling)), 0.25),
            delay / _target.RateHz / _spec.MaxDelaySeconds ?? 0
        );
        double score = _spec.Minimize switch
        {
            null => Math.Log(ratio),
            TimeFigure.Delay => Math.Log(Math.Max(delay, 1e-3)),
            TimeFigure.Settling => Math.Log(_step!.Settling + 0.5),
            _ => Math.Log(_step!.OvershootPercent + OvershootFloor),
        };
        if (_spec.Minimize is { } figure)
        {
            score += (figure == TimeFigure.Overshoot ? 10 : 1) * Penalty * Math.Max(0, Math.Log(ratio / FeasibleRatio));
        }

        if (score < Best)
        {
            double gain = scale * BandEstimator.GainAt(sections, roots.GainOmega);
            _incumbents.Add(new(roots with { Gain = gain }, ratio, score));
        }

        return double.IsNaN(score) ? 2 * RingingPenalty : score;
    }

    /// <summary>The best designs that the judge passes, or null if it passes none.</summary>
    public TimedCandidate? ToCandidate(string method, DesignOptions options)
    {
        // The estimators may have been too kind to the latest designs, so some earlier ones are judged too.
        IEnumerable<Entry> nearlyFeasible = _incumbents
            .Where(entry => entry.ConstraintRatio < NearlyFeasibleRatio)
            .Reverse();
        IEnumerable<IirStage> feasible = nearlyFeasible
            .Where((_, rank) => rank < 2 || int.IsPow2(rank))
            .Select(entry => new IirStage { Method = method, Ideal = [.. Cascade.Of(entry.Roots)] })
            .Where(stage => Judge.Of(_target, stage).Met)
            .Take(MaxKept);
        if (feasible.FirstOrDefault() is not { } best)
        {
            return null;
        }

        IEnumerable<Biquad[]> designs = feasible.Select(stage => stage.Ideal.ToArray());
        IirStage Quantized() => IirSearch.Smallest(WithLimitReached(best), method, [designs], fix: "", options);
        return new TimedCandidate(best, () => TimedCandidate.OrNull(Quantized));
    }

    /// <summary>The target, with what a design has reached of the figure that is minimized as a limit.</summary>
    private Target WithLimitReached(IirStage design)
    {
        if (_spec.Minimize is not { } figure)
        {
            return _target;
        }

        double reached = new TimeChecks(_target, design)[figure],
            limit = Math.Max(reached * (1 + RoundingShare), 1e-12);
        limit = Math.Min(limit, _spec.TimeLimits[figure] ?? limit);
        return _target.With(TimeKeys.LimitOn(figure).With(_spec, limit));
    }

    private sealed record Entry(PoleZeroSet Roots, double ConstraintRatio, double Score);
}
