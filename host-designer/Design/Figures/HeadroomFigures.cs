namespace NanoFilter.Design.Analysis;

/// <summary>Input levels, as shares of full scale, up to which nothing clips.</summary>
public sealed record HeadroomFigures
{
    // Room for rounding is left in Q15 steps at either width, since the sections' own errors do not shrink with it.
    private const double FullScale = 32768;

    // Between sections the kernel holds four times full scale.
    private const double InnerRange = 4;

    private HeadroomFigures() { }

    /// <summary>For every possible input; null if the stages ring for millions of samples.</summary>
    public double? AnySignal { get; private init; }

    /// <summary>For a settled sine of any frequency.</summary>
    public double SteadySine { get; private init; }

    // The two classical bounds on overflow: the impulse response's L1 norm, and the peak gain.
    internal static HeadroomFigures Of(LinearRun run, double[]? impulse)
    {
        double peak = run.PeakGains.Max();
        return new HeadroomFigures
        {
            AnySignal = impulse is null ? null : WorstCaseLevel(run, impulse),
            SteadySine = Math.Min(1, 1 / peak),
        };
    }

    /// <summary>The worst input matches the signs of an impulse response, so it gains the sum of their sizes.</summary>
    private static double WorstCaseLevel(LinearRun run, double[] impulse)
    {
        (double[] signal, double level, double roundingLsb) = (impulse, 1, 0);
        foreach ((LinearStage stage, int spacing) in run.Stages.Zip(run.Spacings))
        {
            signal = stage.Run(signal, inner => level = Math.Min(level, 0.999 * InnerRange / Sum(inner)), spacing);
            roundingLsb = 1 + (roundingLsb > 0 ? roundingLsb * Sum(stage.Run(impulse)) : 0);
            level = Math.Min(level, (FullScale - roundingLsb) / FullScale / Sum(signal));
        }

        return Math.Max(0, Math.Floor(level * FullScale) / FullScale);

        static double Sum(double[] response) => response.Sum(Math.Abs);
    }
}
