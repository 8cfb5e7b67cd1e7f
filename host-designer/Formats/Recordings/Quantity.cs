using System.Globalization;

namespace NanoFilter.Formats.Recordings;

/// <summary>Numbers with an SI prefix and a unit, as flags and instruments write them: 1.5kHz, 20 ms, 2k.</summary>
internal static class Quantity
{
    /// <summary>
    /// The value in <paramref name="unit"/>, which the text may leave out; null if it is no such thing.
    /// </summary>
    public static double? Parse(string text, string unit)
    {
        text = text.Trim();
        if (text.EndsWith(unit, StringComparison.OrdinalIgnoreCase))
        {
            text = text[..^unit.Length];
        }

        int exponent = unit.Length > 0 && text.Length > 0 ? PrefixExponent(text[^1]) ?? 0 : 0;
        return
            double.TryParse(
                exponent == 0 ? text : text[..^1],
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            ) && double.IsFinite(Shift(value, exponent))
            ? Shift(value, exponent)
            : null;
    }

    public static int? PrefixExponent(char prefix) =>
        prefix switch
        {
            'p' => -12,
            'n' => -9,
            'u' or 'µ' or 'μ' => -6,
            'm' => -3,
            'k' or 'K' => 3,
            'M' => 6,
            'G' => 9,
            _ => null,
        };

    /// <summary>
    /// Moves the decimal point. It divides for a negative exponent, since 0.001 is not exact and 1000 is.
    /// </summary>
    public static double Shift(double value, int exponent) =>
        exponent < 0 ? value / Math.Pow(10, -exponent) : value * Math.Pow(10, exponent);
}
