using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>MATLAB's .fcf. In decimal it is printed text, unless it is listed section by section.</summary>
internal sealed partial class FcfFile(CoefficientText text, int radix)
{
    private const string Numerator = "Numerator",
        Denominator = "Denominator",
        ScaleValues = "Scale Values";

    private readonly ILookup<string, MatlabFormat> _formats = MatlabFormat.In(text.All);
    private readonly List<(string Label, List<double[]> Rows)> _blocks = [("", [])];
    private string _encoding = "decimal";
    private bool _isScaled;
    private bool _hasSaturatedGain;

    public static CoefficientListing? Read(CoefficientText text) =>
        Radix().Match(text.All) is { Success: true } stated
            ? new FcfFile(text, stated.Groups["binary"].Success ? 2 : 16).Scan()
        : SectionHeading().IsMatch(text.All) ? new FcfFile(text, 10).Scan()
        : text.All.Contains("Coefficient Format: Decimal", StringComparison.Ordinal)
            ? PrintedText.Read(text) with { Format = "MATLAB's .fcf in decimal", HasTrueScale = true }
        : null;

    private CoefficientListing Scan()
    {
        foreach (Match line in text.Lines.Where(line => line.Value.Trim('-') is not ("" or "Section")))
        {
            if (line.Value is [.. var label, ':'])
            {
                _blocks.Add((label.Trim(), []));
                continue;
            }

            string[] words = line.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            _blocks[^1].Rows.Add([.. words.Select((word, column) => Value(word, column, line.Index))]);
        }

        CoefficientBlock[] blocks = Blocks();
        var listing = new CoefficientListing($"MATLAB's .fcf in {_encoding}", blocks)
        {
            // A saturated scale value is read as 1, which only the filter's gain can confirm.
            HasTrueScale = !_hasSaturatedGain && !_encoding.EndsWith("words", StringComparison.Ordinal),
        };
        if (!_isScaled || blocks is not [{ IsNumerator: true } taps])
        {
            return listing with { IsScaled = _isScaled };
        }

        // Taps are converted back to integers, so that divide_by replaces the file's scale.
        double divisor = Math.ScaleB(1, _formats[Numerator].First().FractionBits);
        return listing with
        {
            Blocks = [taps with { Rows = [[.. taps.Values.Select(tap => tap * divisor)]], Divisor = divisor }],
        };
    }

    private CoefficientBlock[] Blocks()
    {
        CoefficientBlock[] blocks =
        [
            .. from block in _blocks
            where block.Rows.Count > 0
            select new CoefficientBlock(ShortLabel(block.Label), [.. block.Rows]),
        ];

        // Under headings, each section has a numerator, a denominator and a gain of its own.
        return SectionHeading().IsMatch(text.All)
            ? [.. blocks.GroupBy(block => block.Label, (label, all) => Joined(label, all.Select(one => one.Values)))]
            : blocks;

        static CoefficientBlock Joined(string label, IEnumerable<double[]> rows) =>
            new(label, [.. rows]) { IsMatrix = true };
    }

    private static string ShortLabel(string label) =>
        label.ToUpperInvariant() switch
        {
            "SOS MATRIX" => "SOS",
            "SCALE VALUES" or "GAIN" or "OUTPUT GAIN" => "Scale",
            _ => label,
        };

    private double Value(string word, int column, int index)
    {
        if (radix == 10)
        {
            return text.Number(word, index);
        }

        string label = ShortLabel(_blocks[^1].Label),
            part = label switch
            {
                "SOS" => column < 3 ? Numerator : Denominator,
                "Scale" => ScaleValues,
                _ => label,
            };
        int bits = word.Length * FixedPointText.BitsPerDigit(radix);
        MatlabFormat? format = _formats[part].FirstOrDefault();
        (double value, string kind) = (format, bits) switch
        {
            (null or { Width: <= 60 }, 64) =>
                (BitConverter.UInt64BitsToDouble(text.Bits(word, radix, index)), "doubles"),
            (null, 32) when _formats.Count == 0 =>
                (BitConverter.UInt32BitsToSingle((uint)text.Bits(word, radix, index)), "singles"),
            (null, _) when _formats.Count == 0 => (text.Signed(word, radix, bits, index), "words"),
            (null, _) => throw text.Error($"The format of {Wording.Quote(part)} is missing.", "Export decimals."),
            _ => (Fixed(word, format, part == ScaleValues, (label, column) is ("SOS", 3), index), "fixed point"),
        };
        _encoding = $"{(radix == 2 ? "binary" : "hexadecimal")} {kind}";
        return value;
    }

    private double Fixed(string word, MatlabFormat format, bool isGain, bool isA0, int index)
    {
        _isScaled = true;
        double whole = format.IsSigned ? text.Signed(word, radix, format.Width, index) : text.Bits(word, radix, index),
            value = Math.ScaleB(whole, -format.FractionBits);

        // A format that cannot represent 1 saturates to its largest value.
        if ((isGain || isA0) && value < 1 && whole == Math.ScaleB(1, format.Width - (format.IsSigned ? 1 : 0)) - 1)
        {
            _hasSaturatedGain |= isGain;
            return 1;
        }

        return value;
    }

    [GeneratedRegex("(?i)Coefficient Format: *(Hex|(?<binary>Bin))")]
    private static partial Regex Radix();

    [GeneratedRegex(@"(?m)^[ \t]*Section #[0-9]")]
    private static partial Regex SectionHeading();
}
