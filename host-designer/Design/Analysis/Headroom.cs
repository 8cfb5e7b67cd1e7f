namespace NanoFilter.Design.Analysis;

/// <summary>Input levels, as shares of full scale, up to which the filter does not clip.</summary>
/// <param name="AnySignal">For every possible input; null if the filter rings too long to work it out.</param>
/// <param name="SteadySine">For a settled sine of any frequency.</param>
internal sealed record Headroom(double? AnySignal, double SteadySine)
{
    public const double FullScale = 32768;

    // Between sections the kernel holds four times full scale.
    private const double InnerRange = 4;

    public static Headroom Of(Filter filter)
    {
        double peak = filter.Stages.Select((_, k) => new ChainResponse(filter.Stages[..(k + 1)]).Peak().Value).Max();
        return new Headroom(WorstCaseLevel(filter), Math.Min(1, 1 / peak));
    }

    /// <summary>The worst input matches the signs of an impulse response, so it gains the sum of their sizes.</summary>
    private static double? WorstCaseLevel(Filter filter)
    {
        if (TimeResponse.Impulse(filter.Stages) is not { } impulse)
        {
            return null;
        }

        (double[] signal, double level, double roundingLsb) = (impulse, 1, 0);
        foreach (Stage stage in filter.Stages)
        {
            signal = TimeResponse.Through(stage, signal, inner =>
                level = Math.Min(level, 0.999 * InnerRange / Sum(inner))
            );
            roundingLsb = 1 + (roundingLsb > 0 ? roundingLsb * Sum(TimeResponse.Through(stage, impulse)) : 0);
            level = Math.Min(level, (FullScale - roundingLsb) / FullScale / Sum(signal));
        }

        return Math.Max(0, Math.Floor(level * FullScale) / FullScale);

        static double Sum(double[] response) => response.Sum(Math.Abs);
    }
}
