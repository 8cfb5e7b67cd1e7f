using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Cli.Printing;

/// <summary>Prints the methods for one stage side by side, the cheapest first.</summary>
internal static class ComparisonPrinter
{
    public static void Print(IReadOnlyList<Comparison> comparisons, double rateHz, Terminal terminal)
    {
        if (Ranked(comparisons) is [_, ..] results)
        {
            (string[] headings, IEnumerable<string[]> rows) = Table(results, rateHz);
            terminal.WriteTable(headings, rows);
        }

        Failures(comparisons).ToList().ForEach(terminal.Out.WriteLine);
    }

    public static StageAnalysis[] Ranked(IEnumerable<Comparison> comparisons) =>
        [
            .. comparisons
                .Select(comparison => comparison.Result)
                .OfType<StageAnalysis>()
                .OrderBy(result => Cost(result.Stage)),
        ];

    public static (string[] Headings, IEnumerable<string[]> Rows) Table(StageAnalysis[] ranked, double rateHz)
    {
        string[] figures = [.. ranked.SelectMany(Figures).Select(check => check.Name).Distinct()];
        return (
            ["method", "size", "bits", "delay, samples", .. figures, "cost", "ESP32 estimate"],
            ranked.Select(result => Row(result, figures, Cost(ranked[0].Stage), rateHz))
        );
    }

    public static IEnumerable<string> Failures(IEnumerable<Comparison> comparisons)
    {
        foreach (Comparison failed in comparisons.Where(comparison => comparison.Failure is not null))
        {
            IEnumerable<string> lines = failed
                .Failure!.Split('\n')
                .Where((line, i) => i == 0 || line.EndsWith("(missed)", StringComparison.Ordinal));
            string misses = string.Join(" ", lines.Select(line => line.Replace("(missed)", "").Trim()));
            yield return $"{failed.Method}: {misses}";
        }
    }

    private static double Cost(Stage stage) => CostModel.Instructions(stage, isAlone: true);

    private static IEnumerable<Check> Figures(StageAnalysis result) =>
        result.Verdict!.Checks.Where(check => check.Name is not (Judge.PoleRadius or Judge.PeakBetweenBands));

    private static string[] Row(StageAnalysis result, string[] figures, double leastCost, double rateHz)
    {
        (Stage stage, DelayFigures delay) = (result.Stage, result.Delay);
        return
        [
            stage.Method,
            stage.SizeText,
            !stage.IsQuantized ? "" : $"{(stage as IirStage)?.Bits ?? stage.Spec?.Bits ?? 16}",
            result.LinearPhaseType is null
                ? $"{delay.LeastGroupSamples:F1} to {delay.MostGroupSamples:F1}"
                : $"{delay.GroupSamples:F1}",
            .. figures.Select(name => Figures(result).FirstOrDefault(check => check.Name == name)?.AchievedText ?? ""),
            $"{Cost(stage) / leastCost:F1}x",
            !stage.IsQuantized
                ? ""
                : $"{CostModel.Of(new Filter(stage.Method, rateHz, [stage])).TableDriven.EstimatedMaxRateHz:F0} Hz",
        ];
    }
}
