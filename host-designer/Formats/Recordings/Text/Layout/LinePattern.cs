namespace NanoFilter.Formats.Recordings;

/// <summary>What a line of data looks like.</summary>
internal sealed class LinePattern
{
    private readonly string[]? _fixedWording;

    /// <param name="example">The cells of one such line.</param>
    /// <param name="isLabelled">Whether the even cells are wording, which every line must repeat.</param>
    public LinePattern(string[] example, bool isLabelled)
    {
        Example = example;
        Fields = [.. example.Select((text, cell) => FieldOf(cell, text)).Where(field => field.Kind.IsValue())];
        Width = Array.FindLastIndex(example, text => text.Length > 0) + 1;
        _fixedWording = isLabelled ? [.. example.Select(text => LabelledSplitter.Fixed(text))] : null;
    }

    public string[] Example { get; }

    public Field[] Fields { get; private set; }

    /// <summary>How many cells a row may fill. A header can widen it.</summary>
    public int Width { get; set; }

    /// <summary>Adds a field of numbers that the example lacks.</summary>
    public Field Adopt(int cell)
    {
        var field = new Field(cell, CellKind.Number) { IsSparse = true };
        (Fields, Width) = ([.. Fields.Append(field).OrderBy(one => one.Cell)], Math.Max(Width, cell + 1));
        return field;
    }

    /// <summary>Whether the cells have a value wherever one is due, under either decimal mark.</summary>
    public bool Fits(string[] cells) =>
        !IsSetting(cells)
        && Fields.All(field => field.IsSparse || field.IsIn(cells))
        && (
            _fixedWording is null
            || (cells.Length == Example.Length && cells.Index().All(c => HasWording(c.Index, c.Item)))
        );

    public bool FitsAfterFirst(string[] cells) =>
        !IsSetting(cells) && HasValuesOrHoles(Fields[1..], cells);

    /// <summary>Whether the cells would fit, but that some of the values are missing.</summary>
    public bool FitsWithHoles(string[] cells) =>
        _fixedWording is null && !IsSetting(cells) && HasValuesOrHoles(Fields, cells);

    /// <summary>Whether the line just split has this pattern's labels, or else no value past its last column.</summary>
    public bool HasOutline(RowSplitter splitter, ReadOnlySpan<char> line)
    {
        if (_fixedWording is null)
        {
            return splitter.Count <= Width || CellKinds.Of(splitter.Cell(line, Width)) != CellKind.Number;
        }

        bool fits = splitter.Count == Example.Length;
        for (int cell = 0; fits && cell < Example.Length; cell += 2)
        {
            fits = HasWording(cell, splitter.Cell(line, cell));
        }

        return fits;
    }

    /// <summary>
    /// Whether the cells begin as this line does, so that they are data gone wrong rather than other text.
    /// </summary>
    public bool Resembles(string[] cells, int firstOwnCell)
    {
        if (_fixedWording is not null)
        {
            int label = Enumerable
                .Range(0, Example.Length)
                .Where(cell => cell % 2 == 0 && Example[cell].Any(char.IsLetter))
                .OrderBy(cell => Labels.IsLogLevel(Example[cell]))
                .FirstOrDefault(-1);
            return label < 0
                ? cells.Length > 1
                : label < cells.Length && cells[label].StartsWith(Example[label], StringComparison.Ordinal);
        }

        return !IsSetting(cells)
            && Array.Find(Fields, field => field.Cell >= firstOwnCell) is { } first
            && first.Cell < cells.Length
            && CellKinds.IsMeantAsValue(
                first.Unit.Length > 0 ? cells[first.Cell].Replace(first.Unit, "") : cells[first.Cell]
            );
    }

    /// <summary>
    /// Whether the cells are a time with no values, which oscilloscopes and loggers put at either end.
    /// </summary>
    public bool IsUnfilled(string[] cells) =>
        _fixedWording is null
        && Fields.Length > 1
        && Fields[^1].Cell < cells.Length
        && Fields
            .Skip(1)
            .All(field => cells[field.Cell].Length == 0 || (field.Kind == CellKind.Timestamp && field != Fields[^1]));

    private static bool HasValuesOrHoles(Field[] fields, string[] cells) =>
        fields.Any(field => field.IsIn(cells))
        && fields[^1].Cell < cells.Length
        && fields.All(field => field.IsIn(cells) || CellKinds.IsMissing(cells[field.Cell]));

    private static Field FieldOf(int cell, string text)
    {
        CellKind kind = CellKinds.Of(text);
        return new Field(cell, kind)
        {
            Unit = kind == CellKind.Quantity ? text[NumberText.UnitStart(text)..].Trim() : "",
            ExampleStamp = kind == CellKind.Timestamp && Timestamp.TryParse(text, out Timestamp stamp) ? stamp : null,
        };
    }

    // Where the rows leave only their first cell empty, the settings above them have a value for each channel.
    private bool IsSetting(string[] cells) =>
        _fixedWording is null
        && Example is ["", not "", ..]
        && cells is [not "" and string first, ..]
        && CellKinds.Of(first) != CellKind.Number;

    private bool HasWording(int cell, ReadOnlySpan<char> text) =>
        cell % 2 == 1 || text.SequenceEqual(Example[cell]) || LabelledSplitter.Fixed(text) == _fixedWording![cell];
}
