namespace NanoFilter.Design;

/// <summary>The input is malformed, contradictory or past a stated limit.</summary>
public sealed class InputException : NanoFilterException
{
    internal InputException(string problem, string fix, Location? at = null)
        : base(problem, fix, at) { }

    /// <summary>The spec key at fault, as a spec file spells it, if there is one.</summary>
    public string? Key { get; internal init; }
}
