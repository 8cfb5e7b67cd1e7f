using NanoFilter.Design;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Specs;

/// <summary>Reads coefficients as SciPy and MATLAB print or save them.</summary>
/// <remarks>
/// What is not labelled is known by its shape: rows of six with a0 = 1 are sections, one row or column is b, and two
/// rows are b and a if the second starts with 1.
/// </remarks>
internal static class CoefficientFile
{
    private const string Forms =
        "Give b, or b and a, or rows of b0 b1 b2 a0 a1 a2, under the labels b =, a = or sos =.";

    private static readonly string[] GainLabels = ["g", "k", "scale"];

    public static StageSpec Read(string path, StageSpec spec) =>
        Parse(InputFile.ReadText(path, TomlReader.MaxBytes), path, spec);

    public static StageSpec Parse(string text, string path, StageSpec spec)
    {
        InputException Error(string problem) => new(problem, Forms, new Location(path));
        CoefficientBlock[] blocks = CoefficientScanner.Scan(text, path);
        double[]? Labelled(params string[] labels) =>
            blocks.FirstOrDefault(block => labels.Contains(block.Label))?.Values;
        double[]? b = Labelled("b", "num", "numerator"),
            a = Labelled("a", "den", "denominator"),
            gains = Labelled(GainLabels);
        if (b is not null && blocks.Length == (a is null ? 1 : 2))
        {
            return spec with { B = [.. b], A = [.. a ?? []] };
        }

        if (
            a is not null
            || blocks.Length != (gains is null ? 1 : 2)
            || blocks.FirstOrDefault(block => !GainLabels.Contains(block.Label)) is not { Rows: var rows } main
        )
        {
            throw Error(blocks.Length == 0 ? "There are no coefficients." : "The labels do not make one filter.");
        }

        if (main.IsSections || gains is not null || rows.All(row => row is [_, _, _, 1, _, _]))
        {
            Biquad[] sections =
            [
                .. rows.Select(row =>
                    StageSpecReader.ToBiquad(row) ?? throw Error("A section is not six values with a0 other than 0.")
                ),
            ];
            sections[0] = (gains ?? []).Aggregate(sections[0], (section, gain) => section.Times(gain));
            return spec with { Sos = [.. sections] };
        }

        return rows.Length == 1 || rows.All(row => row.Length == 1) ? spec with { B = [.. main.Values] }
            : rows is [var top, [1, ..] bottom] ? spec with { B = [.. top], A = [.. bottom] }
            : throw Error($"It is unclear what these {rows.Length} rows are.");
    }
}
