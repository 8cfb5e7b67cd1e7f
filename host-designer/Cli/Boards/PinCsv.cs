using System.CommandLine;
using System.Globalization;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Cli;

/// <summary>The table of ADC and DAC codes that `emulate` and `capture` write.</summary>
internal static class PinCsv
{
    public static Option<string> OutputFlag(string columns) =>
        new("--output", "-o")
        {
            HelpName = "OUT.csv",
            Description = $"Where the columns {columns} go; - is standard output",
        };

    public static string Row(double seconds, int adc, int dac) =>
        string.Create(CultureInfo.InvariantCulture, $"{seconds:F6},{adc},{dac}");

    public static void Write(string path, string columns, Terminal terminal, Action<TextWriter> fill)
    {
        if (path == RecordingFile.Pipe)
        {
            WriteTo(terminal.OpenOutput());
        }
        else
        {
            OutputFile.Write(path, WriteTo);
        }

        void WriteTo(Stream stream)
        {
            using var csv = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            csv.WriteLine(columns);
            fill(csv);
        }
    }

    /// <summary>Prints a result, but not into the table.</summary>
    public static void Summarize(string path, string summary, Terminal terminal) =>
        (path == RecordingFile.Pipe ? terminal.Error : terminal.Out).WriteLine(summary);
}
