using System.Globalization;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Plain columns of numbers.</summary>
internal sealed class TextRecording(IEnumerator<double[]> rows, RecordingSource source) : Recording
{
    public override RecordingFormat Format => RecordingFormat.Csv;

    public static Recording Open(RecordingSource source, ReadSettings settings)
    {
        Extremes[] extremes = [];
        long count = 0;
        foreach (double[] row in Rows(source, settings))
        {
            extremes = [.. row.Select((value, i) => (count == 0 ? Extremes.None : extremes[i]).With(value))];
            count++;
        }

        return new TextRecording(Rows(source, settings).GetEnumerator(), source)
        {
            Name = source.Name,
            Description = "text",
            Channels = [.. extremes.Select((span, i) => new Channel(Channel.DefaultName(i), "", span))],
            Rate = null,
            FrameCount = count,
        };
    }

    public override int Read(Span<double> frames, Span<double> timesS)
    {
        int count = 0;
        while (count * Channels.Count < frames.Length && rows.MoveNext())
        {
            rows.Current.CopyTo(frames[(count++ * Channels.Count)..]);
        }

        return count;
    }

    public override void Dispose()
    {
        source.Dispose();
        base.Dispose();
    }

    private static IEnumerable<double[]> Rows(RecordingSource source, ReadSettings settings)
    {
        using var reader = new StreamReader(source.Rewind(), leaveOpen: true);
        for (long number = 1; reader.ReadLine() is { } line; number++)
        {
            if (number > settings.SkipLines && line.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries) is [_, ..] cells)
            {
                yield return [.. cells.Select(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value
                    : throw new InputException($"\"{cell}\" is not a number.", "Mend the row.", new Location(source.Name, number)))];
            }
        }
    }
}
