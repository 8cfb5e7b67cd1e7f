using System.Collections.Immutable;
using System.Numerics;
using MathNet.Numerics;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>What one stage does, and how far it is from failing its spec.</summary>
public sealed class StageAnalysis
{
    /// <summary>Finding a FIR's zeros takes time in the cube of its length.</summary>
    internal const int MostTapsFactored = 256;

    private readonly Lazy<DelayFigures> _delay;
    private readonly Lazy<LinearFigures?> _figures;
    private readonly Lazy<AliasFigures?> _aliases;
    private readonly Lazy<ImmutableArray<Complex>?> _zeros;
    private readonly Lazy<Verdict?> _verdict,
        _idealVerdict;

    /// <summary>For a stage that no filter holds.</summary>
    internal StageAnalysis(Stage stage, double rateHz)
        : this(new StageGroup(0, [stage.Placed(rateHz)])) { }

    internal StageAnalysis(StageGroup group, int number = 1)
    {
        (Group, Number) = (group, number);
        Linear = Stage.IsLinear ? new LinearRun(Parts) : null;
        Target = group.Spec is { } spec ? spec.TargetAt(group.RateHz) : null;
        _verdict = new(() => Judged(group));
        _idealVerdict = new(() => IsQuantized ? Judged(group.WithoutIntegers()) : Verdict);
        _delay = new(() =>
            Stage is ParametricStage { IsLinear: false } other
                ? DelayFigures.Of(other.LagSamples, group.RateHz)
                : DelayFigures.Of(Linear!.Response, group.RateHz, Target?.Passbands)
        );
        var sections = new IirResponse(Linear?.Stages[0].Sections ?? []);
        Poles = [.. sections.Poles];
        StabilityMargin = 1 - sections.PoleRadius;
        _zeros = new(() => Linear?.Stages is [var only] ? FirZeros(only.Taps)?.AddRange(sections.Zeros) : null);
        _figures = new(() => Linear is null ? null : new LinearFigures(Linear, Delay));
        _aliases = new(() => Decimation > 1 ? new AliasFigures(Linear!, Target) : null);
    }

    /// <summary>The stage that was analysed; of a decimator, the first of its <see cref="Parts"/>.</summary>
    public Stage Stage => Parts[0];

    /// <summary>The FIRs that a decimator is split into. Any other stage is its own one part.</summary>
    public ImmutableArray<Stage> Parts => Group.Parts;

    /// <summary>The figures of the stage on its own, all parts together; null if it is not linear.</summary>
    public LinearFigures? Figures => _figures.Value;

    /// <summary>What folds into the passband; null unless the stage decimates.</summary>
    public AliasFigures? Aliases => _aliases.Value;

    /// <summary>Whether the stage meets its spec, figure by figure; null if it does not carry one.</summary>
    public Verdict? Verdict => _verdict.Value;

    internal StageGroup Group { get; }

    /// <summary>Its place in the spec, from 1.</summary>
    internal int Number { get; }

    internal int Decimation => Group.Decimation;

    internal bool IsQuantized => Parts.All(part => part.IsQuantized);

    /// <summary>Null if the stage is not linear.</summary>
    internal LinearRun? Linear { get; }

    /// <summary>Null when <see cref="Verdict"/> is.</summary>
    internal Target? Target { get; }

    /// <summary>The verdict on the floating-point design.</summary>
    internal Verdict? IdealVerdict => _idealVerdict.Value;

    internal ImmutableArray<BandMargin> Margins =>
        Target is null ? [] : [.. BandMargin.Of(Target, IdealVerdict!, IsQuantized ? Verdict : null)];

    /// <summary>That of <see cref="Figures"/>, without the cost of the rest.</summary>
    /// <remarks>A stage that is not linear has its lag.</remarks>
    internal DelayFigures Delay => _delay.Value;

    /// <summary>The poles away from the origin.</summary>
    internal ImmutableArray<Complex> Poles { get; }

    /// <summary>The zeros away from the origin; null but for one linear part that is short enough to factor.</summary>
    internal ImmutableArray<Complex>? Zeros => _zeros.Value;

    /// <summary>The distance from the outermost pole to the unit circle.</summary>
    internal double StabilityMargin { get; }

    /// <summary>"I" to "IV", or null if the phase is not exactly linear.</summary>
    /// <remarks>As numbered in the notes to SciPy's <c>signal.firwin2</c>.</remarks>
    internal string? LinearPhaseType =>
        Linear?.MirrorSign switch
        {
            null or 0 => null,
            > 0 => Linear.TapSpan % 2 == 1 ? "I" : "II",
            < 0 => Linear.TapSpan % 2 == 1 ? "III" : "IV",
        };

    /// <summary>The largest tone, in LSB, that rounding could keep up; null unless it is an integer IIR.</summary>
    internal Extremum? LockedTone => LimitCycle.Bound(Stage);

    private Verdict? Judged(StageGroup group)
    {
        // It may be first asked for outside the call that set the culture.
        using var _ = new InvariantScope();
        return Target is null ? null : Judge.Of(Target, group.Whole);
    }

    private static ImmutableArray<Complex>? FirZeros(double[] taps)
    {
        double negligible = 1e-14 * taps.Append(0).Max(Math.Abs);
        double[] rising =
        [
            .. taps.SkipWhile(tap => Math.Abs(tap) <= negligible)
                .Reverse()
                .SkipWhile(tap => Math.Abs(tap) <= negligible),
        ];
        try
        {
            return rising.Length > MostTapsFactored ? null
                : rising.Length < 2 ? []
                : [.. FindRoots.Polynomial(rising)];
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }
}
