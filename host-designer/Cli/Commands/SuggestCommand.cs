using System.CommandLine;
using System.Text;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Cli;

internal static class SuggestCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = new Argument<string>("INPUT") { Description = RecordingOptions.InputHelp };
        var output = new Option<string>("--output", "-o")
        {
            Description = "The spec to write [default: standard output]",
            HelpName = "SPEC.toml",
        };
        var force = new Option<bool>("--force") { Description = "Replace a spec that you have written or changed." };
        Option<string> keep = Flags.Text(
            "--keep",
            "LOW:HIGH",
            "The signal's band, in Hz. Nothing in it is touched, and what lies outside is taken out."
        );
        var command = new Command("suggest", "Write a spec that takes hum, spikes and noise out of a recording.")
        {
            input,
            output,
            keep,
            force,
        };
        var options = new RecordingOptions(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(output) ?? "-";
            KeptBand? band = parsed.GetValue(keep) is { } text ? KeptBand.Parse(text) : null;
            Input recording = options.Read(parsed, parsed.GetRequiredValue(input));
            OutputFile.RequireDistinct(path, recording.Name);
            var suggestion = new Suggestion(new RecordingStudy(recording, terminal.Work), terminal.Work, band);
            if (!parsed.GetValue(force) && OutputFile.HasContent(path) && File.ReadAllText(path) != suggestion.Text)
            {
                throw new InputException(
                    "This file holds something else, which would be lost.",
                    "Give another name, or --force.",
                    new Location(path)
                );
            }

            Running.Write(path, terminal.Work, (stream, _) => stream.Write(Encoding.UTF8.GetBytes(suggestion.Text)));
            if (path != "-")
            {
                suggestion.Reasons.Append($"Wrote {path}").ToList().ForEach(terminal.Out.WriteLine);
            }
        });
        return command.WithExamples(
            "suggest recording.csv -o filter.toml",
            "suggest ecg.csv --keep 0.5:40",
            "suggest scope.csv --channel CH2"
        );
    }
}
