using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Writes numbers to 15 significant digits, by way of an integer: the runtime's way is most of a CSV's cost.
/// </summary>
internal static class DecimalText
{
    public const int LongestBytes = 32;

    private const int Digits = 15;
    private const double Log10Of2 = 0.30102999566398120;

    public static string Of(double value)
    {
        Span<byte> text = stackalloc byte[LongestBytes];
        return Encoding.ASCII.GetString(text[..Write(value, text)]);
    }

    /// <summary>
    /// Writes the value without trailing zeros, and returns the length. The last digit may be off by one in a near tie.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, Span<byte> text)
    {
        double size = Math.Abs(value);
        if (size == 0)
        {
            text[0] = (byte)'0';
            return 1;
        }

        if (size is not (>= 1e-7 and < 1e14))
        {
            value.TryFormat(text, out int written, "g15", CultureInfo.InvariantCulture);
            return written;
        }

        // The binary exponent gives the decimal one, or one less.
        int exponent = (int)Math.Floor(((BitConverter.DoubleToInt64Bits(size) >> 52) - 1023) * Log10Of2),
            decimals = Digits - 1 - exponent;
        decimals -= size * NumberText.PowersOfTen[decimals] >= 1e15 ? 1 : 0;
        long whole = double.ConvertToIntegerNative<long>(Math.Round(size * NumberText.PowersOfTen[decimals]));

        int start = value < 0 ? 1 : 0,
            zeros = Math.Max(0, decimals + 1 - Digits - (whole >= 1e15 ? 1 : 0));
        text[0] = (byte)'-';
        text.Slice(start, zeros).Fill((byte)'0');
        ((ulong)whole).TryFormat(text[(start + zeros)..], out int count, provider: CultureInfo.InvariantCulture);

        int end = start + zeros + count,
            point = end - decimals;
        while (end > point && text[end - 1] == '0')
        {
            end--;
        }

        text[point..end].CopyTo(text[(point + 1)..]);
        text[point] = (byte)'.';
        return end > point ? end + 1 : end;
    }
}
