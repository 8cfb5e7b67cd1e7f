using System.CommandLine;
using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Cli;

/// <summary>The FILTER argument: a filter file, or a spec, which is then designed first.</summary>
internal static class FilterSource
{
    public static Argument<string> Argument() =>
        new("FILTER") { Description = "A filter file, or a spec, which is designed first." };

    /// <summary>A filter with its integers, unless <paramref name="allowIdeal"/>.</summary>
    public static Filter Load(string path, Terminal terminal, bool allowIdeal = false)
    {
        string text = InputFile.ReadText(path, FilterFileReader.MaxBytes);
        if (!IsFilterFile(text))
        {
            return Design(SpecFile.Of(TomlReader.Parse(text, path), path), terminal, ideal: false);
        }

        Filter filter = FilterFileReader.Parse(text, path);
        return filter.IsQuantized || allowIdeal
            ? filter
            : throw new InputException(
                "The filter has no integers.",
                "Design it again without --ideal.",
                new Location(path)
            );
    }

    /// <summary>Designs a spec, showing progress and warnings.</summary>
    public static Filter Design(SpecFile spec, Terminal terminal, bool ideal)
    {
        Filter filter = Searching(spec.Spec, terminal, ideal, spec.Design);
        foreach ((int index, Stage stage) in filter.Stages.Index())
        {
            foreach (string warning in stage.Warnings)
            {
                terminal.Warn(filter.Stages.Length > 1 ? $"stage {index + 1}: {warning}" : warning);
            }
        }

        return filter;
    }

    /// <summary>Runs the designer with the board's cost model and a progress line.</summary>
    public static T Searching<T>(FilterSpec spec, Terminal terminal, bool ideal, Func<DesignOptions, T> search)
    {
        using var progress = new StatusLine(terminal);
        return search(
            new DesignOptions
            {
                Ideal = ideal,
                Progress = step => progress.Show($"searching: {step}"),
                Cost = stage => CostModel.Instructions(stage, isAlone: spec.Stages is [_]),
            }
        );
    }

    // No TOML document starts with a brace, so the content decides, whatever the file is called.
    private static bool IsFilterFile(string text) => text.AsSpan().TrimStart().StartsWith('{');
}
