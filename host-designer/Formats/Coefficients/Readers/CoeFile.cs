using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>Xilinx's .coe: a radix, perhaps a width, and the taps. It never states their scale.</summary>
internal static partial class CoeFile
{
    public static CoefficientListing? Read(CoefficientText text)
    {
        string code = Comment().Replace(text.Code, comment => CoefficientText.Blank(comment.Value));
        if (Data().Match(code) is not { Success: true } data || Radix().Match(code) is not { Success: true } stated)
        {
            return null;
        }

        int radix = (int)CoefficientText.Parse(stated.Groups[1].ValueSpan);
        if (radix is not (2 or 10 or 16))
        {
            throw text.Error($"The radix is {radix}.", "Use 2, 10 or 16.", stated.Index);
        }

        int end = data.Index + data.Length;
        if (code.Skip(end).Any(char.IsAsciiHexDigit) && !Setting().IsMatch(code, end))
        {
            throw text.Error("More follows the taps' closing \";\".", "Separate taps with commas.", end);
        }

        CaptureCollection words = data.Groups["word"].Captures;
        Match width = Width().Match(code);
        int bits = width.Success
            ? (int)CoefficientText.Parse(width.Groups[1].ValueSpan)
            : FixedPointText.BitsPerDigit(radix) * words.Select(word => word.Length).Append(0).Max();
        double[] taps =
        [
            .. words.Select(word =>
                radix == 10 ? text.Number(word.Value, word.Index) : text.Signed(word.Value, radix, bits, word.Index)
            ),
        ];
        return new CoefficientListing(
            $"a .coe file in base {radix}{(radix == 10 ? "" : $", with {bits} bits in two's complement")}",
            taps.Length > 0 ? [new CoefficientBlock("", taps) { Layout = CoefficientLayout.Taps }] : []
        )
        {
            Ambiguities = [.. Ambiguities()],
        };

        IEnumerable<Ambiguity> Ambiguities()
        {
            if (!data.Value.EndsWith(';'))
            {
                yield return LengthChecks.Mismatch("", taps.Length) with
                {
                    Problem = "The taps have no closing \";\", so the file may be cut short.",
                };
            }

            // A small negative word of a narrower width looks like a positive one that starts with ones.
            int needed = taps is [] ? 0 : Math.ILogB(Math.Max(1, taps.Max())) + 1;
            if (radix == 16 && !width.Success && needed > bits - 4 && LayoutChecks.IsSmootherSigned(taps, needed))
            {
                yield return new Ambiguity(
                    $"The words may be {needed} bits wide, with negative ones among them, or wider and all positive.",
                    "Add Coefficient_Width to the file.",
                    Key: null
                );
            }
        }
    }

    // A semicolon ends a statement. What follows on its line is a comment, unless it is the next statement.
    [GeneratedRegex(@"(?im)^[ \t]*;.*|(?<=;)(?![ \t]*\w+[ \t]*=).+")]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?i)\b(?:coefdata|memory_initialization_vector)\s*=[\s,]*(?>(?<word>[^\s,;]+)[\s,]*)*;?")]
    private static partial Regex Data();

    [GeneratedRegex(@"(?i)\b(?:memory_initialization_)?radix\s*=\s*([0-9]{1,3})")]
    private static partial Regex Radix();

    [GeneratedRegex(@"(?i)\bcoefficient_width\s*=\s*([0-9]{1,3})")]
    private static partial Regex Width();

    [GeneratedRegex(@"\G\s*\w+\s*=")]
    private static partial Regex Setting();
}
