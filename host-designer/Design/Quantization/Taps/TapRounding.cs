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
    public static FirStage Round(FirStage stage, StageSpec spec)
    {
        double[] taps = [.. stage.Ideal];
        TapFormat format = Fitting(spec, taps);
        double dc = Math.Round(taps.Sum());
        bool isExact = dc is 0 or 1 && Math.Abs(taps.Sum() - dc) < Math.Min(0.5 / format.One, Noticeable / 10);
        int[]? exact = (spec.DcGain ?? (isExact ? dc : null)) is { } gain ? ToSum(format, taps, gain) : null;
        FirStage rounded = format.Apply(stage, exact ?? format.Round(taps), spec);
        double off = PeakGain([.. rounded.Values().Zip(taps, (got, wanted) => got - wanted)]) / PeakGain(taps);
        string warning =
            $"rounding to {format.Bits} bits at shift {format.Shift} moves the response by up to "
            + $"{off * 100:0.#}% of its highest gain. "
            + (spec.Shift is null ? "Use more bits or fewer taps." : "Leave out shift, or use more bits.");
        return off > Noticeable ? rounded with { Warnings = stage.Warnings.Add(warning) } : rounded;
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
