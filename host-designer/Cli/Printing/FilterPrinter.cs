using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Cli;

/// <summary>Prints a filter a stage at a time, and then what it costs.</summary>
internal static class FilterPrinter
{
    private const int LabelWidth = 17;

    /// <summary>What was asked against what was achieved.</summary>
    public static void PrintDesign(FilterAnalysis analysis, BoardProfile board, Terminal terminal, bool explains)
    {
        var text = new AnalysisText(analysis);
        terminal.Out.WriteLine($"{analysis.Filter.Name}, {text.Rates}");
        foreach ((StageText stage, StageAnalysis facts) in text.Stages.Zip(analysis.Stages))
        {
            PrintStage(stage, stage.Checks, stage.Decimator, terminal);
            stage.Notes.ToList().ForEach(terminal.Out.WriteLine);
            if (explains)
            {
                Print(new Explanation(facts), terminal);
            }
        }

        if (analysis.Stages.Length > 1)
        {
            // One stage alone has had its say.
            PrintRuns(text, analysis.Runs.Where(run => run.Stages.Length > 1), AnalysisText.Gains, terminal);
        }

        PrintApart(text.Required, terminal);
        PrintCost(analysis.Filter, board, terminal);
    }

    public static void PrintAnalysis(FilterAnalysis analysis, BoardProfile board, Terminal terminal)
    {
        var text = new AnalysisText(analysis);
        terminal.Out.WriteLine($"{analysis.Filter.Name}, {text.Rates}: {text.Verdict}");
        foreach (StageText stage in text.Stages)
        {
            var notes = stage.Notes.Concat(stage.Warnings).Select(note => ("Note", note));
            PrintStage(stage, stage.Margins, [.. stage.Misses, .. stage.Shape, .. notes], terminal);
        }

        PrintRuns(text, analysis.Runs, text.Figures, terminal);
        PrintApart(text.Required, terminal);
        PrintCost(analysis.Filter, board, terminal);
    }

    private static void Print(Explanation explanation, Terminal terminal)
    {
        terminal.Out.WriteLine("\nStep by step");
        terminal.WriteLines(explanation.Steps, LabelWidth, "  ");
        explanation.Coefficients.ToList().ForEach(table => PrintApart(table, terminal));
    }

    private static void PrintApart(TextTable? table, Terminal terminal)
    {
        terminal.Out.Write(table is null ? "" : "\n");
        terminal.WriteTable(table);
    }

    private static void PrintStage(
        StageText stage,
        TextTable? table,
        IEnumerable<(string, string)> lines,
        Terminal terminal
    )
    {
        terminal.Out.WriteLine($"\n{stage.Heading}");
        terminal.WriteTable(stage.Split);
        if (stage.Split is not null && table is not null)
        {
            terminal.Out.WriteLine();
        }

        terminal.WriteTable(table);
        terminal.WriteLines(lines, LabelWidth, "  ");
    }

    private static void PrintRuns(
        AnalysisText text,
        IEnumerable<RunAnalysis> runs,
        Func<RunAnalysis, IEnumerable<(string, string)>> linesOf,
        Terminal terminal
    )
    {
        if (text.LeftOut is { } leftOut)
        {
            terminal.Out.WriteLine($"\n{leftOut}");
        }

        foreach (RunAnalysis run in runs)
        {
            terminal.Out.WriteLine($"\n{text.Heading(run)}");
            terminal.WriteLines(linesOf(run), LabelWidth, "  ");
        }
    }

    private static void PrintCost(Filter filter, BoardProfile board, Terminal terminal)
    {
        if (filter.IsQuantized)
        {
            var load = new LoadEstimate(filter, board);
            terminal.Out.WriteLine($"\n{load.Summary}");
            terminal.Warn(load.Warning);
        }
    }
}
