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
        bool isDelimited = dialect.Splitter is DelimitedSplitter;
        if (isDelimited && (dialect.Splitter is not DelimitedSplitter { Separator: ',' } || dialect.Patterns[0].Width - dialect.Splitter.FirstOwnCell > 2))
        {
            return false;
        }

        int first = Enumerable.Range(0, lines.Length).First(dialect.Fits);
        string[] rows = [.. lines.Where((_, i) => i >= first && dialect.Resembles(i)).Select(line => Clock().Replace(line, "x"))];
        string text = string.Join('\n', rows);
        string[] fractions = [.. Fraction().Matches(text).Select(match => match.Value)];

        // Decimals are written to a fixed length, or else without trailing zeros.
        bool isRagged = fractions.DistinctBy(digits => digits.Length).Count() > 1 && fractions.Any(digits => digits is [_, .., '0']);
        bool hasWholeNumbers = fractions.Length > 1 && rows.Count(row => !row.Contains(',')) > Math.Max(1, rows.Length / 50);
        string[] heading = isDelimited && Header.LinesAbove(lines, first).SkipWhile(dialect.Resembles).FirstOrDefault(-1) is >= 0 and int above
            ? dialect.Cells[above][dialect.Splitter.FirstOwnCell..]
            : [];
        return fractions.Length == 0 || SignOfColumns().IsMatch(text) || heading.Length == 2 ? false
            : SignOfDecimals().IsMatch(text) ? true
            : isRagged ? false
            : hasWholeNumbers || (heading is [string name] && ColumnName.HasUnit(name)) ? true : null;
    }

    /// <summary>Gives each field its decimal mark: that of its own cells, or else of the other columns'.</summary>
    /// <param name="cells">Each field's cells in the first rows.</param>
    /// <param name="splitter">How the rows were cut.</param>
    /// <param name="given">The user's word.</param>
    /// <param name="at">The first row.</param>
    public static void Assign(Dictionary<Field, string[]> cells, RowSplitter splitter, char? given, Location at)
    {
        char? ofFile = given ?? Proven(cells.Values.SelectMany(texts => texts));
        foreach ((Field field, string[] texts) in cells)
        {
            field.DecimalMark = given ?? Proven(texts) ?? ofFile ?? Unproven(texts, splitter, at);

            // One 1.250 among decimal commas is more likely a slip than a thousand, unless others are as large.
            string[] grouped = [.. texts.Where(text => NumberText.TryParseGrouped(text, field.DecimalMark, out _))];
            field.IsGrouped = given is not null || grouped.Length > 1;
        }
    }

    private static bool Allows(string text, char mark) =>
        NumberText.TryParse(text, mark, out _) || NumberText.TryParseGrouped(text, mark, out _);

    private static char? Proven(IEnumerable<string> texts) =>
        texts.Sum(text => (Allows(text, '.') ? 1 : 0) - (Allows(text, ',') ? 1 : 0)) switch { > 0 => '.', < 0 => ',', _ => null };

    // Every mark in these cells is followed by three digits. A whole number among them suggests thousands.
    private static char Unproven(string[] texts, RowSplitter splitter, Location at)
    {
        if (Array.Find(texts, text => text.AsSpan().ContainsAny('.', ',')) is not { } marked)
        {
            return '.';
        }

        char mark = marked.Contains(',') ? ',' : '.', separator = (splitter as DelimitedSplitter)?.Separator ?? ' ';
        bool isDoubtful = texts.Any(text => !text.Contains(mark) && text.Length > 1)
            ? mark == ',' || separator == ';'
            : mark == ',' && separator == ',';
        return !isDoubtful ? mark : throw new InputException(
            $"In {Wording.Quote(marked)} the {(mark == ',' ? "comma" : "point")} could mark decimals or thousands.",
            "Name the decimal mark with --decimal point or --decimal comma.", at);
    }

    [GeneratedRegex(@"\d+:\d+:\d+([.,]\d+(?=\s*(->|>|\])))?")]
    private static partial Regex Clock();

    [GeneratedRegex(@"(?<=\d,)\d+")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"\d\.\d|\d,\d+,\d|\d, ?[-+]\d|\d, \d|x,|(?<![\d,eE])(?<![eE][-+])0\d+,|\d[eE][-+]?\d+,\d|""")]
    private static partial Regex SignOfColumns();

    [GeneratedRegex(@"-0,\d|\d,0\d|\d,\d+[eE][-+]\d|\d,\d+ ?[\p{L}°%]")]
    private static partial Regex SignOfDecimals();
}
