using System.Text;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Reads lines that end in LF, CRLF or CR from the start of a source, without allocating for each.</summary>
/// <remarks>A file that is one long row of numbers is given a number at a time, as if it were a column.</remarks>
internal sealed class LineReader : IDisposable
{
    public const int MaxLineLength = 1 << 17;
    private const int FewestNumbersInARow = 16,
        LongestBrokenCell = 500;

    private readonly StreamReader _reader;
    private readonly string _name;
    private readonly Action<long, long>? _progress;
    private readonly char[] _buffer = new char[2 * MaxLineLength];
    private readonly char _rowSeparator;
    private int _start,
        _length,
        _next,
        _end,
        _breaksInLine;
    private bool _hasAll;

    public LineReader(RecordingSource source, Encoding encoding, Action<long, long>? progress = null)
    {
        (_name, _progress) = (source.Name, progress);
        _reader = new StreamReader(
            source.Rewind(),
            encoding,
            detectEncodingFromByteOrderMarks: true,
            1 << 16,
            leaveOpen: true
        );
        Fill();
        _rowSeparator = SeparatorOfLoneRow(_buffer.AsSpan(0, _end).Trim());
    }

    /// <summary>Valid until the next <see cref="MoveNext"/>.</summary>
    public ReadOnlySpan<char> Line => _buffer.AsSpan(_start, _length);

    /// <summary>Counted from 1.</summary>
    public long Number { get; private set; }

    public long NextNumber => Number + 1 + _breaksInLine;

    /// <summary>Whether the line is the last and has no line end, so that it may have been cut.</summary>
    public bool IsUnfinished { get; private set; }

    public bool IsLoneRow => _rowSeparator != '\n';

    public bool MoveNext()
    {
        if (_end - _next <= MaxLineLength + 1 && !_hasAll)
        {
            Fill();
        }

        ReadOnlySpan<char> rest = _buffer.AsSpan(_next, _end - _next);
        if (rest.IsEmpty)
        {
            return false;
        }

        Number = NextNumber;
        int end = FindEnd(rest);
        IsUnfinished = end < 0;
        (_start, _length) = (_next, IsUnfinished ? rest.Length : end);
        if (_length > MaxLineLength)
        {
            throw new InputException(
                $"The line is over the limit of {MaxLineLength} characters.",
                "Put each sample on a line of its own.",
                new Location(_name, Number)
            );
        }

        _next += IsUnfinished ? rest.Length : end + (rest[end..] is ['\r', '\n', ..] ? 2 : 1);
        if (IsLoneRow)
        {
            _start += _length - Line.TrimStart('[').Length;
            _length = _buffer.AsSpan(_start, _next - _start).TrimEnd($"]\r\n{_rowSeparator}").Length;
        }

        return true;
    }

    public void Dispose() => _reader.Dispose();

    private static char SeparatorOfLoneRow(ReadOnlySpan<char> text)
    {
        if (text.ContainsAny('\n', '\r') || text.TrimStart("[ ") is not [(>= '0' and <= '9') or '-' or '+' or '.', ..])
        {
            return '\n';
        }

        foreach (char separator in "\t;, ")
        {
            if (text.Count(separator) >= FewestNumbersInARow - 1)
            {
                return separator;
            }
        }

        return '\n';
    }

    // A spreadsheet quotes a cell that has a line break in it. A stray quote is not closed where a cell ends.
    private static int BrokenCellLength(ReadOnlySpan<char> text)
    {
        text = text[..Math.Min(text.Length, LongestBrokenCell)];
        int close = text.IndexOf('"');
        while (close >= 0 && text[close..] is ['"', '"', .. var after])
        {
            close = after.Contains('"') ? close + 2 + after.IndexOf('"') : -1;
        }

        return close >= 0 && text[close..] is [_] or [_, ',' or ';' or '\t' or '\r' or '\n', ..] ? close : 0;
    }

    private int FindEnd(ReadOnlySpan<char> rest)
    {
        _breaksInLine = 0;
        int end = rest.IndexOfAny('\n', '\r', _rowSeparator);
        while (end > 0 && rest[..end].Count('"') % 2 == 1 && BrokenCellLength(rest[end..]) is > 0 and int length)
        {
            ReadOnlySpan<char> cell = rest.Slice(end, length);
            _breaksInLine += Math.Max(cell.Count('\n'), cell.Count('\r'));
            int more = rest[(end + length)..].IndexOfAny('\n', '\r');
            end = more < 0 ? -1 : end + length + more;
        }

        return end;
    }

    private void Fill()
    {
        _buffer.AsSpan(_next, _end - _next).CopyTo(_buffer);
        (_end, _next) = (_end - _next, 0);
        _end += _reader.ReadBlock(_buffer.AsSpan(_end));
        _hasAll = _end < _buffer.Length;
        _progress?.Invoke(_reader.BaseStream.Position, _reader.BaseStream.Length);
    }
}
