using System.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>
/// Noise at the output, in Q15 steps RMS, for a signal busy enough that each rounding error is white.
/// </summary>
/// <param name="RoundingLsb">From the filter's own arithmetic. One rounding alone gives 0.289.</param>
/// <param name="AdcLsb">From an ideal 12-bit ADC, after the filter.</param>
/// <param name="SineLsb">The largest sine that comes out unclipped, for comparison.</param>
internal sealed record NoiseFigures(double RoundingLsb, double AdcLsb, double SineLsb)
{
    public const int AdcBits = 12,
        DacBits = 8;

    private const double InnerStepLsb = 1.0 / (1 << 13);

    /// <summary>From an ideal 8-bit DAC.</summary>
    public static double DacLsb => QuantizerLsb(DacBits);

    public double SnrDb => Decibels.FromGain(SineLsb / RoundingLsb);

    public double PinSnrDb => Decibels.FromGain(SineLsb / double.Hypot(RoundingLsb, double.Hypot(AdcLsb, DacLsb)));

    public static NoiseFigures Of(Filter filter, Response response, Headroom headroom) =>
        new(
            RoundingOf(filter.Stages),
            QuantizerLsb(AdcBits) * Math.Sqrt(MeanPower(response.Scan.Omega, Squares(response.Scan.Gain))),
            Headroom.FullScale * headroom.SteadySine * response.Peak().Value / Math.Sqrt(2)
        );

    private static double RoundingOf(IReadOnlyList<Stage> stages) =>
        Math.Sqrt(
            stages
                .Select(
                    (stage, k) =>
                    {
                        var after = new ChainResponse([.. stages.Skip(k + 1)]);
                        double outputPower =
                            RoundingPower(stage) * MeanPower(after.Scan.Omega, Squares(after.Scan.Gain));
                        return outputPower + (stage is IirStage iir ? SectionPower(iir, after) : 0);
                    }
                )
                .Sum()
        );

    /// <summary>
    /// The largest tone, in Q15 steps, that a stage's rounding errors could make if they fell into step.
    /// </summary>
    /// <remarks>The carry removes this risk near 0 Hz, and doubles it near half the rate.</remarks>
    public static Extremum LockedTone(IirStage stage)
    {
        // A square wave of half a step has a fundamental of 2/π.
        Biquad[] sections = stage.Values();
        return new IirResponse(sections)
            .Scan.Omega.Select(omega => new Extremum(omega, 2 / Math.PI * ErrorPowers(sections, omega).Sum(Math.Sqrt)))
            .MaxBy(tone => tone.Value);
    }

    private static double QuantizerLsb(int bits) => (1 << (16 - bits)) / Math.Sqrt(12);

    /// <summary>Taps that are multiples of a power of two leave fewer bits to round away, or none.</summary>
    private static double RoundingPower(Stage stage)
    {
        int bits = stage is FirStage fir
            ? fir.Shift - BitOperations.TrailingZeroCount(fir.Taps.Aggregate(0, (all, tap) => all | (ushort)tap))
            : 13;
        return bits <= 0 ? 0 : (1 + 2 / Math.Pow(4, bits)) / 12;
    }

    private static double SectionPower(IirStage stage, Response after)
    {
        Biquad[] sections = stage.Values();
        double[] omegas = [.. new IirResponse(sections).Scan.Omega.Union(after.Scan.Omega).Order()];
        return MeanPower(
                omegas,
                [.. omegas.Select(omega => ErrorPowers(sections, omega).Sum() * Math.Pow(after.Gain(omega), 2))]
            ) / 12;
    }

    /// <summary>The squared gain from each section's rounding to the stage's output, in Q15 steps.</summary>
    /// <remarks>The carry hands each error back a sample later, which shapes it by 1 − 1/z.</remarks>
    private static IEnumerable<double> ErrorPowers(Biquad[] sections, double omega)
    {
        var point = new CirclePoint(omega);
        double later = InnerStepLsb * InnerStepLsb;
        foreach (Biquad section in sections.Reverse())
        {
            yield return later * point.Power(section with { B0 = 1, B1 = -1, B2 = 0 });
            later *= point.Power(section);
        }
    }

    private static double[] Squares(double[] gains) => [.. gains.Select(gain => gain * gain)];

    private static double MeanPower(double[] omegas, double[] powers) =>
        Enumerable.Range(1, omegas.Length - 1).Sum(i => (omegas[i] - omegas[i - 1]) * (powers[i] + powers[i - 1]))
        / (2 * Math.PI);
}
