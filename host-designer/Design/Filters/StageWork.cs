namespace NanoFilter.Design;

/// <summary>The work of a <see cref="ParametricStage"/>, in units that belong to no board.</summary>
/// <remarks>
/// Its C# is counted in simple IL operations, such as an addition or the load of a local. An array element is worth
/// 3 of those, a field nearly 4 and a call 18. A test holds the figures to the IL that really runs.
/// </remarks>
/// <param name="Step">The longest step that gives an output, in simple operations.</param>
/// <param name="Native">The machine instructions that its C takes for an input, on a 32-bit RISC processor.</param>
internal readonly record struct StageWork(int Step, int Native)
{
    /// <summary>The longest step that gives no output, if the stage decimates.</summary>
    public int Skip { get; init; }

    /// <summary>What it does on one idle tick for each input, if it has such ticks and uses them.</summary>
    public int WorkAhead { get; init; }
}
