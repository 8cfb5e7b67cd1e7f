using System.Globalization;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Reads the rows of a text file by its layout. What is not a row is skipped and counted, or refused.
/// </summary>
internal sealed class RowReader : IDisposable
{
    private const double CounterPeriod = 4294967296,
        LargestExactTicks = 1L << 53;

    private readonly LineReader _lines;
    private readonly TextLayout _layout;
    private readonly string _name;
    private readonly bool _skipsBadRows;
    private readonly TimestampClock?[] _clocks;
    private readonly double[] _values;
    private readonly int[] _channelFields;
    private readonly int _timeField,
        _dateField,
        _millisecondsField;
    private readonly MissingValues _missing;
    private readonly Func<int, InputException> _holeFault;

    // Null where times or an index would reveal a missing row.
    private readonly BlankLines? _blankLines;
    private readonly SkippedLines _blank = new(),
        _remarks = new(),
        _garbled = new(),
        _trailing = new();
    private InputException? _ifMoreRowsFollow;
    private Int128? _firstTicks;
    private bool _isWhole,
        _endsAChannel,
        _hasReadAhead;
    private double _lastTicks,
        _wrappedTicks;

    public RowReader(LineReader lines, TextLayout layout, string name, bool skipsBadRows)
    {
        (_lines, _layout, _name, _skipsBadRows) = (lines, layout, name, skipsBadRows);
        _clocks =
        [
            .. layout.Fields.Select(f =>
                f.Kind == CellKind.Timestamp ? new TimestampClock(wraps: layout.Roles.Date is null) : null
            ),
        ];
        _values = new double[layout.Fields.Length];
        _channelFields = [.. layout.Roles.Channels.Select(field => Array.IndexOf(layout.Fields, field))];
        _timeField = Array.IndexOf(layout.Fields, layout.Roles.Time ?? layout.Roles.Index);
        _dateField = Array.IndexOf(layout.Fields, layout.Roles.Date);
        _millisecondsField = Array.IndexOf(layout.Fields, layout.Roles.Milliseconds);
        _missing = new MissingValues(Array.FindAll(_channelFields, field => layout.Fields[field].IsRequired));
        _holeFault = field => Fault(_lines.Line.ToString(), layout.Fields[field], "");
        _blankLines = _timeField < 0 && layout.Splitter is DelimitedSplitter && !skipsBadRows ? new() : null;
        while (lines.NextNumber < layout.FirstLine && lines.MoveNext()) { }
    }

    public long LineNumber { get; private set; }

    /// <summary>The row's time in the column's own unit, or else its index.</summary>
    public double Ticks { get; private set; }

    /// <summary>"day", "month" or "year": the part of an ambiguous date that was assumed to come first.</summary>
    public string? AssumedDateOrder =>
        new[] { _timeField, _dateField }.Select(i => i < 0 ? null : _clocks[i]?.AssumedOrder).Max();

    /// <summary>Moves to the next row and gives its channels. A missing value is NaN.</summary>
    public bool Read(Span<double> channels)
    {
        if (!_hasReadAhead && !Advance())
        {
            return false;
        }

        for (int i = 0; i < _channelFields.Length; i++)
        {
            channels[i] = _values[_channelFields[i]];
        }

        Ticks = Unwrapped(Value(_timeField)) + Value(_dateField) + Value(_millisecondsField) / 1000;
        (LineNumber, _hasReadAhead) = (_lines.Number, false);
        if (!_endsAChannel)
        {
            return true;
        }

        // A logger that is stopped leaves its last row half written.
        string line = _lines.Line.ToString();
        if (!(_hasReadAhead = Advance()))
        {
            _trailing.Add(LineNumber, line);
        }

        return _hasReadAhead;
    }

    /// <summary>After the last row: says what was passed over, or refuses it if it may be samples.</summary>
    public void Finish(List<string> notes, List<string> warnings)
    {
        if (_blankLines?.AmbiguousLine is { } line)
        {
            throw new InputException(
                "The row is empty, and with no times to tell, it may stand for a missing sample.",
                $"Fill it in, or pass {Control.SkipBadRows} to drop such rows.",
                new Location(_name, line)
            );
        }

        _blank.Report(notes, lines => $"Skipped {lines}: blank.");
        _remarks.Report(notes, lines => $"Skipped {lines}: comments or the header again.");
        _garbled.Report(warnings, lines => $"{_name}: Dropped {lines} as garbled. The samples after each come early.");
        _trailing.Report(warnings, lines =>
            $"{_name}: Skipped {lines}, after the last whole row: {_trailing.FirstText}."
        );
    }

    public void Dispose() => _lines.Dispose();

    /// <summary>Parses the next row into the values.</summary>
    private bool Advance()
    {
        LinePattern[] patterns = _layout.Patterns;
        for (int part = 0, field = 0; part < patterns.Length;)
        {
            if (!_lines.MoveNext())
            {
                return false;
            }

            ReadOnlySpan<char> line = RowSplitter.Clean(_lines.Line);
            bool isRow = Parse(line, patterns[part], field, out Field? failed);
            if (isRow && _layout.Sensor is var (cell, name) && !_layout.Splitter.Cell(line, cell).SequenceEqual(name))
            {
                continue;
            }

            if (isRow && (_isWhole || AreHolesAllowed(out failed)))
            {
                field += patterns[part++].Fields.Length;
            }
            else if (!Skip(line.ToString(), patterns[part], failed, hasHolesOnly: isRow))
            {
                // A row of several lines starts afresh, perhaps with this line.
                (part, field) =
                    part > 0 && Parse(line, patterns[0], 0, out _) ? (1, patterns[0].Fields.Length) : (0, 0);
            }
        }

        if (_ifMoreRowsFollow is not null)
        {
            throw _ifMoreRowsFollow;
        }

        _blankLines?.AddRow();
        _endsAChannel = !_isWhole && _missing.FirstToEnd(_values) >= 0;
        _missing.Add(_values, _isWhole, _holeFault);
        return true;
    }

    // A row needs its time. One with no value at all is past the end of the data, unless none has come yet.
    private bool AreHolesAllowed(out Field? failed)
    {
        int ending = _missing.FirstToEnd(_values),
            lacking = double.IsNaN(Value(_timeField)) ? _timeField
                : double.IsNaN(Value(_dateField)) ? _dateField
                : double.IsNaN(Value(_millisecondsField)) ? _millisecondsField
                : -1;
        bool isPastTheEnd = _missing.HasAnyStarted && _missing.AreAllMissing(_values);
        failed = _layout.Fields.ElementAtOrDefault(lacking >= 0 ? lacking : ending);
        return lacking < 0 && !isPastTheEnd && !(_skipsBadRows && ending >= 0);
    }

    private double Value(int field) => field < 0 ? 0 : _values[field];

    // Arduino's micros() starts again after 71 minutes.
    private double Unwrapped(double ticks)
    {
        if (_lastTicks - ticks is > 0.99 * CounterPeriod and < CounterPeriod)
        {
            _wrappedTicks += CounterPeriod;
        }

        _lastTicks = ticks;
        return ticks + _wrappedTicks;
    }

    private bool Parse(ReadOnlySpan<char> line, LinePattern pattern, int firstField, out Field? failed)
    {
        RowSplitter splitter = _layout.Splitter;
        splitter.Split(line);
        failed = null;
        if (!pattern.HasOutline(splitter, line))
        {
            return false;
        }

        int index = firstField;
        bool hasAny = false;
        _isWhole = true;
        foreach (Field field in pattern.Fields)
        {
            ReadOnlySpan<char> text = splitter.Cell(line, field.Cell);
            if (field.IsRequired && !TryRead(field, index, text))
            {
                bool isPlaced = !text.IsEmpty || _layout.CanHaveEmptyCells;
                if (!isPlaced || splitter is not DelimitedSplitter || !CellKinds.IsMissing(text))
                {
                    failed = field;
                    return false;
                }

                (_values[index], _isWhole) = (double.NaN, false);
            }

            hasAny |= !text.IsEmpty && field.Cell >= splitter.FirstOwnCell;
            index++;
        }

        return hasAny || (_values.Length == 1 && RowSplitter.IsEmptyCell(line));
    }

    private bool TryRead(Field field, int index, ReadOnlySpan<char> text)
    {
        ref double value = ref _values[index];
        if (_clocks[index] is { } clock)
        {
            return clock.TryRead(text, out value);
        }

        if (!field.TryReadNumber(text, out value))
        {
            value = NumberText.OverRange(text) ?? 0;
            return value != 0 && index != _timeField && index != _millisecondsField;
        }

        // Nanoseconds since 1970 have more digits than a double, so they count from the first row.
        if (index == _timeField && field.Sample is [> LargestExactTicks, ..])
        {
            Int128 ticks = long.TryParse(text, CultureInfo.InvariantCulture, out long whole) ? whole : (Int128)value;
            value = (double)(ticks - (_firstTicks ??= ticks));
        }

        return true;
    }

    /// <summary>Handles an unexpected line. Returns true if it is blank, a comment or a repeated header.</summary>
    private bool Skip(string line, LinePattern pattern, Field? failed, bool hasHolesOnly)
    {
        string own = line[DelimitedSplitter.FindPrefix(line, out _)..].Trim();
        if (!hasHolesOnly && RowSplitter.IsBlank(own))
        {
            _blank.Add(_lines.Number, line);
            if (_values.Length == 1 || own.Length > 0)
            {
                _blankLines?.AddBlank(_lines.Number);
            }

            return true;
        }

        if (Header.IsRule(own) || _layout.HeaderLines.Contains(line.Trim()) || IsComment(own))
        {
            _remarks.Add(_lines.Number, line);
            _blankLines?.AddRemark();
            return true;
        }

        if (_skipsBadRows)
        {
            _garbled.Add(_lines.Number, line);
            return false;
        }

        if (hasHolesOnly && (_missing.AreAllMissing(_values) || _trailing.Count == 0))
        {
            _ifMoreRowsFollow ??= Fault(line, failed, "");
            _trailing.Add(_lines.Number, line);
            return false;
        }

        // Text may follow the data, and the last row may be cut short or have a hole. Only a later row shows that
        // they were faults.
        string[] cells = _layout.Splitter.Cells(line);
        string text = failed is null ? "" : cells.ElementAtOrDefault(failed.Cell) ?? "";
        _ifMoreRowsFollow ??= Fault(line, failed, text);
        _trailing.Add(_lines.Number, line);
        bool isData =
            hasHolesOnly || (pattern.Resembles(cells, _layout.Splitter.FirstOwnCell) && !pattern.IsUnfilled(cells));
        bool hasHole = failed is null ? cells.Length < pattern.Example.Length : text is "" || CellKinds.IsHole(text),
            mayBeLast =
                (hasHole && _trailing.Count == 1) || (_lines.IsUnfinished && IsCutShort(cells, pattern, failed, text));
        if (isData && !mayBeLast)
        {
            throw _ifMoreRowsFollow;
        }

        return false;
    }

    // A spreadsheet's #DIV/0! and ##### are values gone wrong.
    private static bool IsComment(string line)
    {
        string[] cells = line.Split([',', ';', '\t']);
        bool isOverflow = cells is [['#', '#', ..], _, ..] && cells[0].All('#'.Equals);
        return line is ['#', ..] or ['/', '/', ..] && !CellKinds.IsMeantAsValue(cells[0]) && !isOverflow;
    }

    // Whether more characters could have made it a good row.
    private static bool IsCutShort(string[] cells, LinePattern pattern, Field? failed, string text) =>
        failed is null
            ? cells.Length < pattern.Example.Length
            : cells.Length <= failed.Cell + 1
                && (failed.Kind == CellKind.Timestamp || failed.TryReadNumber($"{text}0", out _));

    private InputException Fault(string line, Field? failed, string text)
    {
        int count = _layout.Splitter.Cells(line).Length,
            usual = _layout.Patterns[0].Example.Length;
        if (_layout.Splitter is DelimitedSplitter { Separator: ' ' } && text is "" && count != usual && AreNumbers())
        {
            return new InputException(
                $"The row {Wording.Quote(line.Trim())} has {Wording.Count(count, "value")} and most rows have {usual}. "
                    + "With only spaces between the values, there is no telling which column has none.",
                $"Save the file with commas or tabs, or pass {Control.SkipBadRows} to drop such rows.",
                new Location(_name, _lines.Number)
            );
        }

        string problem = (failed, text) switch
        {
            (null, _) => $"The row {Wording.Quote(line)} does not have the form of the others.",
            (_, "") =>
                $"A sample is missing: the row {Wording.Quote(line)} has no value in {_layout.Roles.Describe(failed)}.",
            _ => $"{Wording.Quote(text)} in {_layout.Roles.Describe(failed)} is not {failed.Expected}.",
        };
        bool mayBeLeftOut = _channelFields.Length > 1 && _layout.Roles.Channels.Contains(failed);
        string fix =
            failed is { Kind: CellKind.Number } && NumberText.Guess(text) is not (null or NumberText.ScpiNaN)
                ? $"Correct the row, or name the decimal mark with {Control.Decimal}."
                : $"Correct the row, or pass {Control.SkipBadRows} to drop such rows, "
                    + $"or {Control.SkipLines} {_lines.Number} to start after it."
                    + (mayBeLeftOut ? $" {Control.Channel} takes the other channels alone." : "");
        return new InputException(problem, fix, new Location(_name, _lines.Number));

        bool AreNumbers() => _layout.Splitter.Cells(line).All(cell => NumberText.Guess(cell) is not null);
    }
}
