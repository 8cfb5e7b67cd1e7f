using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>The columns with no number in most of the first rows: signals that start late, text, or nothing.</summary>
internal sealed class UnusedColumns
{
    private const int MostLateValues = 100;

    private readonly LinePattern _pattern;
    private readonly List<Column> _columns = [];

    public UnusedColumns(LinePattern pattern, string[][] header, string[][] rows)
    {
        _pattern = pattern;
        int width = Math.Max(pattern.Width, header.Length == 0 ? pattern.Example.Length : 0);
        foreach (int cell in Enumerable.Range(0, width).Except(pattern.Fields.Select(field => field.Cell)))
        {
            List<string> texts = [.. CellsAt(cell, rows)];
            string heading = CellsAt(cell, header.Take(1)).FirstOrDefault("");

            // If the first columns are unused they hold settings, as may a heading or the cell below it.
            bool isSetting =
                (pattern.Example is ["", "", ..] && (heading is "" || !texts.All(IsNumberOrHole)))
                || (texts.Count == 0 && heading.Contains('='))
                || CellsAt(cell, header.Skip(1)).Any(CellKinds.IsMeantAsValue);
            bool isBetweenValues = cell > pattern.Fields[0].Cell && cell < pattern.Width;
            if (!isSetting && (texts.Count > 0 || heading.Length > 0 || isBetweenValues))
            {
                _columns.Add(new Column(cell, heading, texts));
            }
        }
    }

    /// <summary>Those that hold words, with their headings.</summary>
    public IEnumerable<(int Cell, string Heading)> OfText =>
        _columns.Where(column => !column.Texts.All(IsNumberOrHole)).Select(column => (column.Cell, column.Heading));

    /// <summary>Makes a field of each column that is a signal, and returns each with some of its cells.</summary>
    /// <param name="splitter">How the rows are cut.</param>
    /// <param name="rest">The lines after the first rows, which are read as long as a column might yet start.</param>
    public Dictionary<Field, string[]> AdoptSignals(RowSplitter splitter, LineReader rest)
    {
        List<Column> waiting = _columns.FindAll(column => column.MayBeSignal && !column.IsSignal);
        while (waiting.Count > 0 && rest.MoveNext())
        {
            ReadOnlySpan<char> line = RowSplitter.Clean(rest.Line);
            splitter.Split(line);
            for (int i = waiting.Count - 1; i >= 0; i--)
            {
                if (splitter.Cell(line, waiting[i].Cell) is { IsEmpty: false } text && !CellKinds.IsHole($"{text}"))
                {
                    waiting[i].Texts.Add($"{text}");
                    waiting.RemoveAll(column => !column.MayBeSignal || column.Numbers.Count() >= MostLateValues);
                }
            }
        }

        Column[] signals = [.. _columns.Where(column => column.IsSignal)];
        _columns.RemoveAll(column => column.IsSignal);
        return signals.ToDictionary(column => _pattern.Adopt(column.Cell), column => column.Numbers.ToArray());
    }

    /// <summary>Accounts for the others, with a warning where a user may have expected a signal.</summary>
    public void Describe(string fileName, List<string> notes, List<string> warnings)
    {
        foreach (Column column in _columns)
        {
            string name = $"Column {(column.Heading is "" ? column.Cell + 1 : Wording.Quote(column.Heading))}";
            if (column.Texts.Find(IsValueOrTime) is { } value && !column.IsRemark)
            {
                warnings.Add(
                    $"{fileName}: {name} is left out: most of its cells are not numbers. One is {Wording.Quote(value)}."
                );
            }
            else
            {
                notes.Add($"{name} is {(column.Texts.Count == 0 ? "empty" : "text")}, and is left out.");
            }
        }
    }

    private static IEnumerable<string> CellsAt(int cell, IEnumerable<string[]> rows) =>
        rows.Select(cells => cells.ElementAtOrDefault(cell) ?? "").Where(text => text.Length > 0);

    private static bool IsValueOrTime(string text) => CellKinds.IsMeantAsValue(text) || text.Count(':'.Equals) > 1;

    private static bool IsNumberOrHole(string text) => CellKinds.Of(text) == CellKind.Number || CellKinds.IsHole(text);

    private sealed record Column(int Cell, string Heading, List<string> Texts)
    {
        public bool IsRemark { get; } = ColumnName.IsRemark(Heading);

        public IEnumerable<string> Numbers => Texts.Where(text => !CellKinds.IsHole(text));

        public bool MayBeSignal => !IsRemark && Texts.All(IsNumberOrHole);

        // A number or two beside the data is a sum or a setting.
        public bool IsSignal => MayBeSignal && Numbers.Count() > (Heading is "" ? 2 : 1);
    }
}
