namespace NanoFilter.Design;

/// <summary>The request is valid but was not met, such as a spec that no filter of the method reaches.</summary>
public sealed class RequirementException : NanoFilterException
{
    internal RequirementException(string problem, string fix, Location? at = null)
        : base(problem, fix, at) { }

    /// <summary>The limits of a spec that the best design missed, the worst first.</summary>
    internal MissedLimit[] Missed { get; init; } = [];
}
