using System.CommandLine;
using System.Text.Json.Nodes;
using NanoFilter.Cli.Printing;
using NanoFilter.Cli.Reports;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Cli;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var specPath = new Argument<string>("SPEC") { Description = "The spec, in TOML." };
        var ideal = new Option<bool>("--ideal") { Description = "Compare the floating-point designs." };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("compare", "Design a spec by every method that applies, side by side.")
        {
            specPath,
            ideal,
            json,
        };
        var report = new ReportOption(command);
        command.SetAction(parsed =>
        {
            ReportFile? reportFile = report.Read(parsed, parsed.GetRequiredValue(specPath));
            FilterSpec spec = SpecFile.Read(parsed.GetRequiredValue(specPath)).Spec;
            Comparison[][] stages = FilterSource.Searching<Comparison[][]>(
                spec,
                terminal,
                parsed.GetValue(ideal),
                options => [.. spec.Stages.Select(stage => Comparison.Of(stage, spec.RateHz, options).ToArray())]
            );
            reportFile?.Write(ComparisonPage.Of(spec, stages));
            if (parsed.GetValue(json))
            {
                terminal.Out.Write(
                    JsonText.Of(
                        new JsonObject
                        {
                            ["name"] = spec.Name,
                            ["rate"] = spec.RateHz,
                            ["stages"] = JsonText.Array(stages, stage =>
                                JsonText.Array(stage, one => AnalysisJson.Of(one, spec.RateHz))
                            ),
                        }
                    )
                );
            }
            else
            {
                Print(spec, stages, terminal);
            }

            return stages.All(stage => stage.Any(one => one.Result is not null))
                ? ExitCode.Done
                : ExitCode.RequirementNotMet;
        });
        return command.WithExamples("compare examples/telephone.toml");
    }

    private static void Print(FilterSpec spec, Comparison[][] stages, Terminal terminal)
    {
        terminal.Out.WriteLine($"{spec.Name}, {spec.RateHz} Hz");
        foreach ((int index, Comparison[] comparisons) in stages.Index())
        {
            terminal.Out.WriteLine($"\nStage {index + 1}: {Names.Of(spec.Stages[index].Type)}");
            ComparisonPrinter.Print(comparisons, spec.RateHz, terminal);
        }
    }
}
