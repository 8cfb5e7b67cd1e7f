using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Works out whether commas and points mark decimals, thousands or columns.</summary>
internal static partial class DecimalMarks
{
    /// <summary>Whether rows such as 12,5 hold one number and not two; null if nothing tells.</summary>
    /// <param name="dialect">The file as cut at every comma.</param>
    /// <param name="lines">Its first lines.</param>
    public static bool? CommasAreDecimal(Dialect dialect, string[] lines)
    {
        int own = dialect.Splitter.FirstOwnCell,
            first = Enumerable.Range(0, lines.Length).First(dialect.Fits),
            width = dialect.Patterns[0].Width - own;
        string[] rows =
        [
            .. lines.Where((_, i) => i >= first && dialect.Resembles(i)).Select(line => Clock().Replace(line, "x")),
        ];

        // If ", " separates the columns, every comma without a space is ambiguous.
        bool isSpaced = rows.Count(SpacedComma().IsMatch) > rows.Length / 2;
        if (!isSpaced && dialect.Splitter is DelimitedSplitter splitter && (splitter.Separator != ',' || width > 2))
        {
            return false;
        }

        int above = Header.LinesAbove(lines, first).SkipWhile(dialect.Resembles).FirstOrDefault(-1);
        string[] headings = dialect.Splitter is DelimitedSplitter && above >= 0 ? dialect.Cells[above][own..] : [];
        return CommasAreDecimal(rows, headings, isSpaced ? width : 2, isSpaced);
    }

    /// <summary>A cell such as the 05 of 3,101,05, if the rows are whole numbers between bare commas.</summary>
    public static string? LooseFraction(string[] lines) =>
        lines.Any(line => line.Contains('.'))
            ? null
            : lines.Select(line => LeadingZero().Match(line)).FirstOrDefault(match => match.Success)?.Value;

    /// <summary>Gives each field its decimal mark: that of its own cells, or else of the other columns'.</summary>
    /// <param name="cells">Each field's cells in the first rows.</param>
    /// <param name="splitter">How the rows were cut.</param>
    /// <param name="given">The user's word.</param>
    /// <param name="at">The first row.</param>
    public static void Assign(Dictionary<Field, string[]> cells, RowSplitter splitter, char? given, Location at)
    {
        char? ofFile = Proven(cells.SelectMany(entry => entry.Value.Select(entry.Key.NumberIn)));
        foreach (Field field in cells.Keys)
        {
            string[] texts = [.. cells[field].Select(field.NumberIn)];
            field.DecimalMark = given ?? Proven(texts) ?? ofFile ?? Unproven(texts, splitter, at);

            // A lone 1.250 among decimal commas is more likely a typo than 1250, unless others are as large.
            int grouped = texts.Count(text => NumberText.TryParseGrouped(text, field.DecimalMark, out _));
            field.IsGrouped = given is not null || grouped > 1;
        }
    }

    private static bool? CommasAreDecimal(string[] rows, string[] headings, int width, bool isSpaced)
    {
        string text = string.Join('\n', rows).Replace(", ", isSpaced ? "; " : ", ", StringComparison.Ordinal);
        string[] fractions = [.. Fraction().Matches(text).Select(match => match.Value)];
        if (fractions.Length == 0 || SignOfColumns().IsMatch(text))
        {
            return false;
        }

        if (SignOfDecimals().IsMatch(text))
        {
            return headings.Length == width ? null : true;
        }

        // Decimals are written to a fixed length, or else without trailing zeros.
        bool varyInLength = !isSpaced && fractions.Any(digits => digits.Length != fractions[0].Length);
        if (headings.Length >= width || (varyInLength && fractions.Any(digits => digits is [_, .., '0'])))
        {
            return false;
        }

        bool hasWholeNumbers =
            fractions.Length > 1 && rows.Count(row => !row.Contains(',')) > Math.Max(1, rows.Length / 50);
        bool isNamedSo = isSpaced
            ? headings.Length > 1 && headings.Length == rows[0].Split(", ").Length
            : headings is [string name] && ColumnName.HasUnit(name);
        return hasWholeNumbers || isNamedSo ? true : null;
    }

    private static bool Allows(string text, char mark) =>
        NumberText.TryParse(text, mark, out _) || NumberText.TryParseGrouped(text, mark, out _);

    private static char? Proven(IEnumerable<string> texts) =>
        texts.Sum(text => (Allows(text, '.') ? 1 : 0) - (Allows(text, ',') ? 1 : 0)) switch
        {
            > 0 => '.',
            < 0 => ',',
            _ => null,
        };

    // Every mark in these cells is followed by three digits. A whole number among them suggests thousands.
    private static char Unproven(string[] texts, RowSplitter splitter, Location at)
    {
        if (Array.Find(texts, text => text.AsSpan().ContainsAny('.', ',')) is not { } marked)
        {
            return '.';
        }

        char mark = marked.Contains(',') ? ',' : '.',
            separator = (splitter as DelimitedSplitter)?.Separator ?? ' ';
        bool isAmbiguous = texts.Any(text => !text.Contains(mark) && text.Length > 1)
            ? mark == ',' || separator == ';'
            : mark == ',' && separator == ',';
        return !isAmbiguous
            ? mark
            : throw new InputException(
                $"In {Wording.Quote(marked)} the {(mark == ',' ? "comma" : "point")} could mark decimals or thousands.",
                $"Name the decimal mark with {Control.Decimal} point or {Control.Decimal} comma.",
                at
            );
    }

    [GeneratedRegex(@"\d+:\d+:\d+([.,]\d+(?=\s*(->|>|\])))?|\d+\.\d+\.\d+")]
    private static partial Regex Clock();

    [GeneratedRegex(@"(?<=(^|,)-?(0|[1-9]\d*),)0\d+(?=,|$)")]
    private static partial Regex LeadingZero();

    [GeneratedRegex(@"[\dx], +[-+−]?\d")]
    private static partial Regex SpacedComma();

    [GeneratedRegex(@"(?<=\d,)\d+")]
    private static partial Regex Fraction();

    // A decimal point, a third value, a sign or space after the comma, a comma after a clock time (by now an x), a
    // leading zero or an exponent before the comma, or quotes.
    [GeneratedRegex(@"\d\.\d|\d,\d+,\d|\d, ?[-+]\d|\d, \d|x,|(?<![\d,eE])(?<![eE][-+])0\d+,|\d[eE][-+]?\d+,\d|""")]
    private static partial Regex SignOfColumns();

    // Minus zero, a zero after the comma, or an exponent or a unit after both parts.
    [GeneratedRegex(@"-0,\d|\d,0\d|\d,\d+[eE][-+]\d|\d,\d+ ?[\p{L}°%]")]
    private static partial Regex SignOfDecimals();
}
