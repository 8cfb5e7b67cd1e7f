using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Reads the names and units of columns from the lines above the data, or from the labels beside the values.
/// </summary>
internal static partial class Header
{
    private const int MostHeaderLines = 4, LongestName = 100;

    /// <summary>Names the fields, and returns the indexes of the lines that it used.</summary>
    public static List<int> Apply(Dialect dialect, string[] lines, int firstRow)
    {
        List<(int Index, string[] Texts)> rows = [];
        foreach (int index in LinesAbove(lines, firstRow).Take(MostHeaderLines))
        {
            if (Headings(dialect, lines[index]) is not { } texts)
            {
                break;
            }

            rows.Add((index, texts));
        }

        if (rows.Count == 0)
        {
            Array.ForEach(dialect.Patterns, pattern => NameFromLabels(pattern, dialect.Splitter is LabelledSplitter));
            return [];
        }

        // Below the names may come a row of units, and below that a logger's own remarks.
        int names = Math.Max(0, rows.FindIndex(row => row.Texts.Length > 1 && NamesAnAxis(row.Texts[0])));
        names += names + 1 < rows.Count && AreUnitsOf(rows[names].Texts, rows[names + 1].Texts) ? 1 : 0;
        Field[] fields = dialect.Patterns[0].Fields;
        for (int i = 0; i < fields.Length; i++)
        {
            (string name, string unit) = ColumnName.Split(rows[names].Texts[i]);
            unit = unit.Length == 0 && names > 0 ? rows[names - 1].Texts[i].Trim('(', ')', '[', ']') : unit;
            (fields[i].Name, fields[i].Unit) = (name, fields[i].Kind == CellKind.Quantity ? fields[i].Unit : unit);
        }

        LinePattern columns = dialect.Patterns[0];
        if (dialect.Splitter is DelimitedSplitter { Separator: not ' ' })
        {
            columns.Width += dialect.Cells[rows[names].Index].Skip(columns.Width).TakeWhile(cell => cell.Length > 0).Count();
        }

        return [.. rows.Take(names + 1).Select(row => row.Index).Reverse()];
    }

    /// <summary>The indexes of the lines above one, nearest first, without blank lines and rules.</summary>
    public static IEnumerable<int> LinesAbove(string[] lines, int index) =>
        Enumerable.Range(0, index).Reverse().Where(i => !RowSplitter.IsBlank(lines[i]) && !IsRule(lines[i]));

    public static bool IsRule(string line) => line.Length > 2 && line.All("-=_*+|: \t".Contains);

    /// <summary>
    /// Whether the wording opens a line of ESP-IDF's log, <c>I (1234) tag:</c>, before its milliseconds.
    /// </summary>
    public static bool IsLogLevel(string wording) => wording is ['E' or 'W' or 'I' or 'D' or 'V', ' ', '('];

    /// <summary>Whether the line is a header beyond doubt: it names a time, an index or a unit.</summary>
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
        Field[] fields = dialect.Patterns[0].Fields;
        line = CommentMark().Replace(line[DelimitedSplitter.FindPrefix(line, out _)..], "");
        string[] cells = splitter.Cells(line);

        // Names with spaces in them do not line up with columns that spaces set apart, so other cuts are tried.
        string[][] cuts = [WideGap().Split(line.Trim()), Gap().Split(line.Trim()), line.Split(',', StringSplitOptions.TrimEntries)];
        string[]? texts = cells.Length > fields[^1].Cell && (splitter.Separator != ' ' || cells.Length == dialect.Patterns[0].Width)
            ? [.. fields.Select(field => cells[field.Cell])]
            : Array.Find(cuts, cut => cut.Length == fields.Length - own) is { } names ? [.. Enumerable.Repeat("", own), .. names] : null;
        return texts is not null && CanBeHeadings(texts[own..])
            ? [.. texts.Select(text => Wording.Printable(text.Replace("\"\"", "\"", StringComparison.Ordinal)))]
            : null;
    }

    private static bool CanBeHeadings(string[] texts)
    {
        // "x-axis,1,2" and pandas' ",0,1" are headers. "Sample Rate,1000" is not.
        bool mayNumber = texts.Length > 1 && (texts[0].Length == 0 || NamesAnAxis(texts[0]));
        return texts.Any(text => text.Length > 0) && (texts.Length > 1 || !Banner().IsMatch(ColumnName.Split(texts[0]).Name))
            && texts.All(text => text.Length <= LongestName && !Setting().IsMatch(text)
                && (CellKinds.Of(text) is CellKind.Empty or CellKind.Text || (mayNumber && SmallNumberOrStep().IsMatch(text))));
    }

    private static bool NamesAnAxis(string text) => ColumnName.IsTime(text) || ColumnName.IsAxis(text) || ColumnName.IsIndex(text);

    private static bool AreUnitsOf(string[] units, string[] names) =>
        !IsUnitRow(names) && (IsUnitRow(units) || (NamesAnAxis(names[0]) && units.Any(text => text.Length > 1 && IsUnit(text))));

    private static bool IsUnitRow(string[] texts) => 2 * texts.Count(IsUnit) >= texts.Count(text => text.Length > 0);

    private static bool IsUnit(string text) => text is ['(' or '[', ..] || Units.IsUnit(text);

    private static void NameFromLabels(LinePattern pattern, bool hasUnits)
    {
        Field? previous = null;
        foreach (Field field in pattern.Fields.Where(field => field.Cell > 0 && CellKinds.Of(pattern.Example[field.Cell - 1]) == CellKind.Text))
        {
            string label = hasUnits ? TakeUnit(pattern.Example[field.Cell - 1], previous) : pattern.Example[field.Cell - 1];
            (string name, string unit) = IsLogLevel(label) ? ("log time", "ms") : ColumnName.Split(Label().Match(label).Value);
            (field.Name, field.Unit) = (Wording.Printable(name), field.Kind == CellKind.Quantity ? field.Unit : unit);
            previous = field;
        }

        if (hasUnits)
        {
            TakeUnit(pattern.Example[^1], pattern.Fields[^1]);
        }
    }

    // The wording between two values begins with the unit of the first.
    private static string TakeUnit(string wording, Field? previous)
    {
        string unit = LeadingUnit().Match(wording).Value;
        if (previous is null || !Units.IsUnit(unit))
        {
            return wording;
        }

        previous.Unit = unit;
        return wording[unit.Length..];
    }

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

    [GeneratedRegex("""\p{L}[^,;|\t:="{}]*?(?=["\s]*[:=,;]?[\s(\[]*$)""")]
    private static partial Regex Label();

    [GeneratedRegex(@"^[^\s,;|:=)\]]+(?=[,;|\t)\]]|\s+[^\s:=]|$)")]
    private static partial Regex LeadingUnit();
}
