using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Reads the names and units of columns from the lines above the data.</summary>
internal static partial class Header
{
    private const int MostHeaderLines = 4;

    /// <summary>
    /// Names the fields, and returns the indexes of the lines that it used: none if there is no header.
    /// </summary>
    public static int[] Apply(Dialect dialect, string[] lines, int firstRow)
    {
        int[] above = [.. LinesAbove(lines, firstRow).Take(MostHeaderLines)];
        string[][] rows = [.. above.Select(i => Headings(dialect, lines[i])).TakeWhile(texts => texts is not null)!];
        if (rows.Length == 0)
        {
            return [];
        }

        // Below the names may come a row of units, and below that a logger's own remarks.
        int names = Math.Max(0, Array.FindIndex(rows, texts => texts.Length > 1 && NamesAnAxis(texts[0])));
        names += names + 1 < rows.Length && AreUnitsOf(rows[names], rows[names + 1]) ? 1 : 0;
        LinePattern pattern = dialect.Patterns[0];
        foreach ((int i, Field field) in pattern.Fields.Index())
        {
            (string name, string unit) = ColumnName.Split(rows[names][i]);
            field.Label(name, unit.Length == 0 && names > 0 ? rows[names - 1][i].Trim('(', ')', '[', ']') : unit);
        }

        if (dialect.Splitter is DelimitedSplitter { Separator: not ' ' })
        {
            pattern.Width += dialect.Cells[above[names]].Skip(pattern.Width).TakeWhile(cell => cell.Length > 0).Count();
        }

        return [.. above.Take(names + 1).Reverse()];
    }

    /// <summary>Names fields that were found later, from the cells of the header: the names, then any units.</summary>
    public static void Name(IEnumerable<Field> fields, string[][] header)
    {
        foreach (Field field in fields)
        {
            string[] texts = [.. header.Select(cells => Wording.Printable(cells.ElementAtOrDefault(field.Cell) ?? ""))];
            (string name, string unit) = ColumnName.Split(texts[0]);
            field.Label(name, unit is "" && texts is [_, string below, ..] ? below.Trim('(', ')', '[', ']') : unit);
        }
    }

    /// <summary>The indexes of the lines above one, nearest first, without those that hold no text.</summary>
    public static IEnumerable<int> LinesAbove(string[] lines, int index) =>
        Enumerable
            .Range(0, index)
            .Reverse()
            .Where(i => !RowSplitter.IsBlank(lines[i]) && !IsRule(lines[i]) && !IsSeparatorHint(lines[i]));

    public static bool IsRule(string line) => line.Length > 2 && line.All("-=_*+|: \t".Contains);

    /// <summary>Whether the line is certainly a header: it names a time, an index or a unit.</summary>
    public static bool IsCertain(Dialect dialect, string line) =>
        Headings(dialect, line) is { } texts && (NamesAnAxis(texts[0]) || texts.Any(ColumnName.HasUnit));

    /// <summary>A heading for each field, if the line can be a header.</summary>
    public static string[]? Headings(Dialect dialect, string line)
    {
        if (dialect.Splitter is not DelimitedSplitter splitter)
        {
            return null;
        }

        int own = splitter.FirstOwnCell;
        LinePattern pattern = dialect.Patterns[0];
        line = CommentMark().Replace(line[DelimitedSplitter.FindPrefix(line, out _)..], "");
        string[] cells = splitter.Cells(line);
        bool linesUp =
            splitter.Separator == ' ' ? cells.Length == pattern.Width : cells.Length > pattern.Fields[^1].Cell;
        string[]? texts = linesUp
            ? [.. pattern.Fields.Select(field => cells[field.Cell])]
            : Recut(line, pattern.Fields.Length, own);
        return texts is not null && CanBeHeadings(texts[own..])
            ? [.. texts.Select(text => Wording.Printable(text.Replace("\"\"", "\"", StringComparison.Ordinal)))]
            : null;
    }

    // Files meant for Excel may start with "sep=;".
    private static bool IsSeparatorHint(string line) =>
        line.Trim('"') is { Length: 4 or 5 } hint && hint.StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

    // Names may contain spaces, or use another separator than the values.
    private static string[]? Recut(string line, int fieldCount, int unnamedCount)
    {
        string[][] cuts =
        [
            WideGap().Split(line.Trim()),
            Gap().Split(line.Trim()),
            line.Split(',', StringSplitOptions.TrimEntries),
        ];
        string[]? names = Array.Find(cuts, cut => cut.Length == fieldCount - unnamedCount);
        return names is null ? null : [.. Enumerable.Repeat("", unnamedCount), .. names];
    }

    private static bool CanBeHeadings(string[] texts)
    {
        // "x-axis,1,2" and pandas' ",0,1" are headers. "Sample Rate,1000" is not.
        bool mayNumber = texts.Length > 1 && (texts[0].Length == 0 || NamesAnAxis(texts[0]));
        return texts.Any(text => text.Length > 0)
            && texts.All(CanBeHeading)
            && (texts.Length > 1 || !Banner().IsMatch(ColumnName.Split(texts[0]).Name));

        bool CanBeHeading(string text) =>
            text.Length <= ColumnName.LongestLength
            && !Setting().IsMatch(text)
            && (!CellKinds.Of(text).IsValue() || (mayNumber && SmallNumberOrStep().IsMatch(text)));
    }

    private static bool NamesAnAxis(string text) =>
        ColumnName.IsTime(text) || ColumnName.IsAxis(text) || ColumnName.IsIndex(text);

    private static bool AreUnitsOf(string[] units, string[] names) =>
        !IsUnitRow(names)
        && (IsUnitRow(units) || (NamesAnAxis(names[0]) && units.Any(text => text.Length > 1 && IsUnit(text))));

    private static bool IsUnitRow(string[] texts) => 2 * texts.Count(IsUnit) >= texts.Count(text => text.Length > 0);

    private static bool IsUnit(string text) => text is ['(' or '[', ..] || Units.IsUnit(text);

    [GeneratedRegex(@"^\s*(#+(?![,;\t])|%(?![,;\t])|//)\s*")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"\s+(?![\s(\[])")]
    private static partial Regex Gap();

    [GeneratedRegex(@"^(?!Unnamed)[^:=(]*\w\s*(:\s*[-+]?\d*\.\d|: \d|=\s*[-+\d])|(\.\.\.|:)$")]
    private static partial Regex Setting();

    // PhysioNet gives the step where the unit of the sample number would be.
    [GeneratedRegex(@"^\d{1,2}$| sec$")]
    private static partial Regex SmallNumberOrStep();

    // Above a single column, any line at all could be its name.
    [GeneratedRegex(@"[:,\t=!]|0x|\s\d{3}|(\s\S+){3}")]
    private static partial Regex Banner();
}
