namespace NanoFilter.Formats.Recordings;

/// <summary>Counts lines that were passed over for one reason, and remembers the first few.</summary>
internal sealed class SkippedLines
{
    private const int MostListed = 5;

    private readonly List<long> _first = [];
    private long _count;

    /// <summary>The first line's text, in quotes.</summary>
    public string FirstText { get; private set; } = "";

    public void Add(long number, string text)
    {
        FirstText = _count == 0 ? Wording.Quote(text) : FirstText;
        if (_count++ < MostListed)
        {
            _first.Add(number);
        }
    }

    /// <summary>Adds a message if any line was skipped, given words such as "lines 7, 9".</summary>
    public void Report(List<string> messages, Func<string, string> message)
    {
        if (_count > 0)
        {
            string more = _count > MostListed ? $" and {_count - MostListed} more" : "";
            messages.Add(message($"line{(_count > 1 ? "s" : "")} {string.Join(", ", _first)}{more}"));
        }
    }
}
