using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>The report on one filter: the verdict and margins, its charts, its figures, then each stage.</summary>
internal static class FilterPage
{
    public static ReportPage Of(FilterAnalysis analysis, BoardProfile board)
    {
        var charts = new FilterCharts(analysis);
        var words = new AnalysisText(analysis);
        Filter filter = analysis.Filter;
        (string verdict, bool? passed) = Verdict(analysis);
        string kind = analysis.Stages is [var only]
            ? StageFacts.Describe(only.Group)
            : $"{analysis.Stages.Length} stages";
        ReportSection[] overall = analysis.Whole is { } whole
            ?
            [
                new("Response") { Charts = charts.OfRun(whole) },
                new("Figures") { Tables = [Figures(words.Figures(whole).Concat(Cost(filter, board)))] },
            ]
            :
            [
                new("Whole filter")
                {
                    Tables = filter.IsQuantized ? [Figures(Cost(filter, board))] : [],
                    Notes = [words.LeftOut!],
                },
                .. analysis.Runs.Select(run => new ReportSection(words.Heading(run))
                {
                    Tables = [Figures(words.Figures(run))],
                    Charts = charts.OfRun(run),
                }),
            ];
        return new ReportPage(
            filter.Name,
            $"{words.Rates}; {kind}{(filter.IsLinear ? "" : "; not linear, so it has no overall response")}",
            verdict,
            passed,
            [
                Margins(analysis, board),
                .. overall,
                .. words.Stages.Zip(analysis.Stages, (text, stage) => new ReportSection(text.Heading)
                {
                    Tables = [.. Split(text), Figures(text.Shape)],
                    Notes = [.. text.Notes],
                    Charts = charts.OfStage(stage),
                }),
            ]
        );
    }

    public static (string Text, bool? Passed) Verdict(FilterAnalysis analysis)
    {
        string subject = analysis.Filter.IsQuantized ? "The integer coefficients" : "The floating-point coefficients";
        (string Stage, Check Check)[] limits = [.. Checks(analysis)];
        if (analysis.Met && analysis.ChainWarnings.FirstOrDefault() is { } flaw)
        {
            return ($"No stage misses its own spec, but {flaw}", null);
        }

        if (limits.Length == 0)
        {
            return ("The filter has no tolerances to meet.", null);
        }

        (string stage, Check closest) = limits.MaxBy(entry => entry.Check.ErrorRatio);
        string place = analysis.Stages.Length > 1 ? $" of {stage}" : "";
        string figure = $"{closest.Name}{place}, {closest.AchievedText} (asked {closest.AskedText})";
        string spec = analysis is { Stages.Length: > 1, Verdict: null } ? "each stage's own spec" : "the spec";
        return analysis.Met
            ? ($"{subject} meet {spec}. Tightest: {figure}.", true)
            : ($"{subject} miss the spec: {figure}.", false);
    }

    public static ReportSection Margins(FilterAnalysis analysis, BoardProfile board)
    {
        bool quantized = analysis.Filter.IsQuantized;
        ReportRow[] rows =
        [
            .. from stage in analysis.Stages
            where stage.Verdict is not null
            let name = $"{stage.Number}: {Names.Of(stage.Target!.Spec.Type)}"
            from row in MarginRows(name, stage.Verdict!, stage.IdealVerdict!, quantized)
            select row,
            .. analysis.Verdict is { } whole
                ? MarginRows("whole filter", whole, analysis.IdealVerdict!, quantized)
                : [],
        ];
        string[] achieved = quantized ? ["Ideal", "Integer"] : ["Ideal"];
        List<string> warnings =
        [
            .. from stage in analysis.Stages
            from text in stage.Parts.SelectMany(part => part.Warnings)
            select $"Stage {stage.Number}: {text}",
            .. analysis.ChainWarnings.Select(text => $"In the chain, {text}"),
        ];
        if (quantized && new LoadEstimate(analysis.Filter, board).Warning is { } slow)
        {
            warnings.Add(slow);
        }

        return new ReportSection("Margins")
        {
            Tables =
                rows.Length == 0
                    ? []
                    : [new ReportTable(["Stage", "Figure", "Asked", .. achieved, "Margin", ""], rows)],
            Warnings = warnings,
            Notes = board.IsMeant ? [.. analysis.ConverterLimits.Select(limit => $"On the board, {limit}")] : [],
        };
    }

    private static IEnumerable<ReportRow> MarginRows(string name, Verdict verdict, Verdict ideal, bool quantized)
    {
        foreach (Check check in verdict.Checks)
        {
            // The floating-point design has every check but the distance from itself.
            string before = ideal.Checks.FirstOrDefault(other => other.Name == check.Name)?.AchievedText ?? "";
            string[] achieved = quantized ? [before, check.AchievedText] : [before];
            string result =
                check.Asked is null ? ""
                : check.Met ? "met"
                : "MISSED";
            yield return new ReportRow([name, check.Name, check.AskedText, .. achieved, check.MarginText, result])
            {
                Passed = check.Met,
            };
        }
    }

    public static IEnumerable<(string Stage, Check Check)> Checks(FilterAnalysis analysis) =>
        (
            from stage in analysis.Stages
            from check in AnalysisText.Limits(stage).Union(stage.Verdict?.Checks.Where(one => !one.Met) ?? [])
            select ($"stage {stage.Number}", check)
        ).Concat(analysis.Verdict?.Checks.Select(check => ("the whole filter", check)) ?? []);

    private static ReportTable[] Split(StageText stage) => stage.Split is { } split ? [split.ToReport()] : [];

    private static ReportTable Figures(IEnumerable<(string Label, string Text)> figures) =>
        new([], [.. figures.Select(figure => new ReportRow(figure.Label, figure.Text))]);

    private static IEnumerable<(string, string)> Cost(Filter filter, BoardProfile board) =>
        new LoadEstimate(filter, board) is var load && !filter.IsQuantized ? []
        : load.IsWide ? [("A sample on an ESP32", load.OwnProgramTimes)]
        : [($"Highest rate on {load.BoardName}", $"estimated {load.Rates}")];
}
