using NanoFilter.Design.Approximation;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>An ideal impulse response times a window. What the spec leaves open is searched for.</summary>
internal sealed class WindowMethod
{
    private const double DefaultDb = 60;
    private const double LargestBeta = 32;
    private const int ShapesScanned = 8;
    private const int ShapeSteps = 11;
    private const int CutoffSteps = 12;
    private const int MaxCutoffsSearched = 4;

    // A window rounds a curve's corners, so under a spec they are kept this share of a gap away from the bands.
    private const double RampInset = 0.4;

    // Moving the cutoffs does not make up for an error so many times that of another window.
    private const double HopelessRatio = 50;

    private readonly Target _target;
    private readonly LinearPhase _phase;
    private readonly AmplitudeGoal _goal;
    private readonly EdgeEstimator _estimator;
    private readonly double[] _middles,
        _ideal;
    private readonly bool _movesCutoffs;

    private WindowMethod(Target target, LinearPhase phase, bool ramped, bool limitsPeak)
    {
        (_target, _phase, _goal) = (target, phase, AmplitudeGoal.Of(target));
        _estimator = new EdgeEstimator(target, limitsPeak ? _goal.Guarded(1) : _goal, phase);
        _middles = [.. _goal.Bands.Skip(1).Select(_ => 0.5)];
        Band[] pieces = ramped
            ? IdealResponse.Ramped(_goal, target.HasTolerances ? RampInset : 0)
            : IdealResponse.Stepped(_goal, _middles);
        _ideal = IdealResponse.Half(pieces, phase);
        _movesCutoffs = !ramped && target.HasTolerances && _middles.Length is > 0 and <= MaxCutoffsSearched;
    }

    /// <summary>The window, and the key that shapes it.</summary>
    public static KeyUse[] WindowKeys { get; } =
    [
        CommonKeys.Window,
        .. KeyUse.When(spec => spec.Window == WindowKind.Kaiser, CommonKeys.Beta),
        .. KeyUse.When(spec => spec.Window == WindowKind.Dpss, CommonKeys.Nw),
    ];

    public static FirMethod Method { get; } =
        new(
            DesignMethod.Window,
            "A linear-phase FIR: the ideal impulse response, tapered by a window.",
            Drafts,
            [
                CommonKeys.Normalize,
                .. WindowKeys,
                // With a cutoff, tolerances have nothing to shape but a Kaiser window whose beta is open.
                .. KeyUse.When(
                    spec => spec is { Window: null or WindowKind.Kaiser, Beta: null, CutoffHz.IsEmpty: false },
                    [.. CommonKeys.PassLimits, .. CommonKeys.StopLimits]
                ),
            ]
        );

    /// <summary>The ideal response steps from one band's gain to the next.</summary>
    public static IEnumerable<FirDraft> Drafts(Target target, LinearPhase phase) =>
        target.Bands.IsEmpty ? [ByCutoff(target, phase)] : Searched(target, phase, ramped: false, Named(target.Spec));

    /// <summary>The ideal response is a curve through the bands, joined by straight lines.</summary>
    public static IEnumerable<FirDraft> OfCurve(Target target, LinearPhase phase) =>
        Searched(target, phase, ramped: true, Named(target.Spec) ?? (target.HasTolerances ? null : WindowKind.Hamming));

    /// <summary>With only a size, the least error comes first, and then the least that has no peak.</summary>
    private static IEnumerable<FirDraft> Searched(Target target, LinearPhase phase, bool ramped, WindowKind? window)
    {
        yield return new WindowMethod(target, phase, ramped, limitsPeak: target.HasTolerances).Search(window);
        if (!target.HasTolerances)
        {
            yield return new WindowMethod(target, phase, ramped, limitsPeak: true).Search(Named(target.Spec));
        }
    }

    private static WindowKind? Named(StageSpec spec) =>
        spec.Window
        ?? (
            spec.Beta is not null ? WindowKind.Kaiser
            : spec.Nw is not null ? WindowKind.Dpss
            : null
        );

    private static FirDraft ByCutoff(Target target, LinearPhase phase)
    {
        StageSpec spec = target.Spec;
        double? finest = new[] { spec.PassShare, spec.StopGain }.Min();
        double db = finest is { } tolerance ? -Decibels.FromGain(tolerance) : DefaultDb;
        WindowKind kind = Named(spec) ?? (finest is null ? WindowKind.Hamming : WindowKind.Kaiser);
        var function = new WindowFunction(kind, spec.Beta ?? spec.Nw ?? ShapeLike(kind, Kaiser.Beta(db)));
        AmplitudeGoal goal = IdealResponse.ByCutoff(target);
        double[] half = Windowed(spec, goal, phase, IdealResponse.Half(goal.Bands, phase), function.Half(phase));
        return new FirDraft(phase, half, goal) { Notes = [$"Window: {function}."] };
    }

    /// <summary>A DPSS is close to the Kaiser window whose β is π times its nw.</summary>
    private static double ShapeLike(WindowKind kind, double beta) => kind == WindowKind.Dpss ? beta / Math.PI : beta;

    private static double[] Windowed(
        StageSpec spec,
        AmplitudeGoal goal,
        LinearPhase phase,
        double[] ideal,
        double[] window
    )
    {
        double[] half = [.. ideal.Zip(window, (tap, share) => tap * share)];
        // By its cutoff, a design is scaled as SciPy's firwin scales it.
        if (spec.DcGain is null && !(spec.Normalize ?? !spec.CutoffHz.IsEmpty))
        {
            return half;
        }

        Band pass = goal.Bands.MaxBy(band => band.Size)!;
        double omega =
            pass.Low == 0 && pass.GainAtLow != 0 ? 0
            : pass.High == Math.PI && pass.GainAtHigh != 0 ? Math.PI
            : (pass.Low + pass.High) / 2;
        double scale = pass.Wanted(omega) / (goal.Factor(phase, omega) * phase.Polynomial(half, [omega])[0]);
        return double.IsFinite(scale) ? Array.ConvertAll(half, tap => tap * scale) : half;
    }

    private FirDraft Search(WindowKind? named)
    {
        WindowTrial? best = null;
        foreach (WindowKind kind in named is { } only ? [only] : Enum.GetValues<WindowKind>().Reverse().ToArray())
        {
            double? shape = _target.Spec.Beta ?? _target.Spec.Nw;
            WindowTrial trial =
                kind is WindowKind.Kaiser or WindowKind.Dpss && shape is null
                    ? BestShape(kind)
                    : BestCutoffs(new WindowFunction(kind, shape ?? 0), best?.ErrorRatio ?? double.MaxValue);
            best = best?.ErrorRatio <= trial.ErrorRatio ? best : trial;
        }

        IEnumerable<string> cutoffs = best!.Shares.Select(
            (share, i) => $"{_target.ToHz(double.Lerp(_goal.Bands[i].High, _goal.Bands[i + 1].Low, share)):G6}"
        );
        string edges =
            _target.Spec.IsSelective || _movesCutoffs ? $"; cutoff at {string.Join(" and ", cutoffs)} Hz" : "";
        return new FirDraft(_phase, best.Half, _goal)
        {
            Notes = [$"Window: {best.Window}{edges}."],
            Work = _estimator.Work,
        };
    }

    private WindowTrial BestShape(WindowKind kind)
    {
        // Kaiser's length formula, solved for the attenuation, bounds the shapes that are worth a look.
        double beta = Kaiser.Beta(8 + 2.285 * LengthEstimate.WidestTransition(_target) * (_phase.Length - 1));
        double step = ShapeLike(kind, Math.Min(LargestBeta, 1.6 * beta + 4)) / ShapesScanned;
        var trials = new List<WindowTrial>();
        double Try(double shape)
        {
            trials.Add(BestCutoffs(new WindowFunction(kind, Math.Round(shape, 4)), double.MaxValue));
            return -trials[^1].ErrorRatio;
        }

        double middle = Enumerable.Range(0, ShapesScanned).Select(i => (i + 0.5) * step).MaxBy(Try);
        GoldenSection.Maximize(Try, Math.Max(0, middle - step), middle + step, ShapeSteps);
        return trials.MinBy(trial => trial.ErrorRatio)!;
    }

    private WindowTrial BestCutoffs(WindowFunction function, double rival)
    {
        double[] window = function.Half(_phase);
        WindowTrial Try(double[] shares, double[] ideal)
        {
            double[] half = Windowed(_target.Spec, _goal, _phase, ideal, window);
            return new WindowTrial(function, shares, half, _estimator.ErrorRatio(half));
        }

        WindowTrial best = Try(_middles, _ideal);
        for (int gap = 0; _movesCutoffs && gap < _middles.Length && best.ErrorRatio / HopelessRatio < rival; gap++)
        {
            GoldenSection.Maximize(Move, 0.1, 0.9, CutoffSteps);

            double Move(double share)
            {
                double[] shares = [.. best.Shares[..gap], share, .. best.Shares[(gap + 1)..]];
                WindowTrial trial = Try(shares, IdealResponse.Half(IdealResponse.Stepped(_goal, shares), _phase));
                best = trial.ErrorRatio < best.ErrorRatio ? trial : best;
                return -trial.ErrorRatio;
            }
        }

        return best;
    }

    private sealed record WindowTrial(WindowFunction Window, double[] Shares, double[] Half, double ErrorRatio);
}
