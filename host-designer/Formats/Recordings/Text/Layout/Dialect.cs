using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// One way to cut the first lines of a file into cells, the rows that it finds, and how well it does.
/// </summary>
/// <param name="Splitter">Cuts the lines.</param>
/// <param name="Cells">The cells of each line.</param>
/// <param name="Patterns">The lines that make one row, in order. Nearly always there is one.</param>
/// <param name="Score">About the number of lines that it explains.</param>
internal sealed partial record Dialect(RowSplitter Splitter, string[][] Cells, LinePattern[] Patterns, double Score)
{
    private const int MostLinesInARow = 64;

    // Prefer columns to a single value, and both to labels, which match almost any line.
    private const double LoneValueMerit = 0.75,
        LabelMerit = 0.3,
        MiscutMerit = 0.1,
        CycleMerit = 1.1;

    /// <summary>
    /// The best of all dialects, or null if none finds data. A comma that is the decimal mark separates nothing,
    /// unless others have a space after them.
    /// </summary>
    public static Dialect? Find(string[] lines, char decimalMark)
    {
        bool hasPrefix = lines.Count(line => DelimitedSplitter.FindPrefix(line, out _) > 0) > 1;
        return "\t;,| "
            .Where(separator =>
                separator == '\t'
                || lines.Any(line =>
                    separator == decimalMark ? line.AsSpan().IndexOf(", ") >= 0 : line.Contains(separator)
                )
            )
            .Select(separator => Delimited(lines, new(separator, hasPrefix, separator == decimalMark), decimalMark))
            .Append(Labelled(lines, new LabelledSplitter(decimalMark)))
            .MaxBy(dialect => dialect?.Score ?? 0);
    }

    /// <summary>Whether a line, by its index, is data.</summary>
    public bool Fits(int line) => Patterns.Any(pattern => pattern.Fits(Cells[line]));

    /// <summary>Whether a line, by its index, begins as data does.</summary>
    public bool Resembles(int line) => Patterns.Any(pattern => pattern.Resembles(Cells[line], Splitter.FirstOwnCell));

    private static Dialect? Delimited(string[] lines, DelimitedSplitter splitter, char decimalMark)
    {
        string[][] cells = [.. lines.Select(line => splitter.Cells(line))];

        HashSet<(int, string)> keys = [];
        int own = splitter.FirstOwnCell;
        string[][]? rows = cells
            .Select(row => WithoutSettings(row, own, keys))
            .Select(row => (Cells: row, Shape: ShapeOf(row)))
            .Where(row => row.Shape.Skip(own).Any(kind => (CellKind)kind is CellKind.Number or CellKind.Quantity))
            .GroupBy(row => row.Shape, row => row.Cells)
            .Reverse()
            .MaxBy(group => group.Count())
            ?.ToArray();
        if (rows is null)
        {
            return null;
        }

        string[] example = rows[rows.Length / 2],
            filled = [.. example.Skip(own).Where(cell => cell.Length > 0)];
        string[] texts = [.. filled.Where(cell => CellKinds.Of(cell) == CellKind.Text)];

        // Whether 12,5 is one value or two is decided by DecimalMarks, not by counting rows.
        bool hidesCommas =
            filled.Length == 1
            && decimalMark != ','
            && splitter.Separator != ','
            && rows.Any(row => row[own].Contains(','));
        double merit =
            hidesCommas || texts.Any(Miscut().IsMatch) ? MiscutMerit
            : filled.Length == 1 ? LoneValueMerit
            : 1 - (splitter.Separator == ' ' ? 1 : 0.5) * texts.Length / filled.Length;

        // Where all columns but the first end early, only the header and the first rows show the separator.
        double score = merit * rows.Length + (filled.Length == 1 && cells.Zip(cells.Skip(1)).Any(OpensATable) ? 1 : 0);
        return new Dialect(splitter, cells, [new LinePattern(example, isLabelled: false)], score);
    }

    private static bool OpensATable((string[] Names, string[] Values) lines) =>
        lines.Names.Length > 1
        && lines.Names.Length == lines.Values.Length
        && ColumnName.IsTime(lines.Names[0])
        && lines.Values.All(cell => CellKinds.Of(cell) == CellKind.Number);

    // A word not seen before, at the start of a line or after a gap, names a setting: "Sample Rate,1000". The cells
    // that follow are its values, up to the data that may stand beside it.
    private static string[] WithoutSettings(string[] cells, int own, HashSet<(int Cell, string Word)> seen)
    {
        string[] rest = [.. cells];
        for (int i = own; i < cells.Length; i++)
        {
            if (
                (i == own || cells[i - 1].Length == 0)
                && CellKinds.Of(cells[i]) == CellKind.Text
                && seen.Add((i, string.Concat(cells[i].Where(char.IsLetter))))
            )
            {
                bool hasDataBeside = i + 3 < cells.Length && !CellKinds.Of(cells[i + 2]).IsValue();
                Array.Fill(rest, "", i, hasDataBeside ? 3 : cells.Length - i);
            }
        }

        return rest;
    }

    private static Dialect? Labelled(string[] lines, LabelledSplitter splitter)
    {
        string[][] cells = [.. lines.Select(line => splitter.Cells(line))];
        Dictionary<string, string> fixedParts = [];
        string[][][] kinds =
        [
            .. cells
                .Where(row =>
                    row.Index().Any(cell => cell.Index % 2 == 1 && CellKinds.Of(cell.Item) == CellKind.Number)
                )
                .GroupBy(row =>
                    string.Join(
                        '\n',
                        row.Select((cell, i) => i % 2 == 1 ? $"{(char)CellKinds.Of(cell)}" : FixedPart(cell))
                    )
                )
                .Select(group => group.ToArray()),
        ];
        int most = kinds.Select(rows => rows.Length).DefaultIfEmpty().Max();
        if (most < 2)
        {
            return null;
        }

        // Labelled lines that come equally often are taken as the lines of one row, in the order first seen.
        string[][][] cycle = [.. kinds.Where(rows => rows.Length >= Math.Max(2, 0.9 * most - 1))];
        bool isCycle = cycle.Length is > 1 and <= MostLinesInARow && cycle.All(rows => OpensWithLabel(rows[0]));
        cycle = isCycle ? cycle : [kinds.First(rows => rows.Length == most)];
        return new Dialect(
            splitter,
            cells,
            [.. cycle.Select(rows => new LinePattern(rows[0], isLabelled: true))],
            (isCycle ? CycleMerit : LabelMerit) * cycle.Sum(rows => rows.Length)
        );

        string FixedPart(string wording) =>
            fixedParts.TryGetValue(wording, out string? part)
                ? part
                : fixedParts[wording] = LabelledSplitter.Fixed(wording);
    }

    private static bool OpensWithLabel(string[] cells) =>
        cells[0].Any(char.IsLetter)
        || (
            CellKinds.Of(cells[1]) == CellKind.Timestamp
            && cells[2].Any(char.IsLetter)
            && cells[2][0] is not (',' or ';')
        );

    private static string ShapeOf(string[] cells) =>
        string.Concat(cells.Select(cell => (char)CellKinds.Of(cell))).TrimEnd((char)CellKind.Empty);

    // Text that still holds a label, a bracketed value or another separator was cut in the wrong place.
    [GeneratedRegex("""[\p{L}"]\d*\s*[:=]\s*[-+.\d]|^[(\[{<>]\s*[-+.\d]|[:=]$|[;\t]|^[-+\d.]+,""")]
    private static partial Regex Miscut();
}
