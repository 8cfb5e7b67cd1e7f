using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>What a recording's times, its counter or its header say of when its rows were taken.</summary>
/// <param name="Rate">Null if there is none, or if the times could give more than one.</param>
/// <param name="Gaps">In order.</param>
internal sealed record Timing(SampleRate? Rate, IReadOnlyList<Gap> Gaps)
{
    /// <summary>The unit of the times, if they are to be used.</summary>
    public double? TicksPerSecond { get; init; }

    /// <summary>Why the rate is ambiguous, if it is.</summary>
    public InputException? RateError { get; init; }
}
