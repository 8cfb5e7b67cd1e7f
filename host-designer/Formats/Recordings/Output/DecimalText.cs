using System.Globalization;
using System.Runtime.CompilerServices;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Writes numbers to so many significant digits, by way of an integer: the runtime's way is most of a CSV's cost.
/// </summary>
internal static class DecimalText
{
    public const int MostDigits = 15,
        LongestBytes = 32;

    /// <summary>
    /// Writes the value without trailing zeros, and returns the length. The last digit may be off by one in a near tie.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, int digits, Span<byte> text)
    {
        double size = Math.Abs(value);
        if (size is not (>= 1e-7 and < 1e15))
        {
            (value + 0.0).TryFormat(
                text,
                out int written,
                ['g', (char)('0' + digits / 10), (char)('0' + digits % 10)],
                CultureInfo.InvariantCulture
            );
            return written;
        }

        int decimals = Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(size)), 0, NumberText.PowersOfTen.Length - 1);
        ulong whole = (ulong)Math.Round(size * NumberText.PowersOfTen[decimals]);
        for (; decimals > 0 && whole % 10 == 0; decimals--)
        {
            whole /= 10;
        }

        // From the last digit back.
        int start = LongestBytes;
        for (int place = -decimals; place <= 0 || whole > 0; place++)
        {
            if (place == 0 && decimals > 0)
            {
                text[--start] = (byte)'.';
            }

            (whole, ulong digit) = Math.DivRem(whole, 10);
            text[--start] = (byte)('0' + digit);
        }

        if (value < 0)
        {
            text[--start] = (byte)'-';
        }

        text[start..LongestBytes].CopyTo(text);
        return LongestBytes - start;
    }
}
