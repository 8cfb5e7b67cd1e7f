namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Counts the blank lines between untimed rows. Unless evenly spaced, they may be missing samples.
/// </summary>
internal sealed class BlankLines
{
    private long _sinceRow,
        _firstLine,
        _fewest = long.MaxValue,
        _most;
    private bool _isExplained = true;

    /// <summary>The first line of the longest run of them, if they may be samples.</summary>
    public long? AmbiguousLine => _most > _fewest ? LongestRunLine : null;

    private long LongestRunLine { get; set; }

    public void AddBlank(long line) => _firstLine = _sinceRow++ == 0 ? line : _firstLine;

    /// <summary>A comment or a new page comes with blank lines of its own.</summary>
    public void AddRemark() => _isExplained = true;

    public void AddRow()
    {
        if (!_isExplained)
        {
            _fewest = Math.Min(_fewest, _sinceRow);
            (_most, LongestRunLine) = _sinceRow > _most ? (_sinceRow, _firstLine) : (_most, LongestRunLine);
        }

        (_sinceRow, _isExplained) = (0, false);
    }
}
