using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Cli;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = new Argument<string>("INPUT") { Description = RecordingOptions.InputHelp };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var spectrum = new Option<bool>("--spectrum") { Description = "Also list the tones and the noise floor." };
        var command = new Command(
            "inspect",
            "Show how a recording is read: its rate, its channels and what was skipped."
        )
        {
            input,
            json,
            spectrum,
        };
        var options = new RecordingOptions(command);
        var report = new ReportOption(command);
        command.SetAction(parsed =>
        {
            Input recording = options.Read(parsed, parsed.GetRequiredValue(input));
            ReportFile? reportFile = report.Read(parsed, recording.Name);
            RecordingStudy? study =
                parsed.GetValue(spectrum) || reportFile is not null ? new(recording, terminal.Work) : null;
            RecordingSummary summary = study?.Summary ?? recording.Inspect(terminal.Work);
            terminal.Work.Warn(summary.Recording.RateError is { } error ? [error.Message] : []);
            reportFile?.Write(study!.ToPage());
            if (parsed.GetValue(json))
            {
                terminal.Out.Write(JsonText.Of(study?.ToJson() ?? summary.ToJson()));
                return;
            }

            Print(summary, terminal);
            if (study is not null)
            {
                terminal.Out.WriteLine($"\n{study.Finding}");
                terminal.WriteTable(study.Tones);
            }
        });
        return command.WithExamples(
            "inspect scope.csv --spectrum --report scope.html",
            "inspect logger.csv --time-unit ms --json"
        );
    }

    private static void Print(RecordingSummary summary, Terminal terminal)
    {
        Recording recording = summary.Recording;
        string samples = Wording.Count(summary.SampleCount, "sample");
        terminal.Out.WriteLine($"{recording.Name}: {recording.Description}");
        terminal.Out.WriteLine(
            recording.Rate is { } rate
                ? $"{samples} in {Wording.Number(summary.SampleCount / rate.Hertz)} s. The rate is "
                    + $"{Wording.Number(rate.Hertz)} Hz, from {rate.Source}."
            : recording.RateError is not null ? $"{samples}. The rate is unknown."
            : $"{samples}. The recording gives no rate, so it takes the filter's."
        );
        recording.Notes.ForEach(terminal.Out.WriteLine);
        terminal.Out.WriteLine();
        IEnumerable<string[]> rows = summary.Channels.Select(entry =>
            new[]
            {
                $"{entry.Number}",
                entry.Channel.Name,
                entry.Channel.Unit,
                Wording.Number(entry.Values.Min, digits: 9),
                Wording.Number(entry.Values.Max, digits: 9),
            }
        );
        terminal.WriteTable(new TextTable(["Channel", "Name", "Unit", "Lowest", "Highest"], [.. rows]));
    }
}
