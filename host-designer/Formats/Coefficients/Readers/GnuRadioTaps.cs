using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>What GNU Radio's filter designer saves: named rows of settings, and of taps or b and a.</summary>
internal static partial class GnuRadioTaps
{
    public static CoefficientListing? Read(CoefficientText text)
    {
        if (!Signature().IsMatch(text.Code))
        {
            return null;
        }

        text.RefuseHiddenMeaning();
        Match[] rows =
        [
            .. text.Lines.Where(line => line.Value.Any(char.IsAsciiDigit))
                .Select(line =>
                    Row().Match(text.Code, line.Index, line.Length) is { Success: true } row
                        ? row
                        : throw text.Error("This row has no name.", "Keep each list on one line.", line.Index)
                ),
        ];
        CoefficientBlock Block(Match row) =>
            new(
                row.Groups["name"].Value,
                [.. row.Groups["cell"].Captures.Select(cell => text.Number(cell.Value, cell.Index))]
            );
        CoefficientBlock[] Blocks(params string[] names) =>
            [.. rows.Where(row => names.Contains(row.Groups["name"].Value.ToLowerInvariant())).Select(Block)];

        // Without the designer's own row, nothing says that the others are settings which may be passed over.
        if (!text.Code.Contains("restype", StringComparison.OrdinalIgnoreCase) && Blocks("ntaps") is [])
        {
            return new CoefficientListing("named rows", [.. rows.Select(Block)]);
        }

        return new CoefficientListing("a design of GNU Radio's", Blocks("taps", "b", "a")) { HasTrueScale = true };
    }

    [GeneratedRegex("""(?im)^[ \t"]*(restype"?[,;\t]|(taps|b)"?[,;\t][ "]*[-+.0-9(])""")]
    private static partial Regex Signature();

    [GeneratedRegex("""^"?(?<name>[A-Za-z]\w*)([,;\t "]+(?<cell>[^,;\s"]+))+""")]
    private static partial Regex Row();
}
