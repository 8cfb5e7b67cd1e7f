using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Exports;
using NanoFilter.Formats.Files;

namespace NanoFilter.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> source = Flags.Filter();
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
        Option<string> className = Flags.Text("--class", "NAME", "For the targets in C#: the class, and its file.");
        Option<string> space = Flags.Text("--namespace", "NAME", "For the targets in C#: the class's namespace.");
        var command = new Command("export", "Write a filter as code or data for another toolchain.")
        {
            source,
            to,
            output,
            format,
            className,
            space,
        };
        command.SetAction(parsed =>
        {
            var options = new ExportOptions
            {
                Format = parsed.GetValue(format),
                ClassName = parsed.GetValue(className),
                Namespace = parsed.GetValue(space),
            };
            var target = ExportTarget.Named(parsed.GetRequiredValue(to), options);
            (string path, string folder) = (parsed.GetRequiredValue(source), parsed.GetRequiredValue(output));
            Filter filter = Designing.Load(path, terminal.Work, target.TakesIdeal);
            Export export = target.Create(new ExportRequest(filter, options, terminal.Work));
            List<string> paths = [.. export.Files.Select(file => Path.Combine(folder, file.Name))];
            paths.ForEach(written => OutputFile.RequireDistinct(written, path));
            export.WriteTo(folder);
            terminal.Warn(export.Warnings);
            export.Notes.Concat(paths.Select(written => $"Wrote {written}")).ToList().ForEach(terminal.Out.WriteLine);
        });
        return command.WithExamples(
            "export examples/ecg.toml --to c -o generated",
            "export examples/ecg.toml --to csharp --class EcgFilter --namespace MyDevice -o generated",
            "export examples/ecg.toml --to cmsis --format q31 -o generated"
        );
    }
}
