using System.Collections.Immutable;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>A signed, weighted error at a frequency.</summary>
/// <param name="Hz">The frequency.</param>
/// <param name="Error">The error.</param>
/// <param name="Band">Which stretch it lies in. A curve breaks where this changes.</param>
internal readonly record struct TracePoint(double Hz, double Error, int Band);

/// <summary>The error at one step of the exchange.</summary>
/// <param name="Level">Its size at the reference: a lower bound on the best possible error.</param>
/// <param name="Error">Its largest size.</param>
/// <param name="Curve">The error over the bands, through every extremum.</param>
/// <param name="Reference">The points at which it alternates.</param>
internal sealed record TraceStep(
    double Level,
    double Error,
    ImmutableArray<TracePoint> Curve,
    ImmutableArray<TracePoint> Reference
);

/// <summary>How the exchange arrived at an equiripple stage, in the units of its certificate.</summary>
/// <param name="Final">The error of the floating-point taps, with their alternations.</param>
/// <param name="Steps">Each iteration.</param>
internal sealed record ExchangeTrace(TraceStep Final, ImmutableArray<TraceStep> Steps)
{
    // Points from one extremum to the next: fewer where there are more ripples than pixels.
    private const int CurvePoints = 1500;

    /// <summary>
    /// Designs the stage's floating-point taps again. Null if they are not this target's equiripple design.
    /// </summary>
    public static ExchangeTrace? Of(Target target, FirStage stage)
    {
        if (
            stage.Method != Names.Of(DesignMethod.Equiripple)
            || target.Bands.IsEmpty
            || stage.Ideal.IsEmpty
            || new AllowedLengths(target) is var lengths && !lengths.Allows(stage.Ideal.Length)
        )
        {
            return null;
        }

        LinearPhase phase = lengths.PhaseOf(stage.Ideal.Length);
        double[] half = phase.Fold(stage.Ideal);
        double near = 1e-6 * half.Max(Math.Abs),
            unit = target.LoosestTolerance;
        // A file does not say which of the defaults its stage was designed under.
        Target stated = target.With(DcGainKey.Stated(target.Spec)) with { IsForIntegers = stage.IsQuantized };
        IEnumerable<FirDraft> drafts = new[] { stated, target }.SelectMany(aim =>
            Equiripple.Drafts(aim, phase).Select(draft => DcConstraint.Scaled(aim, draft))
        );
        if (
            drafts.FirstOrDefault(draft => draft.Half.Zip(half, (a, b) => Math.Abs(a - b)).Max() <= near)?.Minimax
            is not { } minimax
        )
        {
            return null;
        }

        ExchangeRun exchange = minimax.Exchange;
        TraceStep Step(AmplitudeGoal goal, ErrorCurve curve, BandPoint[] reference, double level, double error)
        {
            BandPoint[] grid = RippleGrid.Between(goal, reference, Math.Clamp(CurvePoints / phase.Terms, 2, 16));
            IEnumerable<BandPoint> points = curve.At(grid).Concat(curve.Extrema(grid)).Distinct();
            return new TraceStep(level * unit, error * unit, InHz(points), InHz(reference));
        }

        ImmutableArray<TracePoint> InHz(IEnumerable<BandPoint> points) =>
            [
                .. points
                    .OrderBy(point => (point.Band, point.Omega))
                    .Select(point => new TracePoint(target.ToHz(point.Omega), point.Error * unit, point.Band)),
            ];

        var final = ErrorCurve.Of(minimax.Goal, phase, minimax.Half, exchange.Best.GuardLevel);
        return new ExchangeTrace(
            Step(minimax.Goal, final, minimax.Alternations, minimax.LowerBound, minimax.Error),
            [
                .. exchange.Steps.Select(step =>
                    Step(exchange.Goal, step.Fit.Curve, step.Fit.Reference, step.Fit.Level, step.Error)
                ),
            ]
        );
    }
}
