using NanoFilter.Design;
using NanoFilter.Design.Specs;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>Finds a stage's integers again, at the same size, for a library that fixes their scale.</summary>
internal static class Requantizer
{
    public static FirStage ToShift(FirStage fir, Target _, int shift) =>
        fir with { Shift = shift, Taps = [.. fir.Values().Select(tap => (short)Round(tap, shift))] };

    public static IirStage ToShift(IirStage iir, Target _, int shift) => iir with
    {
        Sections =
        [
            .. iir.Values().Select(s => new Section(
                Round(s.B0, shift), Round(s.B1, shift), Round(s.B2, shift), shift, Round(s.A1, shift), Round(s.A2, shift), shift)),
        ],
    };

    private static int Round(double value, int shift) => (int)Math.Round(Math.ScaleB(value, shift));
}
