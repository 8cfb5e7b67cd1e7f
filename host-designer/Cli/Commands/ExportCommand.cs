using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Exports;
using NanoFilter.Formats.Files;

namespace NanoFilter.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> source = FilterSource.Argument();
        var to = new Option<string>("--to")
        {
            Description = string.Join('\n', ExportTarget.All.Select(target => $"{target.Name}: {target.Summary}")),
            HelpName = "TARGET",
            Required = true,
        };
        var output = new Option<string>("--output", "-o")
        {
            Description = "The folder for the files.",
            HelpName = "DIR",
            Required = true,
        };
        var format = new Option<string>("--format")
        {
            Description = "For cmsis and esp-dsp: the only sample format to try. By default, the cheapest that works.",
            HelpName = "q15|q31|f32",
        };
        var command = new Command("export", "Write a filter as code or data for another toolchain.")
        {
            source,
            to,
            output,
            format,
        };
        command.SetAction(parsed =>
        {
            var target = ExportTarget.Named(parsed.GetRequiredValue(to));
            if (parsed.GetValue(format) is not null && !target.TakesFormat)
            {
                throw new InputException($"The target {target.Name} has no choice of format.", "Leave out --format.");
            }

            string path = parsed.GetRequiredValue(source),
                folder = parsed.GetRequiredValue(output);
            Filter filter = FilterSource.Load(path, terminal, target.TakesIdeal);
            Write(
                target.Create(new ExportRequest(filter, folder, parsed.GetValue(format), terminal)),
                folder,
                path,
                terminal
            );
        });
        return command.WithExamples(
            "export examples/ecg.toml --to c -o generated",
            "export examples/ecg.toml --to cmsis --format q31 -o generated"
        );
    }

    private static void Write(Export export, string folder, string sourcePath, Terminal terminal)
    {
        List<string> paths = [.. export.Files.Select(file => Path.Combine(folder, file.Name))];
        paths.ForEach(path => OutputFile.RequireDistinct(path, sourcePath));
        export.WriteTo(folder);
        export.Warnings.ToList().ForEach(terminal.Warn);
        foreach (string line in export.Notes.Concat(paths.Select(path => $"Wrote {path}")))
        {
            terminal.Out.WriteLine(line);
        }
    }
}
