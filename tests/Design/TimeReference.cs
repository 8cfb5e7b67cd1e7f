namespace NanoFilter.Tests.Design;

/// <summary>Delay, overshoot and settling by brute force, sharing no code with the judge.</summary>
internal static class TimeReference
{
    public static double DelaySeconds(Filter filter, double fromHz, double toHz) =>
        Enumerable
            .Range(0, 501)
            .Select(i => Math.Tau * double.Lerp(fromHz, toHz, i / 500.0) / filter.RateHz)
            .Max(omega =>
                filter.Stages.Sum(stage =>
                    (DenseReference.Response(stage, omega) / DenseReference.Response(stage, omega + 1e-7)).Phase / 1e-7
                )
            ) / filter.RateHz;

    /// <summary>From the integers themselves, on wide samples so that their rounding does not show.</summary>
    public static (double OvershootPercent, double SettlingSeconds) Step(Filter filter, double within = 0.01)
    {
        int[] step = ExactModel.Run(filter with { SampleBits = 24 }, Enumerable.Repeat(1 << 22, 3000));
        double final = step[^1];
        return (
            100 * (step.Max() / final - 1),
            (Array.FindLastIndex(step, y => Math.Abs(y / final - 1) > within) + 1) / filter.RateHz
        );
    }
}
