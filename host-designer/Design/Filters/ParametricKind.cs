using System.Collections.Immutable;

namespace NanoFilter.Design;

/// <summary>How files, images and exports hold one kind of <see cref="ParametricStage"/>.</summary>
/// <param name="Name">
/// As a filter file spells it. It also names the arithmetic: "my-kind" is in MyKind.cs and in nfl_my_kind.h.
/// </param>
/// <param name="Number">The word that starts such a stage in an image.</param>
/// <param name="Create">A stage from any parameters, which need not be valid.</param>
internal sealed record ParametricKind(string Name, int Number, Func<ImmutableArray<int>, ParametricStage> Create)
{
    /// <summary>The fields of a filter file that hold the parameters, in the order of the image.</summary>
    public ImmutableArray<string> Fields { get; init; } = [];

    /// <summary>The field that lists any further parameters, if their number varies.</summary>
    public string? ListField { get; init; }

    /// <summary>Which parameters are valid, to follow "It takes".</summary>
    public string Rule { get; init; } = "no parameters";

    /// <summary>
    /// A Python expression for the outputs, from a vector x and a dictionary, stage, of the fields. Null if the SciPy
    /// export must refuse the kind.
    /// </summary>
    public string? SciPy { get; init; }

    /// <summary>
    /// MATLAB statements that filter each column of y, with the fields in a structure, stage. Null if the MATLAB export
    /// must refuse the kind.
    /// </summary>
    public string? Matlab { get; init; }
}
