using System.Buffers;
using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Values amid other text, as a program prints them: <c>Left: 1.25 V, Right: 0 V</c>. The odd cells are the values,
/// and the even ones the wording before, between and after them.
/// </summary>
internal sealed partial class LabelledSplitter(char decimalMark) : RowSplitter
{
    private static readonly SearchValues<char> WordEnds = SearchValues.Create(" \t,;|}");

    public override string Description => "with labelled values";

    /// <summary>
    /// The constant part of a label, without padding or a changing state such as <c>door: open</c>.
    /// </summary>
    public static string Fixed(ReadOnlySpan<char> wording) =>
        string.Concat(State().Replace(wording.ToString(), "").Where(c => !char.IsWhiteSpace(c)));

    protected override void Cut(ReadOnlySpan<char> line)
    {
        int wordingStart = 0;
        for (int at = 0; at < line.Length;)
        {
            int length =
                StartsValue(line, at) ? Math.Max(Timestamp.Match(line[at..], out _), NumberLength(line[at..]))
                : at > 0 && line[at - 1] is ':' or '=' ? OverRangeLength(line[at..])
                : 0;

            if (length > 0 && !IsPartOfName(line[wordingStart..at], line[(at + length)..]))
            {
                Add(line, wordingStart, at);
                Add(line, at, at + length);
                wordingStart = at + length;
            }

            at += Math.Max(1, length);
        }

        Add(line, wordingStart, line.Length);
    }

    private static int OverRangeLength(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> word = text.TrimStart(' ');
        int length = word.IndexOfAny(WordEnds) is >= 0 and int end ? end : word.Length;
        return word is [not (>= '0' and <= '9'), ..] && NumberText.OverRange(word[..length]) is not null
            ? text.Length - word.Length + length
            : 0;
    }

    // As in "Sensor 2: 17" and "adc[2] 17".
    private static bool IsPartOfName(ReadOnlySpan<char> before, ReadOnlySpan<char> after) =>
        (after is [':' or '=', ..] && before.TrimEnd() is [.., char last] && char.IsLetter(last))
        || (after is [']', ..] && before is [.., char end, '['] && char.IsLetter(end));

    private static bool StartsValue(ReadOnlySpan<char> line, int at) =>
        line[at..]
            is [>= '0' and <= '9', ..]
                or ['-' or '+' or '−' or '.', >= '0' and <= '9', ..]
                or ['-', '.', >= '0' and <= '9', ..]
        && (at == 0 || !(char.IsLetterOrDigit(line[at - 1]) || line[at - 1] is '_' or '^' or '.'));

    [GeneratedRegex("""(?<=[:=])\s*"?\p{L}+"?(?=\s*([,;|\t}]|$)|\s+[\w"]+\s*[:=])""")]
    private static partial Regex State();

    // It takes in all of 1.2.3, so that a garbled value is seen as one.
    private int NumberLength(ReadOnlySpan<char> text)
    {
        bool isHex = text is ['0', 'x', ..];
        int end = isHex ? 2 : 1;
        while (end < text.Length)
        {
            int step = text[end..] switch
            {
                [char c, ..] when isHex => char.IsAsciiHexDigit(c) ? 1 : 0,
                [>= '0' and <= '9', ..] => 1,
                [char c, >= '0' and <= '9', ..] when c is '.' or 'e' or 'E' || c == decimalMark => 2,
                ['e' or 'E', '-' or '+', >= '0' and <= '9', ..] => 3,
                _ => 0,
            };
            if (step == 0)
            {
                break;
            }

            end += step;
        }

        return end;
    }
}
