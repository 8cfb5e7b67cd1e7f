using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Cli.Printing;

/// <summary>Prints the methods for one stage side by side, the cheapest first.</summary>
internal static class ComparisonPrinter
{
    public static void Print(IReadOnlyList<Comparison> comparisons, double rateHz, Terminal terminal)
    {
        StageAnalysis[] results = [.. comparisons.Select(comparison => comparison.Result).OfType<StageAnalysis>()
            .OrderBy(result => CostModel.Instructions(result.Stage))];
        if (results.Length > 0)
        {
            string[] figures = [.. results.SelectMany(Figures).Select(check => check.Name).Distinct()];
            terminal.WriteTable(
                ["method", "size", "bits", "delay, samples", .. figures, "cost", "ESP32 estimate"],
                results.Select(result => Row(result, figures, CostModel.Instructions(results[0].Stage), rateHz)));
        }

        foreach (Comparison failed in comparisons.Where(comparison => comparison.Failure is not null))
        {
            IEnumerable<string> lines = failed.Failure!.Split('\n').Where((line, i) => i == 0 || line.EndsWith("(missed)", StringComparison.Ordinal));
            terminal.Out.WriteLine($"{failed.Method}: {string.Join(" ", lines.Select(line => line.Replace("(missed)", "").Trim()))}");
        }
    }

    private static IEnumerable<Check> Figures(StageAnalysis result) =>
        result.Verdict!.Checks.Where(check => check.Name is not (Judge.PoleRadius or Judge.PeakBetweenBands));

    private static string[] Row(StageAnalysis result, string[] figures, double leastCost, double rateHz)
    {
        (Stage stage, DelayFigures delay) = (result.Stage, result.Delay);
        return
        [
            stage.Method, stage.SizeText, !stage.IsQuantized ? "" : $"{(stage as IirStage)?.Bits ?? stage.Spec?.Bits ?? 16}",
            result.LinearPhaseType is null ? $"{delay.LeastGroupSamples:F1} to {delay.MostGroupSamples:F1}" : $"{delay.GroupSamples:F1}",
            .. figures.Select(name => Figures(result).FirstOrDefault(check => check.Name == name)?.AchievedText ?? ""),
            $"{CostModel.Instructions(stage) / leastCost:F1}x",
            !stage.IsQuantized ? "" : $"{CostModel.Of(new Filter(stage.Method, rateHz, [stage])).TableDriven.EstimatedMaxRateHz:F0} Hz",
        ];
    }
}
