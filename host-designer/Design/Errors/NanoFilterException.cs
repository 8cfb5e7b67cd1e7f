namespace NanoFilter.Design;

/// <summary>A failure that the user can act on: it says what is wrong and what to change.</summary>
public abstract class NanoFilterException : Exception
{
    private protected NanoFilterException(string problem, string fix, Location? at)
        : base($"{(at is null ? "" : $"{at}: ")}{problem}{(problem.EndsWith('\n') ? "" : " ")}{fix}".TrimEnd())
    {
        Problem = problem;
        Fix = fix;
        At = at;
    }

    /// <summary>What is wrong, with the offending value.</summary>
    public string Problem { get; }

    /// <summary>What to change.</summary>
    public string Fix { get; }

    /// <summary>The stage of a spec that is at fault, counted from 0, if there is one.</summary>
    public int? StageIndex { get; internal set; }

    internal Location? At { get; }
}
