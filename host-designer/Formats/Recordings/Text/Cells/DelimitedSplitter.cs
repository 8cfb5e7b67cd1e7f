namespace NanoFilter.Formats.Recordings;

/// <summary>Cells between separators, quoted or not. A space stands for any run of spaces and tabs.</summary>
/// <param name="separator">What sets the cells apart.</param>
/// <param name="hasPrefix">Whether a serial monitor stamped the lines. The stamp, or nothing, is then cell 0.</param>
/// <param name="commasMayBeDecimal">Whether a comma between digits is no separator: <c>0, 1,25, -3,5</c>.</param>
internal sealed class DelimitedSplitter(char separator, bool hasPrefix, bool commasMayBeDecimal = false) : RowSplitter
{
    public char Separator => separator;

    public override int FirstOwnCell => hasPrefix ? 1 : 0;

    public override string Description =>
        separator switch
        {
            '\t' => "separated by tabs",
            ';' => "separated by semicolons",
            ',' => "separated by commas",
            '|' => "separated by bars",
            _ => "separated by spaces",
        };

    /// <summary>
    /// Finds a monitor's prefix: <c>12:00:01.250 -></c>, <c>12:00:01.250 ></c> or <c>[12:00:01.250]</c>.
    /// </summary>
    /// <returns>The position after it, or 0.</returns>
    public static int FindPrefix(ReadOnlySpan<char> line, out Range stamp)
    {
        int start = line is ['[', ..] ? 1 : 0,
            end = start + Timestamp.Match(line[start..], out _);
        ReadOnlySpan<char> rest = line[end..].TrimStart(' ');
        int mark = rest switch
        {
            _ when end == start => 0,
            [']', ..] when start == 1 => 1,
            ['>', ..] when start == 0 => 1,
            ['-', '>', ..] when start == 0 => 2,
            _ => 0,
        };
        stamp = mark > 0 ? start..end : default;
        return mark > 0 ? line.Length - rest.Length + mark : 0;
    }

    protected override void Cut(ReadOnlySpan<char> line)
    {
        int at = 0;
        if (hasPrefix)
        {
            at = FindPrefix(line, out Range stamp);
            Add(line, stamp.Start.Value, stamp.End.Value);
        }

        while (true)
        {
            while (at < line.Length && (line[at] == ' ' || (separator == ' ' && line[at] == '\t')))
            {
                at++;
            }

            if (separator == ' ' && at == line.Length)
            {
                return;
            }

            at = AddCell(line, at) + 1;
            if (at > line.Length)
            {
                return;
            }
        }
    }

    private int AddCell(ReadOnlySpan<char> line, int start)
    {
        if (start < line.Length && line[start] is '"' or '\'' && ClosingQuote(line, start) is > 0 and int close)
        {
            int after = EndOfCell(line, close + 1);
            if (line[(close + 1)..after].IsWhiteSpace())
            {
                Add(line, start + 1, close);
                return after;
            }
        }

        int end = EndOfCell(line, start);
        Add(line, start, end);
        return end;
    }

    private int EndOfCell(ReadOnlySpan<char> line, int at)
    {
        char other = separator == ' ' ? '\t' : separator;
        while (at < line.Length && ((line[at] != separator && line[at] != other) || IsDecimalComma(line, at)))
        {
            at++;
        }

        return at;
    }

    private bool IsDecimalComma(ReadOnlySpan<char> line, int at) =>
        commasMayBeDecimal && at > 0 && line[(at - 1)..] is [>= '0' and <= '9', ',', >= '0' and <= '9', ..];

    private static int ClosingQuote(ReadOnlySpan<char> line, int open)
    {
        for (int at = open + 1; at < line.Length; at++)
        {
            // A doubled quote is part of the text.
            if (line[at] == line[open] && (++at == line.Length || line[at] != line[open]))
            {
                return at - 1;
            }
        }

        return -1;
    }
}
