using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>One array in C.</summary>
/// <param name="Block">The values between its braces.</param>
/// <param name="Type">The type of each.</param>
/// <param name="End">The index of its last value.</param>
internal sealed partial record CArray(CoefficientBlock Block, string Type, int End)
{
    /// <param name="text">The file.</param>
    /// <param name="code">Its text with comments blanked out.</param>
    /// <param name="declaration">The groups type, name and size, up to the opening brace.</param>
    /// <param name="constants">The file's, for the sizes.</param>
    public static CArray Read(CoefficientText text, string code, Match declaration, CConstants constants)
    {
        (string name, string type) = (declaration.Groups["name"].Value, declaration.Groups["type"].Value);
        int start = declaration.Index + declaration.Length;
        try
        {
            List<Match>[] items = Items(text, code, start);
            int width = WordBits(type, items.SelectMany(row => row));
            double[][] rows = [.. items.Select(row => row.Select(item => Value(text, item, width)).ToArray())],
                sizes = [.. declaration.Groups["size"].Captures.Select(size => constants.ValuesOf(size.Value))];
            return new CArray(AsDeclared(name, rows, sizes), type, items is [.., [.., var last]] ? last.Index : start);
        }
        catch (InputException fault)
        {
            return new CArray(new CoefficientBlock(name) { Fault = fault }, type, start);
        }
    }

    /// <summary>C fills a short list with zeros, which would hide a lost line.</summary>
    /// <param name="name">The array's.</param>
    /// <param name="rows">As its braces have them.</param>
    /// <param name="sizes">For each dimension, the values that its size may have.</param>
    private static CoefficientBlock AsDeclared(string name, double[][] rows, double[][] sizes)
    {
        // A matrix needs no inner braces.
        if (rows is [var flat] && sizes is [_, [>= 2 and < int.MaxValue and var width]] && flat.Length % width == 0)
        {
            rows = [.. flat.Chunk((int)width)];
        }

        var block = new CoefficientBlock(name, rows) { IsMatrix = true };
        (int count, string noun) = sizes.Length == 1 ? (block.Values.Length, "values") : (rows.Length, "rows");
        string declared = $"{Wording.Excerpt(name)} is declared with";
        string? mismatch =
            sizes is [[var size, ..] any, ..] && !any.Contains(count) ? $"{declared} {size} {noun}"
            : sizes is [_, [> 3 and var columns]] && rows.Any(row => row.Length != columns)
                ? $"{declared} {columns} values in each row"
            : null;
        return block with
        {
            Ambiguities = mismatch is null ? [] : [LengthChecks.Mismatch(mismatch, block.Values.Length)],
        };
    }

    /// <summary>A row for each pair of inner braces, or one row if there are none.</summary>
    private static List<Match>[] Items(CoefficientText text, string code, int start)
    {
        List<List<Match>> rows = [[]];
        int depth = 1;
        for (Match item = Item().Match(code, start); item.Success && item.Value != ";"; item = item.NextMatch())
        {
            if (item.Value is not ("{" or "}"))
            {
                rows[^1].Add(item);
                continue;
            }

            rows.Add([]);
            depth += item.Value == "{" ? 1 : -1;
            if (depth == 0)
            {
                return [.. rows.Where(row => row.Count > 0)];
            }
        }

        throw text.Error("A brace has no partner.", "Check that the text was copied whole.", start);
    }

    /// <summary>The width of hexadecimal words: that of the type if its name tells, or else of their digits.</summary>
    private static int WordBits(string type, IEnumerable<Match> items) =>
        TypeBits().Match(type) is { Success: true } bits ? ((int)CoefficientText.Parse(bits.ValueSpan) + 7) / 8 * 8
        : type == "short" ? 16
        : items.Select(item => (Hex().Match(item.Value).Groups[1].Length + 1) / 2 * 8).Append(0).Max();

    private static double Value(CoefficientText text, Match item, int width)
    {
        string word = Decoration().Replace(item.Value, "");
        return Hex().Match(word) is { Success: true, Index: 0 } hex
            ? text.Signed(hex.Value.TrimEnd('u', 'U', 'l', 'L'), 16, width, item.Index)
            : text.Number(word, item.Index);
    }

    [GeneratedRegex(@"[{};]|[^\s,{};]([^,{};]*[^\s,{};])?")]
    private static partial Regex Item();

    // A cast, the parentheses around a value, or the space after a sign.
    [GeneratedRegex(@"^\([A-Za-z_][\w ]*\)\s*\(?|^\(|\)$|(?<=^[+-])\s+")]
    private static partial Regex Decoration();

    [GeneratedRegex("-?0[xX]([0-9A-Fa-f]+)[uUlL]*$")]
    private static partial Regex Hex();

    [GeneratedRegex("(?<=[a-zQ])(7|8|15|16|31|32|64)(?![0-9])")]
    private static partial Regex TypeBits();
}
