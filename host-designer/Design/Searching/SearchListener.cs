namespace NanoFilter.Design;

/// <summary>How a caller watches and stops a search.</summary>
/// <param name="OnSearch">Is told each step.</param>
/// <param name="RepeatAfterMs">How long a step runs before it is reported again.</param>
/// <param name="Cancellation">Stops the search.</param>
internal sealed record SearchListener(
    Action<SearchProgress>? OnSearch,
    int RepeatAfterMs,
    CancellationToken Cancellation
);
