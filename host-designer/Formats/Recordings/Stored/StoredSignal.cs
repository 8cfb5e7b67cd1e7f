namespace NanoFilter.Formats.Recordings;

/// <summary>One signal of a binary file, which can be read from any sample on.</summary>
/// <param name="Channel">Its name, if it has one, its unit and its step.</param>
/// <param name="Rate">Null where the file does not say.</param>
/// <param name="Count">How many samples it has.</param>
/// <param name="Read">Fills a span from a sample on, in the channel's unit. An invalid sample is NaN.</param>
internal sealed record StoredSignal(Channel Channel, SampleRate? Rate, long Count, Action<long, Span<double>> Read)
{
    /// <summary>A sample's time in seconds, where that is not simply its index over the rate.</summary>
    public Func<long, double>? TimeOf { get; init; }

    public IReadOnlyList<Gap> Gaps { get; init; } = [];
}
