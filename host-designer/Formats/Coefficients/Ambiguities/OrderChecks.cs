using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Finds taps that may be stored with the oldest sample's first.</summary>
internal static partial class OrderChecks
{
    /// <param name="taps">In the file's order.</param>
    /// <param name="text">The whole file.</param>
    public static IEnumerable<Ambiguity> Of(double[] taps, string text)
    {
        double[] trimmed = taps.AsSpan().Trim(0.0).ToArray();
        if (trimmed.Length < 2 || Symmetry.Of(trimmed, toleranceShare: 1e-4) == 1)
        {
            yield break;
        }

        // Other code uses CMSIS-DSP's types too, so the type alone does not show that taps are reversed.
        if (Reversal().IsMatch(text) || (CmsisType().IsMatch(text) && !HasEarlyEnergy(trimmed)))
        {
            yield return new Ambiguity(
                "The taps may be in reverse order, as CMSIS-DSP, ESP-DSP and mkshape store them.",
                "Set layout = \"reversed-taps\" if the oldest sample's is first, or else layout = \"taps\".",
                CoefficientKeys.Layout
            );
        }
    }

    /// <summary>Whether the energy's centroid lies before the middle, as that of a minimum-phase filter does.</summary>
    private static bool HasEarlyEnergy(double[] taps) =>
        taps.Select((tap, delay) => delay * tap * tap).Sum() < 0.49 * (taps.Length - 1) * taps.Sum(tap => tap * tap);

    [GeneratedRegex(@"arm_fir|arm_math\.h|dsps_fir|mkshape|(?i:cmsis|time.revers|reverse(d| order))")]
    private static partial Regex Reversal();

    [GeneratedRegex(@"\b(q7|q15|q31|float32)_t\b")]
    private static partial Regex CmsisType();
}
