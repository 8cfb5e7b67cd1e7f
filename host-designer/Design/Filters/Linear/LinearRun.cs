using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>Linear stages in a row, which together have one response.</summary>
/// <remarks>
/// A stage H(z) behind a decimation by M acts as H(z^M) ahead of it. So the run is one filter at its input rate, of
/// whose outputs some are kept, and every sample that it counts is an input sample.
/// </remarks>
internal sealed class LinearRun
{
    private const double TimeConstants = 24;
    private const int MostSamples = 1 << 22;
    private const double MostMultiplies = 2e9;

    private readonly IReadOnlyList<Stage> _stages;

    public LinearRun(IReadOnlyList<Stage> stages)
    {
        _stages = stages;
        Stages = [.. stages.Select(LinearStage.Of)];
        Spacings = [.. Stages.Select((_, k) => Stages[..k].Aggregate(1, (product, stage) => product * stage.Factor))];
    }

    public LinearStage[] Stages { get; }

    /// <summary>For each stage, how many of the run's inputs make one of its own.</summary>
    public int[] Spacings { get; }

    public Response Response => field ??= Stages is [var only] ? only.Response : new ChainResponse(Stages);

    /// <summary>The highest gain from the run's input to each stage's output.</summary>
    public double[] PeakGains =>
        field ??= [.. Stages.Select((_, k) => new ChainResponse(Stages[..(k + 1)]).Peak().Value)];

    public double RateHz => _stages[0].RateHz;

    public int Decimation => Spacings[^1] * Stages[^1].Factor;

    public int SampleBits => _stages[0].SampleBits;

    /// <summary>The narrowest settling_within in the stages' specs, or else the default.</summary>
    public double SettlingWithinPercent =>
        _stages.Min(stage => stage.Spec?.SettlingWithinPercent) ?? TimeLimits.DefaultSettlingWithinPercent;

    public bool IsQuantized => _stages.All(stage => stage.IsQuantized);

    public double DcGain => _stages.Aggregate(1.0, (gain, stage) => gain * stage.DcGain);

    /// <summary>The length of the one FIR that would do the work of all the taps.</summary>
    public double TapSpan =>
        1 + Stages.Zip(Spacings, (stage, spacing) => Math.Max(0, stage.Taps.Length - 1.0) * spacing).Sum();

    /// <summary>1 if the impulse response is symmetric, −1 if it is antisymmetric, else 0.</summary>
    public int MirrorSign => Stages.Aggregate(1, (sign, stage) => sign * stage.MirrorSign);

    public LinearRun WithoutIntegers() => new([.. _stages.Select(stage => stage.WithoutIntegers())]);

    /// <summary>An impulse and enough zeros for the stages to ring out, or null if they ring too long.</summary>
    public double[]? Impulse()
    {
        int sections = Stages.Sum(stage => stage.Sections.Length);

        // Poles that lie together ring longer than one does.
        double ringing = Stages
            .Zip(Spacings, (stage, spacing) => spacing * Settling.OfPoles(stage.Sections, TimeConstants + 2 * sections))
            .Max();
        double length =
            1
            + Stages
                .Zip(Spacings, (stage, spacing) => (stage.Taps.Length + 2.0 * stage.Sections.Length) * spacing)
                .Sum()
            + ringing;
        double multiplies = length * (Stages.Sum(stage => stage.Taps.Length) + 20.0 * sections);
        return length > MostSamples || multiplies > MostMultiplies ? null : [1, .. new double[(int)length]];
    }

    /// <summary>The signal after every stage, as long as the input: nothing is decimated.</summary>
    public double[] Run(double[] input) =>
        Stages.Zip(Spacings).Aggregate(input, (signal, step) => step.First.Run(signal, spacing: step.Second));
}
