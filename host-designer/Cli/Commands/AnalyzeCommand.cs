using System.CommandLine;
using NanoFilter.Cli.Printing;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Cli.Commands;

internal static class AnalyzeCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> filter = FilterSource.Argument();
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("analyze", "Show a filter's margins, delay, noise, headroom and cost.") { filter, json };
        command.SetAction(parsed =>
        {
            var analysis = new FilterAnalysis(FilterSource.Load(parsed.GetRequiredValue(filter), terminal, allowIdeal: true));
            if (parsed.GetValue(json))
            {
                terminal.Out.Write(JsonText.Of(AnalysisJson.Of(analysis)));
            }
            else
            {
                new AnalysisPrinter(analysis, terminal).Print();
            }

            foreach (string limit in analysis.ConverterLimits)
            {
                terminal.Warn(limit);
            }

            return analysis.Met ? ExitCode.Done : ExitCode.RequirementNotMet;
        });
        return command.WithExamples("analyze ecg.json", "analyze examples/ecg.toml --report ecg.html");
    }
}
