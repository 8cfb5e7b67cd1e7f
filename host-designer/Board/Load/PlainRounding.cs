using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Gives a floating-point design integers that cost about what the quantizer's will.</summary>
internal static class PlainRounding
{
    public static Stage Of(Stage stage) => stage.IsQuantized ? stage : stage.Match<Stage>(Of, Of, other => other);

    private static FirStage Of(FirStage fir)
    {
        double room = short.MaxValue / fir.Ideal.Max(Math.Abs);
        int shift = (int)Math.Clamp(Math.Log2(room), Limits.MinFirShift, Limits.MaxFirShift);
        short[] taps = [.. fir.Ideal.Select(tap => short.CreateSaturating(Scaled(tap, shift)))];

        // The quantizer makes exact a symmetry that the design has only to rounding error.
        int mirrorSign = Symmetry.Of(fir.Values(), Symmetry.RoundingShare);
        for (int i = 0; mirrorSign != 0 && i < taps.Length / 2; i++)
        {
            taps[^(i + 1)] = (short)(mirrorSign * taps[i]);
        }

        return fir with { Shift = shift, Taps = [.. taps] };
    }

    private static IirStage Of(IirStage iir)
    {
        const int Shift = Section.KernelShift;
        return iir with
        {
            Sections =
            [
                .. iir.Ideal.Select(s => new Section(Q(s.B0), Q(s.B1), Q(s.B2), Shift, Q(s.A1), Q(s.A2), Shift)),
            ],
        };

        static int Q(double value) => int.CreateSaturating(Scaled(value, Shift));
    }

    private static double Scaled(double value, int shift) => Math.Round(Math.ScaleB(value, shift));
}
