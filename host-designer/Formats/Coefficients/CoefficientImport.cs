using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>A stage's spec with its coefficients filled in, and notes on how they were read.</summary>
internal sealed record CoefficientImport(StageSpec Spec)
{
    public string[] Notes { get; init; } = [];

    public string[] Warnings { get; init; } = [];

    /// <summary>The designed stage with these notes and warnings before its own.</summary>
    public Stage Annotate(Stage stage) =>
        stage with
        {
            Notes = [.. Notes, .. stage.Notes],
            Warnings = [.. Warnings, .. stage.Warnings],
        };

    /// <summary>An error's suggested fix, followed by how the coefficients were read.</summary>
    public string Explain(string fix) =>
        string.Join('\n', [fix, .. Notes, .. Warnings.Select(warning => $"Note that {warning}")]);
}
