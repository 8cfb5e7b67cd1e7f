using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>
/// The delay, overshoot and settling of a stage or a chain, as checks. Each is measured when asked for.
/// </summary>
internal sealed class TimeChecks
{
    /// <summary>In percent: a sixth of a step of Q15 at full scale, which max_overshoot = 0 allows.</summary>
    public const double UnseenOvershoot = 5e-4;

    private readonly double _rateHz,
        _waitSeconds,
        _withinPercent;
    private readonly Lazy<double> _delaySamples;
    private readonly Lazy<StepFigures?> _step;

    /// <param name="stages">Linear stages in a row.</param>
    /// <param name="rateHz">The rate at their input.</param>
    /// <param name="passbands">In radians. Without any, they are where the gain is within 3 dB of its peak.</param>
    /// <param name="settlingWithinPercent">By default, as the stages' specs have it.</param>
    public TimeChecks(
        IReadOnlyList<Stage> stages,
        double rateHz,
        (double Low, double High)[] passbands,
        double? settlingWithinPercent = null
    )
    {
        var run = new LinearRun(stages);
        _withinPercent = settlingWithinPercent ?? run.SettlingWithinPercent;
        bool isSound = run.Stages.All(stage => stage.Problem is null);
        (_rateHz, _waitSeconds) = (rateHz, (run.Decimation - 1) / rateHz);
        double workPerPoint = 2e-9 * run.Stages.Sum(stage => 4 + stage.Taps.Length + 2 * stage.Sections.Length);
        _delaySamples = new(() =>
        {
            SearchScope.Work.Add(5000 * workPerPoint);
            return DelayFigures.Of(run.Response, rateHz, passbands).MostGroupSamples;
        });
        _step = new(() =>
        {
            double[]? impulse = isSound ? run.Impulse() : null;
            SearchScope.Work.Add(impulse?.Length * (5e-8 + workPerPoint / 2) ?? 0);
            return impulse is null ? null : StepFigures.Of(run.Run(impulse), run.Decimation, _withinPercent);
        });
    }

    public TimeChecks(Target target, Stage stage)
        : this([stage], target.RateHz, target.Passbands, target.Spec.TimeLimits.SettlingBandPercent) { }

    /// <summary>In seconds or percent. A step that rings for millions of samples has infinite figures.</summary>
    public double this[TimeFigure figure] =>
        figure switch
        {
            TimeFigure.Delay => _delaySamples.Value / _rateHz,
            TimeFigure.Overshoot => _step.Value?.OvershootPercent ?? double.PositiveInfinity,
            _ => _step.Value?.SettlingSamples / _rateHz ?? double.PositiveInfinity,
        };

    /// <summary>A check for each figure that has a limit.</summary>
    /// <param name="limits">The limits.</param>
    /// <param name="isStrict">As <see cref="Target.IsStrict"/>.</param>
    public IEnumerable<Check> Against(TimeLimits limits, bool isStrict) =>
        from figure in limits.Limited
        let check = Against(figure, limits[figure])
        let missesByWaiting = figure == TimeFigure.Settling
            && !check.Met
            && Check.AtMost("", check.Asked, check.Achieved - _waitSeconds).Met
        select missesByWaiting && !isStrict ? check.WithoutLimit() : check;

    public Check Against(TimeFigure figure, double? limit)
    {
        double value = this[figure];
        return figure == TimeFigure.Overshoot
            ? new Check(
                Names.Of(figure),
                limit,
                value < UnseenOvershoot ? 0 : value,
                Check.Percent,
                limit is { } most && value >= UnseenOvershoot ? value / Math.Max(most, UnseenOvershoot) : 0
            )
            : Check
                .AtMost(Names.Of(figure), limit, value, Check.Time)
                .Qualified(
                    figure == TimeFigure.Settling && _withinPercent != TimeLimits.DefaultSettlingWithinPercent
                        ? $" to within {Wording.Number(_withinPercent)}%"
                        : ""
                );
    }
}
