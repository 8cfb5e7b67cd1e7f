namespace NanoFilter.Compiler;

/// <summary>How a kind of kernel gets and gives its samples, and how much code it may have.</summary>
/// <param name="MaxBytes">The most bytecode for its loops. An assembly holds 64 KB in all.</param>
/// <param name="Read">Gives the input at a phase of the pass.</param>
/// <param name="Write">Takes the output at a phase of the pass.</param>
/// <param name="LoopWork">What the loop itself takes for each pass.</param>
internal sealed record KernelShape(
    int MaxBytes,
    Func<int, Expr> Read,
    Action<LoopPass, int, Expr> Write,
    IlWork LoopWork
)
{
    /// <summary>The constant that every class generated for a decimator has.</summary>
    private static readonly Expr NoOutput = Expr.Variable("NoOutput", isLong: false);

    /// <summary>The body of a method that returns the output for its argument, with the state in fields.</summary>
    public static KernelShape Step { get; } =
        new(
            MaxBytes: 6_000,
            Read: _ => Expr.Variable("sample", isLong: false),
            Write: (pass, _, y) => pass.Add($"return {y.As(isLong: false).Text};", y.As(isLong: false).Work),
            LoopWork: default
        )
        {
            IsStep = true,
        };

    /// <summary>
    /// Whether samples come in arrays. They may then be filtered two at a time, those left over need a second loop, and
    /// an input without an output leaves no mark.
    /// </summary>
    public bool WorksOnBlocks { get; init; }

    public bool IsStep { get; private init; }

    /// <summary>Whether its worst-case tick matters more than the mean, so that work should go to idle ticks.</summary>
    public bool IsPaced { get; init; }

    /// <summary>Whether an input may be wider than the filter's samples.</summary>
    public bool LimitsInput { get; init; }

    /// <summary>Ends a tick that has no output.</summary>
    public void WriteNothing(LoopPass pass)
    {
        if (!WorksOnBlocks)
        {
            Write(pass, 0, NoOutput);
        }
    }
}
