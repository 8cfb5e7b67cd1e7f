using System.Text;

namespace NanoFilter.Compiler;

/// <summary>Lays out generated C#: indents blocks, and breaks long statements between their terms.</summary>
internal sealed class SourceWriter
{
    private const int Columns = 120;
    private const int IndentWidth = 4;

    private readonly StringBuilder _text = new();
    private int _indent;

    public void Line(string line = "")
    {
        int indent = _indent;
        ReadOnlySpan<char> rest = line;
        while (
            indent + rest.Length > Columns
            && !line.TrimStart().StartsWith("//", StringComparison.Ordinal)
            && BreakIn(rest[..(Columns - indent)]) is > 0 and int at
        )
        {
            _text.Append(' ', indent).Append(rest[..at]).Append('\n');
            rest = rest[(at + 1)..];
            indent = _indent + IndentWidth;
        }

        _text.Append(' ', rest.IsEmpty ? 0 : indent).Append(rest).Append('\n');
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Line(line);
        }
    }

    public void Block(string heading, Action body)
    {
        Lines([heading, "{"]);
        _indent += IndentWidth;
        body();
        _indent -= IndentWidth;
        Line("}");
    }

    public override string ToString() => _text.ToString();

    /// <summary>
    /// The last space after a comma or before a sign, preferring one outside the parentheses of a term.
    /// </summary>
    private static int BreakIn(ReadOnlySpan<char> text)
    {
        (int at, int depth, int shallowest) = (0, 0, int.MaxValue);
        for (int i = 1; i < text.Length - 2; i++)
        {
            depth +=
                text[i] == '(' ? 1
                : text[i] == ')' ? -1
                : 0;
            bool breaks = text[i] == ' ' && (text[i - 1] is ',' or ';' || text[(i + 1)..] is ['+' or '-', ' ', ..]);
            if (breaks && (depth <= shallowest || at < text.Length / 2))
            {
                (at, shallowest) = (i, depth);
            }
        }

        return at;
    }
}
