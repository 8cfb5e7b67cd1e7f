using System.Globalization;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>The tables of a board's codes that `emulate` and `capture` write.</summary>
internal static class PinCsv
{
    public static string Row(double seconds, int adc, string output) =>
        string.Create(CultureInfo.InvariantCulture, $"{seconds:F6},{adc},{output}");

    /// <summary>Says what the ADC's codes stand for, if the filter has a range.</summary>
    public static void TellScale(Filter? filter, int adcZero, Work work)
    {
        if (filter is { Range: not null, InputMapping: var scale })
        {
            work.Tell(
                NoticeKind.Hint,
                $"The table holds codes. An adc of {adcZero} stands for {scale.Text(scale.Offset, digits: 9)}, and "
                    + $"each step for {scale.Text(scale.Step * (1 << AdcSource.CodeShift), digits: 6)}."
            );
        }
    }

    /// <summary>Writes a table. If samples were missed it keeps the rows, spares an earlier file, and throws.</summary>
    /// <param name="path">The output.</param>
    /// <param name="columns">The header.</param>
    /// <param name="work">The job's surroundings.</param>
    /// <param name="fill">Writes the rows, and returns how many samples have none.</param>
    public static void Write(string path, string columns, Work work, Func<TextWriter, Action<Progress>, long> fill)
    {
        long missed = 0;
        bool isTaken = path != RecordingFile.Pipe && OutputFile.HasContent(path);
        Running.Write(path, work, (stream, report) =>
        {
            using (var csv = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" })
            {
                csv.WriteLine(columns);
                missed = fill(csv, report);
            }

            if (missed > 0 && isTaken)
            {
                string beside = LiveTable.UnusedNameBeside(path);
                stream.Position = 0;
                OutputFile.Write(beside, stream.CopyTo);
                throw Missed(beside);
            }
        });
        if (missed > 0)
        {
            throw Missed(path == RecordingFile.Pipe ? "The output" : path);
        }

        RequirementException Missed(string keeper) =>
            new(
                $"The board did not keep up, and missed {Wording.Count(missed, "input sample")}.",
                $"{keeper} keeps the rest."
            );
    }
}
