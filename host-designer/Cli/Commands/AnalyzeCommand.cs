using System.CommandLine;
using NanoFilter.Cli.Printing;
using NanoFilter.Cli.Reports;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Cli;

internal static class AnalyzeCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> filter = FilterSource.Argument();
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("analyze", "Show a filter's margins, delay, noise, headroom and cost.")
        {
            filter,
            json,
        };
        var report = new ReportOption(command);
        command.SetAction(parsed =>
        {
            ReportFile? reportFile = report.Read(parsed, parsed.GetRequiredValue(filter));
            var analysis = new FilterAnalysis(
                FilterSource.Load(parsed.GetRequiredValue(filter), terminal, allowIdeal: true)
            );
            reportFile?.Write(FilterPage.Of(analysis, terminal));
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
