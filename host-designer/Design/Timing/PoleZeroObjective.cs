using NanoFilter.Design.Analysis;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Timing;

/// <summary>Scores the IIR designs of one order against all that a target asks, and keeps the best.</summary>
/// <remarks>
/// A design's <i>strain</i> is the largest share of a limit that it uses. Errors count by their fourth roots, since it
/// is far easier to halve one than to halve a delay.
/// </remarks>
internal sealed class PoleZeroObjective
{
    // The gauges are not exact, so a design counts as sound under the first of these, and is judged under the second.
    private const double SoundStrain = 0.999,
        HopefulStrain = 1.003;

    // A quarter of each tolerance to spare is plenty.
    private const double AmpleStrain = 0.93;

    // What a strain past the limit costs, against the logarithm of the figure that is minimized.
    private const double Penalty = 10;

    // Lets an overshoot of 0 be a limit and a minimum. In percent.
    private const double OvershootFloor = 0.02;

    // No pole lies nearer the unit circle than this share of the narrowest band or transition: it would ring on and on.
    private const double LeastDamping = 0.01;

    // The integers may lose this share of the figure that is minimized.
    private const double RoundingShare = 0.003;

    private const int MostKept = 4;

    private readonly Target _target;
    private readonly StageSpec _spec;
    private readonly BandEstimator _bands;
    private readonly StepEstimator? _step;
    private readonly double _leastDistance;

    // Each is better than the one before.
    private readonly List<Entry> _leaders = [];

    public PoleZeroObjective(Target target, int poles)
    {
        (_target, _spec, _bands) = (target, target.Spec, new BandEstimator(target, poles));
        bool readsStep =
            (_spec.MaxOvershootPercent ?? _spec.MaxSettlingSeconds) is not null
            || _spec.Minimize is not (null or TimeFigure.Delay);
        _step = readsStep ? new StepEstimator(target) : null;
        IEnumerable<double> widths = target.Bands.Select(band => band.High - band.Low).Where(width => width > 0);
        _leastDistance = LeastDamping * widths.Concat(target.Gaps.Select(gap => gap.High - gap.Low)).Min();
    }

    /// <summary>The score at which a search may stop.</summary>
    public double LowEnough =>
        _spec.Minimize switch
        {
            null => Math.Log(AmpleStrain),
            TimeFigure.Overshoot => Math.Log(OvershootFloor + TimeChecks.UnseenOvershoot),
            _ => double.MinValue,
        };

    /// <summary>The best design so far, though it may miss.</summary>
    public PoleZeroSet? Leader => _leaders.LastOrDefault()?.Roots;

    /// <summary>The leader's score.</summary>
    public double Best => _leaders.LastOrDefault()?.Score ?? double.MaxValue;

    /// <summary>Lower is better. The roots' gain does not count.</summary>
    public double Score(PoleZeroSet roots)
    {
        const double Ringing = 1000;
        double distance = 1 - roots.Poles.Max(pole => pole.Magnitude);
        if (!(distance >= _leastDistance))
        {
            return Ringing - distance;
        }

        Biquad[] sections = Pairing.Of(roots, straddle: false);
        (double scale, double gains) = _bands.Gains(sections);
        bool readsDelay = _spec.MaxDelaySeconds is not null || _spec.Minimize == TimeFigure.Delay;
        double delay = readsDelay ? _bands.Delay(sections) : 0;
        _step?.Run(sections);
        double overshoot =
            (_step?.OvershootPercent + OvershootFloor) / (_spec.MaxOvershootPercent + OvershootFloor) ?? 0;
        double late = _spec.MaxSettlingSeconds is { } seconds
            ? _step!.ErrorFrom(Math.Floor(seconds * _target.RateHz + 1e-9)) / StepEstimator.SettledShare
            : 0;
        double strain = Math.Max(
            Math.Pow(Math.Max(gains, Math.Max(overshoot, late)), 0.25),
            delay / _target.RateHz / _spec.MaxDelaySeconds ?? 0
        );
        double score = _spec.Minimize switch
        {
            null => Math.Log(strain),
            TimeFigure.Delay => Math.Log(Math.Max(delay, 1e-3)),
            TimeFigure.Settling => Math.Log(_step!.Settling + 0.5),
            _ => Math.Log(_step!.OvershootPercent + OvershootFloor),
        };
        if (_spec.Minimize is { } figure)
        {
            score += (figure == TimeFigure.Overshoot ? 10 : 1) * Penalty * Math.Max(0, Math.Log(strain / SoundStrain));
        }

        if (score < Best)
        {
            _leaders.Add(new(roots with { Gain = scale * BandEstimator.GainAt(sections, roots.GainOmega) }, strain, score));
        }

        return double.IsNaN(score) ? 2 * Ringing : score;
    }

    /// <summary>The best designs, if the judge passes any.</summary>
    public TimedCandidate? Offer(string method, DesignOptions options)
    {
        // Should the gauges have flattered the leaders, those from further back may hold.
        IEnumerable<Entry> hopeful = _leaders.Where(entry => entry.Strain < HopefulStrain).Reverse();
        IEnumerable<IirStage> sound = hopeful
            .Where((_, rank) => rank < 2 || int.IsPow2(rank))
            .Select(entry => new IirStage { Method = method, Ideal = [.. Cascade.Of(entry.Roots)] })
            .Where(stage => Judge.Of(_target, stage).Met)
            .Take(MostKept);
        if (sound.FirstOrDefault() is not { } best)
        {
            return null;
        }

        IEnumerable<Biquad[]> designs = sound.Select(stage => stage.Ideal.ToArray());
        return new TimedCandidate(
            best,
            () => TimedCandidate.OrNull(() => IirSearch.Smallest(Holding(best), method, [designs], fix: "", options))
        );
    }

    /// <summary>The target, with what a design has reached of the figure that is minimized as a limit.</summary>
    private Target Holding(IirStage design)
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

    private sealed record Entry(PoleZeroSet Roots, double Strain, double Score);
}
