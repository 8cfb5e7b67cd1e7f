namespace NanoFilter.Design.Analysis;

/// <summary>What a linear stage, or a chain of them, does to a signal. Samples are those at its input.</summary>
public sealed class LinearFigures
{
    /// <param name="run">The stages.</param>
    /// <param name="delay">The delay over a spec's passbands, where there is one spec for the whole run.</param>
    /// <param name="settlingWithinPercent">That of a requirement on the whole run, in place of the stages' own.</param>
    internal LinearFigures(LinearRun run, DelayFigures? delay, double? settlingWithinPercent = null)
    {
        Run = run;
        Response = run.Stages.Length > 1 ? run.Response : new ChainResponse(run.Stages);
        DcGain = run.DcGain;
        PeakGain = Response.Peak().Value;
        Delay = delay ?? DelayFigures.Of(Response, run.RateHz);
        double[]? impulse = run.Impulse();
        ImpulseResponse = impulse is null ? null : run.Run(impulse);
        Step = ImpulseResponse is null
            ? null
            : StepFigures.Of(ImpulseResponse, run.Decimation, settlingWithinPercent ?? run.SettlingWithinPercent);
        Headroom = HeadroomFigures.Of(run, impulse);
        Noise = run.IsQuantized ? NoiseFigures.Of(run, Response, PeakGain, Headroom.SteadySine) : null;
    }

    /// <summary>The rate at the input, which turns the figures' samples into seconds.</summary>
    public double RateHz => Run.RateHz;

    /// <summary>The gain at 0 Hz, with its sign.</summary>
    public double DcGain { get; }

    /// <summary>The highest gain at any frequency.</summary>
    public double PeakGain { get; }

    /// <summary>The group and phase delays.</summary>
    public DelayFigures Delay { get; }

    /// <summary>The answer to a step; null if it rings for millions of samples.</summary>
    public StepFigures? Step { get; }

    /// <summary>The input levels up to which nothing clips.</summary>
    public HeadroomFigures Headroom { get; }

    /// <summary>The rounding noise; null if a stage has no integers.</summary>
    public NoiseFigures? Noise { get; }

    internal LinearRun Run { get; }

    internal Response Response { get; }

    /// <summary>Null when <see cref="Step"/> is.</summary>
    internal double[]? ImpulseResponse { get; }
}
