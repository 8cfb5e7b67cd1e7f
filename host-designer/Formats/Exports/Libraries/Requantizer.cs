using NanoFilter.Design;
using NanoFilter.Design.Specs;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>Finds a stage's integers again, at the same size, for a library that fixes their scale.</summary>
internal static class Requantizer
{
    public static FirStage ToShift(FirStage fir, Target _, int shift) =>
        fir with { Shift = shift, Taps = [.. fir.Values().Select(tap => (short)Round(tap, shift))] };

    private static int Round(double value, int shift) => (int)Math.Round(Math.ScaleB(value, shift));
}
