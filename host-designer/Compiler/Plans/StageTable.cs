namespace NanoFilter.Compiler;

/// <summary>How generated code runs a stage on one of the firmware's table-driven kernels.</summary>
/// <param name="Coefficients">The C# that creates its StageCoefficients.</param>
/// <param name="Sources">The names of the firmware's source files that it needs.</param>
internal sealed record StageTable(string Coefficients, string[] Sources)
{
    public string Description { get; init; } = "too long to unroll, so run from a table";

    /// <summary>The size of the array initializer with its coefficients.</summary>
    public int DataBytes { get; init; }

    /// <summary>The source of the static methods that creating it calls.</summary>
    public string[] Helpers { get; init; } = [];

    /// <summary>Whether it has work for the ticks on which it gets no input.</summary>
    public bool WorksAhead { get; init; }

    public static string List(IEnumerable<long> values) =>
        string.Join(", ", values.Select(value => Expr.Int((int)value).Text));
}
