namespace NanoFilter.Compiler;

/// <summary>How generated code runs a stage on one of the firmware's table-driven kernels.</summary>
/// <param name="ClassName">The kernel's class, which also names its source file.</param>
/// <param name="Arguments">The C# for the arguments of its constructor.</param>
internal sealed record StageTable(string ClassName, string Arguments)
{
    public string Description { get; init; } = "too long to unroll, so run from a table";

    /// <summary>The size of the array initializer among the arguments.</summary>
    public int DataBytes { get; init; }

    /// <summary>The source of the static methods that the arguments call.</summary>
    public string[] Helpers { get; init; } = [];

    /// <summary>The other kernels whose source it uses.</summary>
    public string[] Needs { get; init; } = [];

    /// <summary>Whether it has work for the ticks on which it gets no input.</summary>
    public bool WorksAhead { get; init; }

    public static string List(IEnumerable<long> values) =>
        string.Join(", ", values.Select(value => Expr.Int((int)value).Text));
}
