using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;

namespace NanoFilter.Design.Quantization;

/// <summary>Integers for taps that have no error to minimize, and only need to be followed.</summary>
internal static class TapRounding
{
    // 0.1 dB, as a share of the highest gain.
    private const double Noticeable = 0.0116;

    /// <summary>
    /// The nearest integers. They keep a held gain at 0 Hz, and one that is 0 or 1 to within half a step.
    /// </summary>
    /// <remarks>
    /// Thousands of small, similar taps all round the same way, and their errors add up at one frequency. Dither makes
    /// the errors independent, and 16 bits then follow any taps within the limit on their number.
    /// </remarks>
    public static FirStage Round(FirStage stage, StageSpec spec)
    {
        double[] taps = [.. stage.Ideal];
        TapFormat format = Fitting(spec, taps);
        double dc = Math.Round(taps.Sum()),
            peak = PeakGain(taps);
        bool isExact = dc is 0 or 1 && Math.Abs(taps.Sum() - dc) < Math.Min(0.5 / format.One, Noticeable / 10);
        (FirStage Stage, double Error) Nearest(double[] values, double? dcGain)
        {
            int[]? exact = dcGain is { } gain ? ToSum(format, values, gain) : null;
            FirStage rounded = format.Apply(stage, exact ?? format.Round(values), spec);
            return (rounded, PeakGain([.. rounded.Values().Zip(taps, (got, wanted) => got - wanted)]) / peak);
        }

        (FirStage plain, double error) = Nearest(taps, spec.DcGain ?? (isExact ? dc : null));
        if (!(error > Noticeable))
        {
            return plain;
        }

        string problem =
            $"rounding to {format.Bits} bits at shift {format.Shift} moves the response by up to "
            + $"{error * 100:0.#}% of its highest gain.";
        if (spec.Shift is not null || format.Bits < TapFormat.WidestBits)
        {
            string fix = spec.Shift is null ? "Use more bits or fewer taps." : "Leave out shift, or use more bits.";
            return plain with { Warnings = stage.Warnings.Add($"{problem} {fix}") };
        }

        (FirStage dithered, error) = Nearest(Dithered(taps, format), spec.DcGain ?? taps.Sum());
        string note = $"Plain {problem} With dither, these integers move it by {error * 100:0.##}%.";
        return error <= Noticeable
            ? dithered with { Notes = stage.Notes.Add(note) }
            : throw new RequirementException($"Even with dither, {problem}", "Use fewer taps.");
    }

    /// <summary>The format for these taps, or exit 1 if they are too large for it.</summary>
    public static TapFormat Fitting(StageSpec spec, double[] taps)
    {
        var format = TapFormat.For(spec, taps);
        var free = TapFormat.For(spec with { Shift = null }, taps);
        return format.Holds(taps)
            ? format
            : throw new RequirementException(
                $"A tap of {taps.MaxBy(Math.Abs):G6} does not fit: {format.Bits} bits at shift {format.Shift} "
                    + "hold at most "
                    + $"{format.Largest / format.One:G6}.",
                free.Holds(taps) ? $"Use shift = {free.Shift}, or leave it out."
                    : format.Bits < TapFormat.WidestBits ? "Use more bits, or lower the gain."
                    : "Lower the gain, or narrow the gaps between the bands if it peaks there."
            );
    }

    /// <summary>Moves each tap by up to half a step, by a fixed random sequence. Zeros and symmetry are kept.</summary>
    private static double[] Dithered(double[] taps, TapFormat format)
    {
        var random = new Random(1);
        double[] dither = Array.ConvertAll(taps, tap => tap == 0 ? 0 : (random.NextDouble() - 0.5) / format.One);
        int mirror = Symmetry.Of(taps);
        double At(int n) => mirror != 0 && 2 * n >= taps.Length ? mirror * dither[^(n + 1)] : dither[n];
        return [.. taps.Select((tap, n) => tap + At(n))];
    }

    private static double PeakGain(double[] taps) => FirResponse.Scanned(taps).Peak().Value;

    private static int[]? ToSum(TapFormat format, double[] taps, double dc)
    {
        var phase = new LinearPhase(taps.Length, IsAntisymmetric: false);
        if (Symmetry.Of(taps) == 1)
        {
            long sum = format.SumFor(dc, phase.Copies(0));
            return format.RoundToSum(phase.Fold(taps), phase.Copies, sum) is { } half ? phase.Unfold(half) : null;
        }

        return format.RoundToSum(taps, _ => 1, format.SumFor(dc, step: 1));
    }
}
