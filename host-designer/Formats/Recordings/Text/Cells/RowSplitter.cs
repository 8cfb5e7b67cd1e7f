using System.Text;

namespace NanoFilter.Formats.Recordings;

/// <summary>Cuts a line into cells. It keeps where they are, and the caller keeps the line.</summary>
internal abstract class RowSplitter
{
    private (int Start, int Length)[] _cells = new (int, int)[16];

    public int Count { get; private set; }

    /// <summary>How the cells are set apart, in words.</summary>
    public abstract string Description { get; }

    /// <summary>The first cell that holds what the device sent: 1 after a serial monitor's time stamp.</summary>
    public virtual int FirstOwnCell => 0;

    /// <summary>The line without a terminal's colour codes, and without the padding that ends some files.</summary>
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> line)
    {
        if (!line.ContainsAny('\e', '\0', '\x1A'))
        {
            return line;
        }

        var clean = new StringBuilder();
        while (
            line.IndexOf("\e[") is >= 0 and int start
            && line[start..].IndexOfAnyInRange('a', 'z') is >= 0 and int length
        )
        {
            clean.Append(line[..start]);
            line = line[(start + length + 1)..];
        }

        return clean.Append(line).ToString().Trim('\0', '\x1A');
    }

    public static bool IsBlank(ReadOnlySpan<char> line) => line.TrimStart(" \t,;|\"\f\u00A0").IsEmpty;

    /// <summary>Whether it is how pandas and Python write a missing value in a single column.</summary>
    public static bool IsEmptyCell(ReadOnlySpan<char> line) => line.Trim() is "\"\"";

    public void Split(ReadOnlySpan<char> line)
    {
        Count = 0;
        Cut(line);
    }

    /// <summary>A cell of the line last split; empty past the last.</summary>
    public ReadOnlySpan<char> Cell(ReadOnlySpan<char> line, int index) =>
        index < Count ? line.Slice(_cells[index].Start, _cells[index].Length) : default;

    public string[] Cells(ReadOnlySpan<char> line)
    {
        Split(line);
        string[] cells = new string[Count];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = Cell(line, i).ToString();
        }

        return cells;
    }

    protected abstract void Cut(ReadOnlySpan<char> line);

    /// <summary>Adds the cell between two positions, less the space around it.</summary>
    protected void Add(ReadOnlySpan<char> line, int start, int end)
    {
        while (start < end && char.IsWhiteSpace(line[start]))
        {
            start++;
        }

        while (start < end && char.IsWhiteSpace(line[end - 1]))
        {
            end--;
        }

        if (Count == _cells.Length)
        {
            Array.Resize(ref _cells, 2 * Count);
        }

        _cells[Count++] = (start, end - start);
    }
}
