using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>Columns under names, as a spreadsheet saves them: b and a, taps, or a section a row.</summary>
/// <remarks>A row of units, columns of text and columns that count the rows are passed over.</remarks>
internal sealed partial class ColumnTable(CoefficientText text, string[] names, Match[] lines, string[][] rows)
{
    public static CoefficientListing? Read(CoefficientText text)
    {
        Match[] lines = [.. text.Lines.Where(line => line.Value.Trim(',', ';', '"', ' ', '\t') != "")];
        int first = Array.FindIndex(lines, line => DataRow().IsMatch(line.Value));
        if (first < 1)
        {
            return null;
        }

        // The lines are trimmed, and a tab at the start of one is an empty cell.
        string Whole(Match line) =>
            text.Code[(text.Code.LastIndexOf('\n', line.Index) + 1)..(line.Index + line.Length)];
        char separator = ";\t,".FirstOrDefault(Whole(lines[first - 1]).Contains, ' ');
        separator = separator == ' ' && first > 1 && Cells(lines[first].Value, ',').Length > 1 ? ',' : separator;
        bool hasUnits = first > 1 && AreUnits(Cells(Whole(lines[first - 1]), separator), lines[first - 2], separator);
        int titles = first - (hasUnits ? 2 : 1);
        if (lines[..(titles + 1)].Any(line => NotHeading().IsMatch(UnitInName().Replace(line.Value, ""))))
        {
            return null;
        }

        // "h0,n/a" above "h1,0.5" is a damaged first row.
        if (Stem().Match(lines[titles].Value).Value is [_, ..] stem && stem == Stem().Match(lines[first].Value).Value)
        {
            return null;
        }

        string header = Whole(lines[titles]);
        string[] names =
            separator == ' ' && Cells(lines[first].Value, ' ').Length == 1 ? [header] : Cells(header, separator);
        var table = new ColumnTable(
            text,
            [.. names.Select(name => UnitInName().Replace(name, "").Trim().Trim('"'))],
            lines[first..],
            [.. lines[first..].Select(line => Cells(Whole(line), separator))]
        );
        return new CoefficientListing(
            titles == 0 ? "a table" : $"a table under {Wording.Count(titles, "line")} of title",
            table.Blocks()
        );
    }

    private static string[] Cells(string line, char separator) =>
        separator == ' '
            ? [.. line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))]
            :
            [
                .. Quoted()
                    .Replace(
                        line,
                        cell => cell.Value.Replace(separator, cell.Value.Any(char.IsLetter) ? ' ' : separator)
                    )
                    .Split(separator)
                    .Select(cell => cell.Trim().Trim('"').Trim()),
            ];

    /// <summary>Known units, or any second row of words under a full row of names.</summary>
    private static bool AreUnits(string[] cells, Match above, char separator) =>
        cells.All(cell => Unit().IsMatch(cell) || (cells.Length > 1 && NoUnit().IsMatch(cell)))
        || (
            separator != ' '
            && Cells(above.Value, separator) is var names
            && names.Length == cells.Length
            && !names.Contains("")
            && !cells.Any(cell => new CoefficientBlock(cell) is { IsNumerator: true } or { IsDenominator: true })
            && !cells.Any(cell => cell is ['#', ..] or ['b' or 'B', '0'])
        );

    private CoefficientBlock[] Blocks()
    {
        if (Array.FindIndex(rows, row => row.Skip(names.Length).Any(cell => cell != "")) is >= 0 and var wide)
        {
            throw Misfit(wide);
        }

        string[][] columns = [.. names.Select((_, k) => rows.Select(row => row.ElementAtOrDefault(k) ?? "").ToArray())];
        ILookup<bool, int> byKind = Enumerable
            .Range(0, names.Length)
            .ToLookup(k => columns[k].Any(Numeric().IsMatch) || new CoefficientBlock(names[k]).IsNamedTaps);
        CoefficientBlock[] blocks = [.. byKind[true].Select(k => new CoefficientBlock(names[k], Values(columns[k])))];
        blocks = [.. blocks.Where((list, k) => list.Values is not [] && !(blocks.Length > 1 && IsCounter(list, k)))];

        // Text cells that separate the rows into groups name several lists, such as numerator and denominator.
        string[]? groups = byKind[false]
            .Where(k => !Remark().IsMatch(names[k]) || blocks.Length == 1)
            .Select(k => columns[k])
            .FirstOrDefault(IsGrouping);
        return groups is null ? blocks
            : blocks is [var only] ? [.. groups.Zip(only.Values).GroupBy(row => row.First, row => row.Second, Block)]
            : throw text.Error(
                $"The rows belong to {Wording.List([.. groups.Distinct().Take(9).Select(Wording.Quote)])}, which "
                    + "may be different filters.",
                "Keep the rows of one. If they are sections in series, remove that column."
            );

        static CoefficientBlock Block(string name, IEnumerable<double> values) => new(name, [.. values]);
    }

    /// <summary>A column may end early. Skipping an empty cell inside it would shift the later taps.</summary>
    private double[] Values(string[] column) =>
        [
            .. column
                .Take(Array.FindLastIndex(column, cell => cell != "") + 1)
                .Select((cell, row) => cell is "" ? throw Misfit(row + 1) : text.Number(cell, lines[row].Index)),
        ];

    private InputException Misfit(int row) =>
        text.Error(
            $"{Wording.Quote(lines[row].Value)} has a value under no name, or after an empty cell.",
            "Write decimal points, and 0 for a missing term.",
            lines[row].Index
        );

    private static bool IsGrouping(string[] column) =>
        !column.Contains("")
        && column.Distinct().Count() is > 1 and var words
        && 2 * words <= column.Length
        && column.Zip(column.Skip(1)).Count(pair => pair.First != pair.Second) == words - 1;

    /// <summary>An index or a time. One that skips a step shows that a row is missing.</summary>
    private bool IsCounter(CoefficientBlock block, int column)
    {
        double[] values = block.Values;
        bool isTime = TimeName().IsMatch(block.Label);
        double step = isTime && values is [var start, var next, ..] ? next - start : 1;
        int skip = Enumerable
            .Range(1, values.Length - 1)
            .FirstOrDefault(i => Math.Abs((values[i] - values[i - 1]) / step - 1) > 0.3);
        bool isNamed = isTime || (CounterName().IsMatch(block.Label) && values.All(double.IsInteger));
        return isNamed && skip > 0
            ? throw text.Error(
                $"{Wording.Quote(block.Label)} goes from {Wording.Number(values[skip - 1])} to "
                    + $"{Wording.Number(values[skip])}.",
                "A row is missing or out of order. Give every coefficient, the newest sample's first.",
                lines[skip].Index
            )
            : isNamed
                || (
                    (column, skip, values) is (0, 0, [0 or 1, _, _, ..])
                    && block is { IsNumerator: false, IsDenominator: false }
                    && values.All(double.IsInteger)
                );
    }

    [GeneratedRegex(@"^""?[A-Za-z]+(?=[_ \[(]?[0-9])")]
    private static partial Regex Stem();

    // A number starts or ends the line, or stands between two cells of text.
    [GeneratedRegex(
        """
            ^[\s,;"]*[+-]?\.?[0-9] | [,;\t]"?[+-]?[0-9.]+([eE][+-]?[0-9]+)?"?$
            | [,;\t]\ ?"?[+-]?[0-9]*\.[0-9] | ^\w+(\[[0-9]+\])?[,;\t][+-]?[0-9]+[,;\t]
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex DataRow();

    [GeneratedRegex(@"^([+-]?\.?[0-9][-+.,0-9eE]*$|#)")]
    private static partial Regex Numeric();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"(?<=\w) ?(\([^()]*\p{L}[^()]*\)|\[[^\[\]0-9]+\]|\[Q[0-9.]+\]|\(-\))")]
    private static partial Regex UnitInName();

    [GeneratedRegex(
        @"(?i)^([(\[]([^-+.0-9].*|-+|1)[)\]]|-{2,}|(unit|dimension)less|linear|Q[0-9.]+|LSB|counts|samples|V/V)$"
    )]
    private static partial Regex Unit();

    [GeneratedRegex("(?i)^(-|–|—||none|[mµu]?s)$")]
    private static partial Regex NoUnit();

    [GeneratedRegex(@"(?i)^(|n|i|index|no\.?|section|stage|biquad|sample|delay|tap[_ ]?(no|index|number))$")]
    private static partial Regex CounterName();

    [GeneratedRegex("(?i)^(t|time(_[mu]?s)?)$")]
    private static partial Regex TimeName();

    [GeneratedRegex("(?i)type|kind|note|comment|descr|remark")]
    private static partial Regex Remark();

    // Brackets, and values that start with a letter. They keep a row of numbers from being read as a header.
    [GeneratedRegex(
        """
            [=\[{] | ^\( | :$ | ^"?[\w\ ]+"?:\s*[-+.0-9]+(\s|$) | \([-+.0-9]+[,)] | ^Columns?\ [0-9]
            | (^|[\s,;:"])[+-]?[0-9]*\.[0-9]+([\s,;"eE]|$) | ^\S*\.\d\S*$ | ^\P{L}*$ | \#
            | ^(?i:[+-]?(nan|inf(inity)?|n/?a|null|none)|[a-f][0-9a-f]{3,}|[a-f]{2}$)\b
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex NotHeading();
}
