using NanoFilter.Design;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>One stage as one function of a DSP library runs it: the arithmetic, and the C that calls it.</summary>
/// <param name="stage">The coefficients that the function is given, as integers that the judge can read.</param>
/// <param name="function">The library's name for the function.</param>
internal abstract class LibraryKernel(Stage stage, string function)
{
    public Stage Stage => stage;

    public string Function => function;

    /// <summary>The library's output from rest. A double holds a sample of any format exactly.</summary>
    public abstract double[] Run(double[] input);

    /// <param name="names">The prefixes of the stage's tables and fields.</param>
    /// <param name="block">The macro that gives the most samples in one call.</param>
    public abstract LibraryCode Code(StageNames names, string block);

    /// <summary>A C array; elements past the rows, up to the size, are zero.</summary>
    protected static string Table(string declaration, int size, string rows) =>
        $"static {declaration}[{size}] = {{\n{rows}\n}};";
}

/// <summary>The pieces of C that one stage adds to an export.</summary>
/// <param name="Tables">Its coefficients.</param>
/// <param name="Fields">Its members of the state structure.</param>
/// <param name="SetUp">Statements on a zeroed "state", which return 0 if the library refuses.</param>
/// <param name="Process">
/// Statements that filter "count" samples of "from", which they may change, into "to". A decimator's set "count" to the
/// number of outputs.
/// </param>
internal sealed record LibraryCode(string Tables, string Fields, string SetUp, string Process)
{
    /// <summary>Statements that free what the library allocated.</summary>
    public string? Release { get; init; }
}
