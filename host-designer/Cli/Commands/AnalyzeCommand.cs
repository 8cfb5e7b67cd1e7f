using System.CommandLine;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Cli;

internal static class AnalyzeCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> filter = Flags.Filter();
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
            FilterAnalysis analysis = Designing.Analyze(parsed.GetRequiredValue(filter), terminal.Work);
            var board = BoardProfile.Of(terminal.Work);
            reportFile?.Write(FilterPage.Of(analysis, board));
            if (parsed.GetValue(json))
            {
                terminal.Out.Write(JsonText.Of(AnalysisJson.Of(analysis, board)));
            }
            else
            {
                FilterPrinter.PrintAnalysis(analysis, board, terminal);
            }

            terminal.Warn(board.IsMeant ? analysis.ConverterLimits : []);
            return analysis.Met ? ExitCode.Done : ExitCode.RequirementNotMet;
        });
        return command.WithExamples("analyze ecg.json", "analyze examples/ecg.toml --report ecg.html");
    }
}
