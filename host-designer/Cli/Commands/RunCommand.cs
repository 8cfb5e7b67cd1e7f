using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Cli;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> filterPath = Flags.Filter();
        var inputPath = new Argument<string>("INPUT") { Description = RecordingOptions.InputHelp };
        var outputPath = new Option<string>("--output", "-o")
        {
            HelpName = "OUTPUT",
            Description = "A .csv, .wav or .s16 file, or - for standard output.",
            Required = true,
        };
        Option<string> outputFormat = Flags.Text(
            "--output-format",
            "csv|wav|s16",
            "For a pipe or an odd file name."
        );
        Option<string> start = Flags.Text(
            "--start",
            "rest|steady",
            "From silence, or as if the first sample had always been there. [default: rest]"
        );
        var align = new Option<bool>("--align") { Description = "Take out the delay of a linear-phase filter." };
        var zeroPhase = new Option<bool>("--zero-phase")
        {
            Description = "Filter forwards and backwards, as filtfilt does: no delay, and the gain squared.",
        };
        Option<string> decibels = Flags.Decibels();
        var command = new Command("run", "Filter a recording, with the firmware's bits where its scale is known.")
        {
            filterPath,
            inputPath,
            outputPath,
            outputFormat,
            start,
            align,
            zeroPhase,
            decibels,
        };
        var options = new RecordingOptions(command);
        var report = new ReportOption(command);
        command.SetAction(parsed =>
        {
            string output = parsed.GetRequiredValue(outputPath);
            RecordingFormat? format = RecordingOptions.Format(parsed, outputFormat) ?? FormatOf(output);
            bool? steady = RecordingOptions.Choice(parsed, start, ("rest", false), ("steady", true));
            var mode = new RunMode(steady == true, parsed.GetValue(align), parsed.GetValue(zeroPhase))
            {
                Decibels = Flags.Decibels(parsed, decibels),
            };
            if (mode.IsZeroPhase && steady == false)
            {
                throw new InputException("--zero-phase starts steady at both ends.", "Leave out --start rest.");
            }

            OutputFile.RequireDistinct(output, parsed.GetRequiredValue(filterPath), parsed.GetRequiredValue(inputPath));
            ReportFile? reportFile = report.Read(
                parsed,
                output,
                parsed.GetValue(filterPath),
                parsed.GetValue(inputPath)
            );
            Filter filter = Designing.Load(parsed.GetRequiredValue(filterPath), terminal.Work, out bool isSpec);
            Input input = options.Read(parsed, parsed.GetRequiredValue(inputPath));
            bool isTraced = reportFile is not null;
            RunResult result = Running.Run(filter, input, output, format, isTraced, terminal.Work, mode, isSpec);
            Summarize(result, output, terminal.Beside(output));
            reportFile?.Write(result.Page!);
            return ExitCode.Done;
        });
        return command.WithExamples(
            "run ecg.json recording.csv -o filtered.csv",
            "run ecg.toml ecg+tone:60,0.2 --seconds 5 -o filtered.csv",
            "run ecg.json night.edf --channel ECG --zero-phase -o filtered.csv",
            "run hum.json stereo.wav --channel 2 -o right.wav"
        );
    }

    private static RecordingFormat? FormatOf(string output) =>
        RecordingFile.FormatOfName(output)
        ?? (
            Path.HasExtension(output)
                ? throw new InputException(
                    $"The output \"{output}\" is of no known kind.",
                    "End its name in .csv, .wav or .s16, or pass --output-format."
                )
                : null
        );

    private static void Summarize(RunResult result, string output, TextWriter writer)
    {
        writer.WriteLine(
            $"Wrote {(output == RecordingFile.Pipe ? "standard output" : output)}: "
                + $"{Wording.Count(result.Channels.Count, "channel")} of {Wording.Count(result.Samples, "sample")} "
                + $"at {Wording.Number(result.RateHz)} Hz, {result.ClippedSamples} clipped."
        );
        writer.WriteLine(Running.ArithmeticText(result.Mapping));
        result.Events.ToList().ForEach(writer.WriteLine);
    }
}
