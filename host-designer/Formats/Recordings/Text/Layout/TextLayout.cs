using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// How a text file is laid out, worked out from its first lines by their structure, whatever wrote them.
/// </summary>
internal sealed class TextLayout
{
    private const int HeadLines = 1000, HeadCharacters = 1 << 20, LinesBesideData = 40;

    private readonly string _name;
    private readonly string[] _lines;
    private readonly int _lineOffset;
    private readonly Dialect _dialect;

    public TextLayout(LineReader reader, string name, ReadSettings settings)
    {
        (_name, _lineOffset) = (name, settings.SkipLines);
        _lines = ReadHead(reader, settings.SkipLines);
        _dialect = FindDialect(settings, out bool hasDoubtfulCommas);
        Fields = [.. Patterns.SelectMany(pattern => pattern.Fields)];

        var start = new DataStart(_dialect, _lines);
        (int firstRow, int top) = start.Find();
        FirstLine = _lineOffset + firstRow + 1;
        List<int> header = Header.Apply(_dialect, _lines, top);
        HeaderLines = [.. header.Select(index => _lines[index].Trim())];
        Preamble = new Preamble([.. _lines.Take(firstRow + (Splitter is DelimitedSplitter ? LinesBesideData : 0))], _lineOffset);

        string[][] rows = [.. _dialect.Cells.Skip(firstRow)];
        TakeSamples(rows, settings);
        Roles = new ColumnRoles(Fields, settings, name);
        RequireChannels();
        DescribeSkipped(header, firstRow, start.StrayLine);
        DescribeUnused(rows, header);
        if (hasDoubtfulCommas && Roles.Index is null)
        {
            Warnings.Add($"{At(firstRow)}: The comma in {Wording.Quote(_lines[firstRow])} is read as separating two values. "
                + "Pass --decimal comma if they are one number, or --decimal point to confirm.");
        }
    }

    public RowSplitter Splitter => _dialect.Splitter;

    public LinePattern[] Patterns => _dialect.Patterns;

    /// <summary>Every value of a row, in order.</summary>
    public Field[] Fields { get; }

    public ColumnRoles Roles { get; }

    public Preamble Preamble { get; }

    /// <summary>The number of the line on which the data starts.</summary>
    public long FirstLine { get; }

    /// <summary>The header's text, which some programs print again on every page.</summary>
    public HashSet<string> HeaderLines { get; }

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public string Description =>
        $"text{(Fields.Length > 1 + Splitter.FirstOwnCell || Splitter is LabelledSplitter ? $" {Splitter.Description}" : " in one column")}"
        + (Patterns.Length > 1 ? $", {Patterns.Length} lines to a row" : "")
        + (Fields.Any(f => f.DecimalMark == ',') ? ", decimal commas" : "");

    private static string[] ReadHead(LineReader reader, int skipLines)
    {
        List<string> lines = [];
        for (int length = 0; lines.Count < HeadLines && length < HeadCharacters && reader.MoveNext();)
        {
            if (reader.Number > skipLines)
            {
                // Each line keeps its place, even after a quoted cell that spans several.
                lines.AddRange(Enumerable.Repeat("", (int)(reader.Number - skipLines - 1 - lines.Count)));
                lines.Add(RowSplitter.Clean(reader.Line).ToString());
                length += reader.Line.Length;
            }
        }

        return [.. lines];
    }

    private Location At(int index) => new(_name, _lineOffset + index + 1);

    private Dialect FindDialect(ReadSettings settings, out bool hasDoubtfulCommas)
    {
        // Quoted cells may have decimal commas between separating ones.
        bool mayCutAtCommas = settings.DecimalMark != ',' || _lines.Any(line => line.Contains(",\"", StringComparison.Ordinal));
        Dialect dialect = Dialect.Find(_lines, mayCutAtCommas ? '.' : ',') ?? throw new InputException(
            $"There is no data: no row of numbers in {(_lines.Length < HeadLines ? "its" : "the first")} {Wording.Count(_lines.Length, "line")}.",
            _lines.Length < HeadLines ? "Check that it is the right file, and that the export finished." : "If the data starts later, pass --skip-lines.",
            new Location(_name));
        bool? areDecimal = settings.DecimalMark is null ? DecimalMarks.CommasAreDecimal(dialect, _lines) : false;
        hasDoubtfulCommas = areDecimal is null;
        return areDecimal == true ? Dialect.Find(_lines, ',') ?? dialect : dialect;
    }

    private void TakeSamples(string[][] rows, ReadSettings settings)
    {
        Dictionary<Field, string[]> texts = [];
        foreach (LinePattern pattern in Patterns)
        {
            string[][] fitting = Array.FindAll(rows, pattern.Fits);
            Array.ForEach(pattern.Fields, field => texts[field] = [.. fitting.Select(cells => cells[field.Cell])]);
        }

        foreach ((Field field, string[] cells) in texts.Where(entry => entry.Key.Kind == CellKind.Quantity && entry.Value.Length > 0))
        {
            field.Unit = cells[0][NumberText.UnitStart(cells[0])..].Trim();
        }

        DecimalMarks.Assign(
            texts.Where(entry => entry.Key.Kind != CellKind.Stamp).ToDictionary(
                entry => entry.Key,
                entry => entry.Key.Kind == CellKind.Number ? entry.Value : [.. entry.Value.Select(text => text[..NumberText.UnitStart(text)])]),
            Splitter, settings.DecimalMark, new Location(_name, FirstLine));
        foreach ((Field field, string text) in texts.SelectMany(entry => entry.Value.Select(text => (entry.Key, text))))
        {
            if (field.Kind != CellKind.Stamp && field.TryReadNumber(text, out double value))
            {
                field.Sample.Add(value);
            }
        }
    }

    private void RequireChannels()
    {
        if (Roles.Channels.Length is 0 or > Recording.MaxChannels)
        {
            throw new InputException(
                $"A row has {Roles.Channels.Length} values beside its time, and 1 to {Recording.MaxChannels} can be read.",
                "Put each channel in a column and each sample in a row.", new Location(_name, FirstLine));
        }
    }

    private void DescribeSkipped(List<int> header, int firstRow, int strayLine)
    {
        long before = _lineOffset + (header.Count > 0 ? header[0] : firstRow);
        if (before > 0)
        {
            Notes.Add($"Skipped {Wording.Lines(1, before)}, before the data.");
        }

        if (header.Count > 0)
        {
            Notes.Add($"The header is {Wording.Lines(At(header[0]).Line, At(header[^1]).Line)}, and the data starts on line {FirstLine}.");
        }

        if (strayLine >= 0)
        {
            Warnings.Add($"{At(strayLine)}: {Wording.Quote(_lines[strayLine])} looks like a row, but is skipped: "
                + $"the data starts on line {FirstLine}.");
        }
    }

    private void DescribeUnused(string[][] rows, List<int> header)
    {
        LinePattern pattern = Patterns[0];
        string[] names = header.Count > 0 ? _dialect.Cells[header[0]] : [];
        bool hasSettingsBeside = pattern.Example is ["", "", ..];
        for (int cell = 0; Splitter is DelimitedSplitter && !hasSettingsBeside && cell < pattern.Width; cell++)
        {
            string[] texts = [.. rows.Select(cells => cells.ElementAtOrDefault(cell) ?? "").Where(text => text.Length > 0)];
            if (texts.Length > 0 && pattern.Fields.All(field => field.Cell != cell))
            {
                DescribeUnused(names.ElementAtOrDefault(cell) is { Length: > 0 } name ? Wording.Quote(name) : $"{cell + 1}", texts);
            }
        }
    }

    // Text is no channel, but the user should hear if it hides values, or says that the rows are not one signal.
    private void DescribeUnused(string column, string[] texts)
    {
        int period = Array.IndexOf(texts, texts[0], 1);
        if (Array.Find(texts, text => CellKinds.IsMeantAsValue(text) || text.Count(':'.Equals) > 1) is { } value)
        {
            Warnings.Add($"{_name}: Column {column} is left out: most of its cells are not numbers. One is {Wording.Quote(value)}.");
        }
        else if (period > 1 && texts.Length > 2 * period && texts.Skip(period).SequenceEqual(texts.SkipLast(period)))
        {
            Warnings.Add($"{_name}: Column {column} takes turns between {Wording.Quote(texts[0])} and {Wording.Quote(texts[1])}. "
                + "If the rows are of different signals, give each signal a column.");
        }
        else
        {
            Notes.Add($"Column {column} is text, and is left out.");
        }
    }
}
