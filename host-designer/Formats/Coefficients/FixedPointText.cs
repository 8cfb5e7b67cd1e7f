using System.Globalization;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Reads fixed-point words that are written in hexadecimal or binary.</summary>
internal static class FixedPointText
{
    public const int MostBits = 64;

    public static int BitsPerDigit(int radix) => radix == 2 ? 1 : 4;

    /// <summary>The word's bits as they stand.</summary>
    public static ulong Bits(this CoefficientText text, string digits, int radix, int index) =>
        ulong.TryParse(
            digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? digits.AsSpan(2) : digits,
            radix == 2 ? NumberStyles.AllowBinarySpecifier : NumberStyles.AllowHexSpecifier,
            CultureInfo.InvariantCulture,
            out ulong bits
        )
            ? bits
            : throw text.Error(
                $"{Wording.Quote(digits)} is not a word in base {radix}.",
                "Correct it, or the base that the file states.",
                index
            );

    /// <summary>A word in two's complement. Bits above its width must be zeros, or repeat its sign.</summary>
    public static double Signed(this CoefficientText text, string digits, int radix, int width, int index)
    {
        if (digits is ['-', .. var size])
        {
            return -(double)text.Bits(size, radix, index);
        }

        ulong bits = text.Bits(digits, radix, index),
            fromSign = width is >= 1 and <= MostBits ? bits >> (width - 1) : 2;
        return (fromSign & (fromSign + 1)) == 0
            ? (long)(bits << (MostBits - width)) >> (MostBits - width)
            : throw text.Error(
                $"{Wording.Quote(digits)} is not a word of {width} bits.",
                "Correct it, or the width that the file states.",
                index
            );
    }
}
