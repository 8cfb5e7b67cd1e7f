using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>
/// Noise at the output, in steps (LSB) RMS of the filter's own samples, for a signal busy enough that each rounding
/// error is white.
/// </summary>
/// <remarks>The additive noise model: each rounding is an independent source of about step² / 12 in power.</remarks>
public sealed record NoiseFigures
{
    internal const int AdcBits = 12,
        DacBits = 8;

    private NoiseFigures() { }

    /// <summary>From the filter's own arithmetic. One rounding alone gives 0.289.</summary>
    public double RoundingLsb { get; private init; }

    /// <summary>The largest sine that comes out unclipped, over <see cref="RoundingLsb"/>.</summary>
    public double SnrDb => Decibels.FromGain(SineLsb / RoundingLsb);

    /// <summary>The factor on the RMS of white noise at the input.</summary>
    public double WhiteNoiseGain { get; private init; }

    /// <summary>From an ideal 8-bit DAC. The converters' figures are for 16-bit samples.</summary>
    internal static double DacLsb => QuantizerLsb(DacBits);

    /// <summary>From an ideal 12-bit ADC, after the filter.</summary>
    internal double AdcLsb => QuantizerLsb(AdcBits) * WhiteNoiseGain;

    internal double PinSnrDb => Decibels.FromGain(SineLsb / double.Hypot(RoundingLsb, double.Hypot(AdcLsb, DacLsb)));

    private double SineLsb { get; init; }

    internal static NoiseFigures Of(LinearRun run, Response response, double peakGain, double sineLevel)
    {
        (double Power, double Offset)[] errors =
        [
            .. run.Stages.Select((stage, k) => Rounding(stage, new ChainResponse(run.Stages[(k + 1)..]))),
        ];
        return new()
        {
            RoundingLsb = double.Hypot(Math.Sqrt(errors.Sum(error => error.Power)), errors.Sum(error => error.Offset)),
            WhiteNoiseGain = Math.Sqrt(PowerGain(response)),
            SineLsb = Math.ScaleB(sineLevel * peakGain, run.SampleBits - 1) / Math.Sqrt(2),
        };
    }

    /// <summary>
    /// The largest tone, in LSB, that a stage's rounding errors could make if they fell into step.
    /// </summary>
    /// <remarks>The carry removes this risk near 0 Hz, and doubles it near half the rate.</remarks>
    internal static Extremum LockedTone(IirStage stage)
    {
        // A square wave of half a step has a fundamental of 2/π.
        LinearStage linear = LinearStage.Of(stage);
        return linear
            .Response.Scan.Omega.Select(at => new Extremum(at, 2 / Math.PI * ErrorPowers(linear, at).Sum(Math.Sqrt)))
            .MaxBy(tone => tone.Value);
    }

    private static double QuantizerLsb(int bits) => (1 << (16 - bits)) / Math.Sqrt(12);

    /// <summary>What a stage's roundings, at its output and in its sections, add after the later stages.</summary>
    /// <remarks>Halves round up, which leaves an offset of half the finest step. No lowpass takes that away.</remarks>
    private static (double Power, double Offset) Rounding(LinearStage stage, Response after)
    {
        if (stage.RoundedBits <= 0)
        {
            return (0, 0);
        }

        double finest = Math.ScaleB(1, -stage.RoundedBits);
        return (
            (1 - finest * finest) / 12 * PowerGain(after) + (stage.IsRecursive ? SectionPower(stage, after) : 0),
            finest / 2 * after.At(0).Real
        );
    }

    private static double SectionPower(LinearStage stage, Response after)
    {
        double[] omegas = [.. stage.Response.Scan.Omega.Union(after.Scan.Omega).Order()];
        return MeanPower(
                omegas,
                [.. omegas.Select(omega => ErrorPowers(stage, omega).Sum() * Math.Pow(after.Gain(omega), 2))]
            ) / 12;
    }

    /// <summary>The squared gain from each section's rounding to the stage's output, in LSB.</summary>
    /// <remarks>The carry hands each error back a sample later, which shapes it by 1 − 1/z.</remarks>
    private static IEnumerable<double> ErrorPowers(LinearStage stage, double omega)
    {
        var point = new CirclePoint(omega);
        double later = Math.Pow(4, -stage.RoundedBits);
        foreach (Biquad section in stage.Sections.Reverse())
        {
            yield return later * point.Power(section with { B0 = 1, B1 = -1, B2 = 0 });
            later *= point.Power(section);
        }
    }

    /// <summary>The factor on the power of white noise.</summary>
    private static double PowerGain(Response response) =>
        MeanPower(response.Scan.Omega, [.. response.Scan.Gain.Select(gain => gain * gain)]);

    private static double MeanPower(double[] omegas, double[] powers) =>
        Enumerable.Range(1, omegas.Length - 1).Sum(i => (omegas[i] - omegas[i - 1]) * (powers[i] + powers[i - 1]))
        / (2 * Math.PI);
}
