using NanoFilter.Cli.Printing;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Report;

namespace NanoFilter.Cli.Reports;

/// <summary>The report on every method that applies to a spec, a stage at a time.</summary>
internal static class ComparisonPage
{
    public static ReportPage Of(FilterSpec spec, Comparison[][] stages)
    {
        StageAnalysis[][] ranked = [.. stages.Select(ComparisonPrinter.Ranked)];
        int unmet = Array.FindIndex(ranked, designs => designs.Length == 0);
        IEnumerable<string> cheapest = ranked.Select(all => $"{all[0].Stage.Method}, {all[0].Stage.SizeText}");
        return new ReportPage(
            spec.Name,
            $"{spec.RateHz} Hz; methods compared",
            unmet >= 0
                ? $"No method meets stage {unmet + 1}."
                : $"Cheapest on the board: {string.Join("; then ", cheapest)}.",
            unmet < 0,
            [
                .. ranked.Select(
                    (designs, index) =>
                        new ReportSection($"Stage {index + 1}: {Names.Of(spec.Stages[index].Type)}")
                        {
                            Tables = designs.Length == 0 ? [] : [Table(designs, spec.RateHz)],
                            Warnings = [.. ComparisonPrinter.Failures(stages[index])],
                            Charts =
                                designs.Length == 0
                                    ? []
                                    : ComparisonCharts.Of(
                                        designs,
                                        spec.RateHz,
                                        stages.Length > 1 ? $"Stage {index + 1}: " : ""
                                    ),
                        }
                ),
            ]
        );
    }

    private static ReportTable Table(StageAnalysis[] designs, double rateHz)
    {
        (string[] headings, IEnumerable<string[]> rows) = ComparisonPrinter.Table(designs, rateHz);
        return new ReportTable(headings, [.. rows.Select(cells => new ReportRow(cells))]);
    }
}
