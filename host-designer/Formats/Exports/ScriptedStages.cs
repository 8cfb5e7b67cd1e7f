using NanoFilter.Design;

namespace NanoFilter.Formats.Exports;

/// <summary>What the SciPy and MATLAB exports need of the stages that have no coefficients.</summary>
internal static class ScriptedStages
{
    /// <summary>The code for each such kind in the filter.</summary>
    /// <exception cref="InputException">A kind has none in this language.</exception>
    public static IEnumerable<(string Kind, string Code)> In(
        Filter filter,
        string language,
        Func<ParametricKind, string?> codeOf
    ) =>
        from stage in filter.Stages.OfType<ParametricStage>().DistinctBy(stage => stage.Kind)
        select (
            stage.Kind,
            codeOf(stage.Definition)
                ?? throw new InputException(
                    $"The {language} export has no {stage.Kind} "
                        + $"(stage {filter.NumberOf(filter.Stages.IndexOf(stage))}).",
                    "Export the filter without that stage, or export it as C, which runs every stage."
                )
        );

    /// <summary>Each field with its value, as both languages write numbers and lists of them.</summary>
    public static IEnumerable<(string Name, string Value)> Fields(ParametricStage stage) =>
        [
            .. stage.Fields.Select(field => (field.Name, SourceText.Number(field.Value))),
            .. stage.Definition.ListField is { } list
                ? [(list, $"[{string.Join(", ", stage.ListedParameters.Select(value => SourceText.Number(value)))}]")]
                : Array.Empty<(string, string)>(),
        ];
}
