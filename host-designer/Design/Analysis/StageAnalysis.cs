using System.Collections.Immutable;
using System.Numerics;
using MathNet.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>What one stage does, and how far it is from failing its spec.</summary>
internal sealed class StageAnalysis
{
    /// <summary>Finding a FIR's zeros takes time in the cube of its length.</summary>
    public const int MostTapsFactored = 256;

    private readonly Lazy<ImmutableArray<Complex>?> _zeros;

    public StageAnalysis(Stage stage, double rateHz)
    {
        Stage = stage;
        Response = Response.Of(stage);
        if (stage.Spec is { } spec)
        {
            Target = new Target(spec, rateHz);
            Verdict = Judge.Of(Target, stage);
            IdealVerdict = stage.IsQuantized ? Judge.Of(Target, stage.WithoutIntegers()) : Verdict;
            Margins = [.. BandMargin.Of(Target, IdealVerdict, stage.IsQuantized ? Verdict : null)];
        }

        Delay = DelayFigures.Of(Response, Target);
        Poles = Response is IirResponse iir ? [.. iir.Poles] : [];
        _zeros = new(() => stage is FirStage fir ? FirZeros(fir.Values()) : [.. ((IirResponse)Response).Zeros]);
    }

    public Stage Stage { get; }

    public Response Response { get; }

    /// <summary>Null, like <see cref="Verdict"/>, if the stage does not carry its spec.</summary>
    public Target? Target { get; }

    public Verdict? Verdict { get; }

    /// <summary>The verdict on the floating-point design.</summary>
    public Verdict? IdealVerdict { get; }

    public ImmutableArray<BandMargin> Margins { get; } = [];

    public DelayFigures Delay { get; }

    /// <summary>The poles away from the origin.</summary>
    public ImmutableArray<Complex> Poles { get; }

    /// <summary>The zeros away from the origin; null for a FIR too long to factor.</summary>
    public ImmutableArray<Complex>? Zeros => _zeros.Value;

    /// <summary>The distance from the outermost pole to the unit circle.</summary>
    public double StabilityMargin => 1 - Poles.Select(pole => pole.Magnitude).Append(0).Max();

    /// <summary>"I" to "IV", or null if the phase is not exactly linear.</summary>
    public string? LinearPhaseType =>
        Stage is not FirStage fir || fir.Values() is not { } taps ? null
        : taps.SequenceEqual(taps.Reverse()) ? (taps.Length % 2 == 1 ? "I" : "II")
        : taps.SequenceEqual(taps.Reverse().Select(tap => -tap)) ? (taps.Length % 2 == 1 ? "III" : "IV")
        : null;

    private static ImmutableArray<Complex>? FirZeros(double[] taps)
    {
        double negligible = 1e-14 * taps.Max(Math.Abs);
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
