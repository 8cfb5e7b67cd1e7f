using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Chains;

/// <summary>One limit of a stage that can be tightened for the sake of the whole filter.</summary>
/// <param name="Reached">What a design reaches of it, as a size that is smaller when better.</param>
/// <param name="Set">Puts a new limit, of that size, into the stage's spec.</param>
internal sealed record AdjustableLimit(Func<Target, Stage, double> Reached, Func<StageSpec, double, StageSpec> Set)
{
    /// <summary>
    /// The passband's ripple. It is tried where the bounds leave no flat window, since a ripple of another shape may
    /// still fit.
    /// </summary>
    private static readonly AdjustableLimit Ripple = new(
        (target, stage) => RippleWindow.Of(Judge.Of(target, stage).Bands).SpanDb,
        GainBudget.WithRipple
    );

    /// <summary>
    /// Fixed factors to try on the value reached, for a limit where the size of the miss does not tell how far to go.
    /// </summary>
    public double[]? Shares { get; private init; }

    /// <summary>The limits of a stage that bear on a finding which <see cref="GainBudget"/> has left.</summary>
    public static IEnumerable<AdjustableLimit> For(ChainFinding finding, Target target, TimeLimits required)
    {
        StageSpec spec = target.Spec;
        if (finding.Figure is { } figure)
        {
            // A stage settles to within the whole filter's band, unless its own limit has a narrower one.
            StageSpec WithBand(StageSpec own) =>
                figure == TimeFigure.Settling
                && required.SettlingWithinPercent is { } percent
                && (own.MaxSettlingSeconds is null || percent < own.TimeLimits.SettlingBandPercent)
                    ? own with { SettlingWithinPercent = percent }
                    : own;

            return target.IsFullyLimited ? [OfTime(figure, WithBand)] : [];
        }

        double omega = GainBudget.Folded(target, finding.AtHz!.Value);
        if (GainBudget.BandAt(target, omega) is { } band)
        {
            return band.Tolerance is null ? []
                : !spec.Bands.IsEmpty ? [OfBand(target.Bands.IndexOf(band))]
                : GainBudget.Applies(target) && !band.IsStop ? [Ripple]
                : [];
        }

        return GainBudget.Applies(target) ? [OfEdge(target.ToHz(omega), finding.Check.IsFloor, spec)] : [];
    }

    /// <summary>How far a frequency in a transition lies from the band that it should be more like.</summary>
    /// <remarks>The transition only narrows, so the stage still meets its own spec.</remarks>
    private static AdjustableLimit OfEdge(double hz, bool passes, StageSpec spec)
    {
        int index = Enumerable.Range(0, spec.PassHz.Length).MinBy(i => (hz - spec.PassHz[i]) * (hz - spec.StopHz[i]));
        double edgeHz = (passes ? spec.PassHz : spec.StopHz)[index];
        double Moved(double distance) => hz + Math.CopySign(Down(distance), edgeHz - hz);
        return new(
            (_, _) => Math.Abs(edgeHz - hz),
            (own, distance) =>
                passes
                    ? own with { PassHz = own.PassHz.SetItem(index, Moved(distance)) }
                    : own with { StopHz = own.StopHz.SetItem(index, Moved(distance)) }
        )
        {
            Shares = [0.7, 0.35, 0],
        };
    }

    private static AdjustableLimit OfTime(TimeFigure figure, Func<StageSpec, StageSpec> withBand) =>
        new(
            (target, stage) => new TimeChecks(target.With(withBand(target.Spec)), stage)[figure],
            (spec, limit) =>
                TimeKeys.LimitOn(figure).With(withBand(spec), Down(Math.Min(limit, spec.TimeLimits[figure] ?? limit)))
        );

    private static AdjustableLimit OfBand(int index) =>
        new(
            (target, stage) => Judge.Of(target, stage).Bands[index].Error.Value,
            (spec, error) =>
                spec with
                {
                    Bands = spec.Bands.SetItem(
                        index,
                        spec.Bands[index] with { Tolerance = Down(Math.Min(error, spec.Bands[index].Tolerance!.Value)) }
                    ),
                }
        );

    /// <summary>Three digits, toward 0, so that a user can read it.</summary>
    public static double Down(double value)
    {
        int decimals = 2 - (int)Math.Floor(Math.Log10(Math.Max(value, 1e-12)));
        return decimals is >= 0 and <= 15 ? Math.Round(value, decimals, MidpointRounding.ToZero) : value;
    }
}
