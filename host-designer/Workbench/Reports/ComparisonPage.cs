using NanoFilter.Design;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>The report on every method that applies to a spec, a stage at a time.</summary>
internal static class ComparisonPage
{
    public static ReportPage Of(MethodComparison comparison)
    {
        (FilterSpec spec, StageComparison[] stages) = (comparison.Spec, comparison.Stages);
        Comparison[][] ranked = [.. stages.Select(stage => stage.Ranked)];
        int unmet = Array.FindIndex(ranked, designs => designs.Length == 0);
        Filter? best = comparison.Fastest;
        IEnumerable<string> cheapest = best is null ? [] : StageComparison.Labels(best);
        string? tooSlow = best is { IsQuantized: true }
            ? new LoadEstimate(best, comparison.Profile with { IsMeant = true }).Warning
            : null;
        return new ReportPage(
            spec.Name,
            $"{spec.RateHz} Hz; methods compared",
            unmet >= 0
                ? $"No method meets stage {unmet + 1}."
                : $"Cheapest on the board: {string.Join("; then ", cheapest)}."
                    + (tooSlow is null ? "" : $" But {tooSlow}"),
            tooSlow is null ? unmet < 0 : null,
            [
                .. ranked.Select(
                    (designs, index) =>
                        new ReportSection($"Stage {index + 1}: {stages[index].TypeName}")
                        {
                            Tables = stages[index].Table() is { } table ? [table.ToReport()] : [],
                            Warnings = [.. stages[index].Failures()],
                            Charts =
                                designs is not [{ Result.Stage.IsLinear: true }, ..]
                                    ? []
                                    : ComparisonCharts.Of(
                                        [.. designs.Select(one => one.Result!)],
                                        [.. designs.Select(StageComparison.Label)],
                                        stages.Length > 1 ? $"Stage {index + 1}: " : ""
                                    ),
                        }
                ),
            ]
        );
    }
}
