using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Cli;

internal static class DesignCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The filter file to write, or - for standard output. Without it, the result is only printed.",
            HelpName = "FILTER.json",
        };
        var ideal = new Option<bool>("--ideal") { Description = "Stop before quantizing." };
        var json = new Option<bool>("--json") { Description = "Print the result as JSON, as analyze does." };
        var explain = new Option<bool>("--explain") { Description = "Print the steps, with their numbers." };
        var command = new Command("design", "Find the smallest filter whose integers meet a spec.")
        {
            output,
            ideal,
            json,
            explain,
        };
        var spec = new SpecOptions(command);
        var report = new ReportOption(command);
        command.SetAction(parsed =>
        {
            string? outputPath = parsed.GetValue(output);
            if (parsed.GetValue(json) && (parsed.GetValue(explain) || outputPath == "-"))
            {
                throw new InputException(
                    $"--json and {(outputPath == "-" ? "-o -" : "--explain")} both need standard output.",
                    "Give one of them."
                );
            }

            OutputFile.RequireDistinct(outputPath ?? "", spec.Path(parsed));
            RequireNotHandWritten(outputPath ?? "");
            ReportFile? reportFile = report.Read(parsed, spec.Path(parsed), outputPath);
            SpecFile file = spec.Read(parsed, terminal.Work);
            var analysis = new FilterAnalysis(Design(file, parsed.GetValue(ideal), parsed.GetValue(json), terminal));
            OutputFile.RequireDistinct(outputPath ?? "");
            var board = BoardProfile.Of(terminal.Work);
            reportFile?.Write(FilterPage.Of(analysis, board));
            if (outputPath is not null)
            {
                byte[] bytes = Encoding.UTF8.GetBytes(FilterFileWriter.ToText(analysis.Filter));
                Running.Write(outputPath, terminal.Work, (stream, _) => stream.Write(bytes));
            }

            if (parsed.GetValue(json))
            {
                terminal.Out.Write(JsonText.Of(AnalysisJson.Of(analysis, board)));
            }
            else
            {
                Terminal beside = terminal with { Out = terminal.Beside(outputPath ?? "") };
                FilterPrinter.PrintDesign(analysis, board, beside, parsed.GetValue(explain));
            }
        });
        return command.WithExamples(
            Types,
            "design examples/ecg.toml -o ecg.json",
            "design examples/sensor.toml --set attenuation_db=50 --explain"
        );
    }

    /// <summary>A script that sweeps a key gets JSON for a spec out of reach too.</summary>
    private static Filter Design(SpecFile file, bool ideal, bool asJson, Terminal terminal)
    {
        try
        {
            return Designing.Design(file, terminal.Work, ideal);
        }
        catch (RequirementException error) when (asJson)
        {
            terminal.Out.Write(JsonText.Of(new JsonObject { ["met"] = false, ["failure"] = error.Message }));
            throw;
        }
    }

    /// <summary>A shell's completion offers a spec as readily as the filter file beside it.</summary>
    private static void RequireNotHandWritten(string outputPath)
    {
        if (
            Path.GetExtension(outputPath).ToLowerInvariant() is ".toml" or ".config"
            && OutputFile.HasContent(outputPath)
            && !File.ReadAllText(outputPath).TrimStart().StartsWith('{')
        )
        {
            throw new InputException(
                "The filter file would replace a spec or a board's settings.",
                "Give it a name that ends in .json.",
                new Location(outputPath)
            );
        }
    }

    private static string[] Types() =>
        [
            "A spec has a rate, and for each stage a type with its keys:",
            .. from type in StageTypes.All
            let keys = string.Join(", ", type.Keys.Select(use => use.Key).Distinct())
            select $"  {type.Name,-20}{type.Summary}\n  {"",-20}{keys}",
            "",
        ];
}
