using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// How a text file is laid out, worked out from its first lines by their structure, whatever wrote them.
/// </summary>
internal sealed class TextLayout
{
    private const int HeadLines = 1000,
        HeadCharacters = 1 << 18,
        LinesBesideData = 40;

    private readonly string _name;
    private readonly string[] _lines;
    private readonly int _lineOffset;
    private readonly Dialect _dialect;

    public TextLayout(LineReader reader, string name, ReadSettings settings)
    {
        (_name, _lineOffset) = (name, settings.SkipLines);
        _lines = ReadHead(reader, settings.SkipLines);
        _dialect = FindDialect(settings, out bool hasAmbiguousCommas);

        var start = new DataStart(_dialect, _lines);
        (int firstRow, int top) = start.Find();
        int[] header = Header.Apply(_dialect, _lines, top);
        while (top == firstRow && firstRow > 0 && RowSplitter.IsEmptyCell(_lines[firstRow - 1]))
        {
            top = --firstRow;
        }

        FirstLine = _lineOffset + firstRow + 1;
        string[][] rows = [.. _dialect.Cells.Skip(firstRow)],
            headings = [.. header.Select(index => _dialect.Cells[index])];
        UnusedColumns? unused = Splitter is DelimitedSplitter ? new(Patterns[0], headings, rows) : null;
        Dictionary<Field, string[]> sparse = CanHaveEmptyCells ? unused!.AdoptSignals(Splitter, reader) : [];
        if (header.Length == 0)
        {
            Array.ForEach(Patterns, pattern => Labels.Apply(pattern, hasUnits: Splitter is LabelledSplitter));
        }
        else
        {
            Header.Name(sparse.Keys, headings);
        }

        Fields = [.. Patterns.SelectMany(pattern => pattern.Fields)];
        HeaderLines = [.. header.Select(index => _lines[index].Trim())];
        Preamble = new Preamble(
            _lines.Take(firstRow + (Splitter is DelimitedSplitter ? LinesBesideData : 0)),
            _lineOffset
        );

        TakeSamples(rows, sparse, settings);
        Roles = new ColumnRoles(Fields, settings, name);
        RequireChannels();
        CheckDecibels();
        CheckCommas(hasAmbiguousCommas, firstRow, isUntold: header.Length == 0 && settings.DecimalMark is null);
        Sensor = FindSensor(rows, unused, settings.Sensor);
        Roles.Exclude(field => field.Cell == Sensor?.Cell);

        // Rows with only a first value were taken for times with no samples. If that value is a signal, they count.
        bool startsEarlier =
            CanHaveEmptyCells && Roles.Channels.Contains(Fields[0]) && firstRow - top > (header.Length > 0 ? 0 : 1);
        FirstLine -= startsEarlier ? firstRow - top : 0;
        DescribeSkipped(header, startsEarlier ? top : firstRow, startsEarlier ? -1 : start.StrayLine);
        unused?.Describe(name, Notes, Warnings);
    }

    public RowSplitter Splitter => _dialect.Splitter;

    public LinePattern[] Patterns => _dialect.Patterns;

    /// <summary>Every value of a row, in order.</summary>
    public Field[] Fields { get; }

    public ColumnRoles Roles { get; }

    public Preamble Preamble { get; }

    /// <summary>Null if every row is read.</summary>
    public SensorColumn? Sensor { get; }

    /// <summary>Whether a row shows which of its cells is empty, as it does not between spaces or labels.</summary>
    public bool CanHaveEmptyCells => Splitter is DelimitedSplitter { Separator: not ' ' };

    /// <summary>The number of the line on which the data starts.</summary>
    public long FirstLine { get; }

    /// <summary>The header's text, which some programs print again on every page.</summary>
    public HashSet<string> HeaderLines { get; }

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public string Description
    {
        get
        {
            bool isOneColumn = Splitter is DelimitedSplitter && Fields.Length <= 1 + Splitter.FirstOwnCell;
            return (isOneColumn ? "text in one column" : $"text {Splitter.Description}")
                + (Patterns.Length > 1 ? $", {Patterns.Length} lines to a row" : "")
                + (Fields.Any(column => column.DecimalMark == ',') ? ", decimal commas" : "");
        }
    }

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

    private Dialect FindDialect(ReadSettings settings, out bool hasAmbiguousCommas)
    {
        // Quoted cells may have decimal commas between separating ones.
        bool mayCutAtCommas =
            settings.DecimalMark != ',' || _lines.Any(line => line.Contains(",\"", StringComparison.Ordinal));
        Dialect dialect = Dialect.Find(_lines, mayCutAtCommas ? '.' : ',') ?? throw NoData();
        bool? areDecimal = settings.DecimalMark is null ? DecimalMarks.CommasAreDecimal(dialect, _lines) : false;
        hasAmbiguousCommas = areDecimal is null;
        return areDecimal == true ? Dialect.Find(_lines, ',') ?? dialect : dialect;
    }

    private InputException NoData() =>
        new(
            $"There is no data: no row of numbers in the first {Wording.Count(_lines.Length, "line")}.",
            _lines.Length < HeadLines
                ? "Check that it is the right file, and that the export finished."
                : $"If the data starts later, pass {Control.SkipLines}.",
            new Location(_name)
        );

    private void TakeSamples(string[][] rows, Dictionary<Field, string[]> sparse, ReadSettings settings)
    {
        Dictionary<Field, string[]> texts = [];
        foreach (LinePattern pattern in Patterns)
        {
            string[][] fitting = Array.FindAll(rows, pattern.Fits);
            foreach (Field field in pattern.Fields.Where(field => field.Kind != CellKind.Timestamp))
            {
                texts[field] = field.IsSparse ? sparse[field] : [.. fitting.Select(cells => cells[field.Cell])];
            }
        }

        DecimalMarks.Assign(texts, Splitter, settings.DecimalMark, new Location(_name, FirstLine));
        foreach ((Field field, string[] cells) in texts)
        {
            field.TakeSample(cells);
        }
    }

    private void CheckCommas(bool areAmbiguous, int firstRow, bool isUntold)
    {
        // A first value that counts rows or time cannot be the integer part of a decimal.
        if (areAmbiguous && ((Roles.Index ?? Roles.Time) is null || Fields.Length > 2))
        {
            throw new InputException(
                $"A comma in {Wording.Quote(_lines[firstRow])} could separate two values, or mark the decimals of one.",
                $"Pass {Control.Decimal} point if they are two, or {Control.Decimal} comma if they are one.",
                At(firstRow)
            );
        }

        if (
            isUntold
            && Splitter is DelimitedSplitter { Separator: ',' }
            && Fields.Length > 2
            && Fields.All(field => field.DecimalMark == '.')
            && DecimalMarks.LooseFraction(_lines[firstRow..]) is { } digits
        )
        {
            throw new InputException(
                $"{Wording.Quote(digits)} could be a value, or the decimals of the one before it.",
                $"Pass {Control.Decimal} point if it is a value. If not, export the file with semicolons.",
                new Location(_name)
            );
        }
    }

    private SensorColumn? FindSensor(string[][] rows, UnusedColumns? unused, string? wanted)
    {
        // Among labelled values, every other cell is wording.
        IEnumerable<(int, string)> words = unused?.OfText ?? Fields.Select(field => (field.Cell - 1, ""));
        return SensorColumn.Find(
            Patterns.Length == 1 ? words.Concat(Roles.Channels.Select(field => (field.Cell, field.Name))) : [],
            Array.FindAll(rows, Patterns[0].Fits),
            Roles,
            wanted,
            new Location(_name, FirstLine)
        );
    }

    private void RequireChannels()
    {
        if (Fields is [Field lone] && Patterns[0].Width > 1 && ColumnRoles.IsNamedAsAClock(lone))
        {
            throw new InputException(
                $"There is no data: beside {Roles.Describe(lone)}, the cells are empty or not numbers.",
                "Check the export, and that a missing sample is an empty cell or NaN.",
                new Location(_name, FirstLine)
            );
        }

        if (Roles.Channels.Length is 0 or > Recording.MaxChannels)
        {
            throw new InputException(
                $"A row has {Roles.Channels.Length} values beside its time, and 1 to "
                    + $"{Recording.MaxChannels} can be read.",
                "Put each channel in a column and each sample in a row.",
                new Location(_name, FirstLine)
            );
        }
    }

    private void CheckDecibels()
    {
        if (Preamble.DecibelScaleLine() is { } line)
        {
            throw new InputException(
                "The samples are on a dB scale, which has lost their signs, so they are not the waveform.",
                $"Export them on a linear scale, or pass {Control.SkipLines} {line} to filter the levels as they are.",
                new Location(_name, line)
            );
        }

        Field? level = Array.Find(Roles.Channels, field => ColumnName.IsDecibels($"{field.Name} {field.Unit}"));
        if (level is not null || Preamble.HasDecibelUnit())
        {
            Warnings.Add(
                $"{_name}: The values{(level is null ? "" : $" of {Roles.Describe(level)}")} are in dB. They are "
                    + "filtered as they stand, and not as amplitudes or powers."
            );
        }
    }

    private void DescribeSkipped(int[] header, int firstRow, int strayLine)
    {
        long before = _lineOffset + (header.Length > 0 ? header[0] : firstRow);
        if (before > 0)
        {
            Notes.Add($"Skipped {Wording.Lines(1, before)}, before the data.");
        }

        if (header.Length > 0)
        {
            string headerLines = Wording.Lines(At(header[0]).Line, At(header[^1]).Line);
            Notes.Add($"The header is {headerLines}, and the data starts on line {FirstLine}.");
        }

        if (strayLine >= 0)
        {
            Warnings.Add(
                $"{At(strayLine)}: {Wording.Quote(_lines[strayLine])} looks like a row, but is skipped: "
                    + $"the data starts on line {FirstLine}."
            );
        }
    }
}
