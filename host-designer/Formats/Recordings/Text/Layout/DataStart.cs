namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Finds where the text before the data ends, without mistaking the rows before a garbled one for such text.
/// </summary>
internal sealed class DataStart(Dialect dialect, string[] lines)
{
    private const int MostStrayRows = 3;

    private readonly bool[] _fits = [.. Enumerable.Range(0, lines.Length).Select(dialect.Fits)];

    /// <summary>The index of a line that is skipped although it holds numbers where the data does, or −1.</summary>
    public int StrayLine { get; private set; } = -1;

    /// <summary>
    /// The index of the first row, and of the line where the rows begin if those with no values count.
    /// </summary>
    public (int FirstRow, int Top) Find()
    {
        int first = Array.IndexOf(_fits, true);
        while (NextAfterStrays(first) is { } next)
        {
            (StrayLine, first) = (first, next);
        }

        // Under a header, a line that resembles a row is one. With none it is the half line that opens a serial
        // capture.
        int[] above = [.. Header.LinesAbove(lines, first)];
        int[] rowLike =
        [
            .. above.TakeWhile(
                (index, i) =>
                    dialect.Resembles(index) || StartsWithAHole(index) || HasSpoiltStart(index, above.Skip(i + 1))
            ),
        ];
        int[] garbled = [.. rowLike.Where(i => !dialect.Patterns[0].IsUnfilled(dialect.Cells[i]))];
        bool isUnderHeader =
            above.Length > rowLike.Length && Header.Headings(dialect, lines[above[rowLike.Length]]) is not null;
        if (
            garbled.Length > 0
            && (isUnderHeader || garbled.Length > MostStrayRows || (garbled.Length > 1 && HaveHoles()))
        )
        {
            return (garbled[^1], rowLike[^1]);
        }

        StrayLine = rowLike.Length > 0 ? rowLike[^1] : StrayLine;
        return (first, rowLike.Length > 0 ? rowLike[^1] : first);

        bool HaveHoles() => garbled.All(i => dialect.Patterns[0].FitsWithHoles(dialect.Cells[i]));
    }

    // A header of pandas numbers the columns after an empty cell.
    private bool StartsWithAHole(int index) =>
        dialect.Patterns[0].FitsWithHoles(dialect.Cells[index])
        && dialect.Cells[index].Skip(dialect.Splitter.FirstOwnCell).Any(cell => cell.Length > 0)
        && (
            Header.LinesAbove(lines, index).Any()
            || !dialect.Cells[index].Skip(1).Index().All(cell => cell.Item == $"{cell.Index}")
        );

    // Right under a header, a line with all its values but the first is a row. Elsewhere it is a setting.
    private bool HasSpoiltStart(int index, IEnumerable<int> above) =>
        dialect.Patterns[0].FitsAfterFirst(dialect.Cells[index])
        && above.Take(1).Any(i => Header.IsCertain(dialect, lines[i]));

    // A few rows separated from the rest by a banner or header are settings, or output from before a reset.
    private int? NextAfterStrays(int first)
    {
        int[] rest = [.. Enumerable.Range(first, lines.Length - first).Where(i => !RowSplitter.IsBlank(lines[i]))];
        int strays = rest.TakeWhile(i => _fits[i]).Count();
        int[] gap = [.. rest.Skip(strays).TakeWhile(i => !_fits[i])];
        bool isUnderHeader = Header.LinesAbove(lines, first).Take(1).Any(i => Header.IsCertain(dialect, lines[i]));
        return
            strays <= MostStrayRows
            && rest.Count(i => _fits[i]) > 2 * strays
            && gap.Length > 0
            && !isUnderHeader
            && !dialect.Resembles(gap[0])
            && (gap.Length > 1 || Header.IsCertain(dialect, lines[gap[0]]))
            ? rest[strays + gap.Length]
            : null;
    }
}
