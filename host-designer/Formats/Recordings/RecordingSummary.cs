using System.Text;
using System.Text.Json;

namespace NanoFilter.Formats.Recordings;

/// <summary>What reading a recording to its end shows.</summary>
/// <param name="Recording">The recording, now used up.</param>
/// <param name="SampleCount">Samples in each channel.</param>
/// <param name="Channels">The chosen channels, with their numbers from 1 and their extremes.</param>
internal sealed record RecordingSummary(
    Recording Recording, long SampleCount, IReadOnlyList<(int Number, Channel Channel, Extremes Values)> Channels)
{
    private const int BlockFrames = 1024;

    public static RecordingSummary Of(Recording recording, ReadSettings settings)
    {
        int[] columns = Channel.Select(recording.Channels, settings.Channels, recording.Name);
        long limit = settings.FrameLimit(recording.Rate?.Hertz);
        (long count, Extremes[] extremes) =
            recording is TextRecording { FrameCount: { } known } && known <= limit
                ? (known, [.. recording.Channels.Select(channel => channel.Extremes!.Value)])
                : Measure(recording, limit);
        return new RecordingSummary(recording, count, [.. columns.Select(i => (i + 1, recording.Channels[i], extremes[i]))]);
    }

    public string ToJson()
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WritePropertyName("rate");
            if (Recording.Rate is { } rate)
            {
                json.WriteRawValue(Wording.Number(rate.Hertz, digits: 12));
            }
            else
            {
                json.WriteNullValue();
            }

            json.WriteString("rate_source", Recording.Rate?.Source);
            json.WriteString("stored_as", Recording.Description);
            WriteChannels(json);
            WriteList(json, "notes", Recording.Notes);
            WriteList(json, "warnings", Recording.Warnings);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static (long Count, Extremes[] Extremes) Measure(Recording recording, long limit)
    {
        int width = recording.Channels.Count;
        Extremes[] extremes = [.. recording.Channels.Select(_ => Extremes.None)];
        double[] frames = new double[BlockFrames * width], timesS = new double[BlockFrames];
        long total = 0;
        while (total < limit
            && recording.Read(frames.AsSpan(0, (int)Math.Min(BlockFrames, limit - total) * width), timesS) is > 0 and int count)
        {
            for (int channel = 0; channel < width; channel++)
            {
                for (int i = channel; i < count * width; i += width)
                {
                    extremes[channel] = extremes[channel].With(frames[i]);
                }
            }

            total += count;
        }

        return (total, extremes);
    }

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (string item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    private void WriteChannels(Utf8JsonWriter json)
    {
        json.WriteStartArray("channels");
        foreach ((_, Channel channel, Extremes values) in Channels)
        {
            json.WriteStartObject();
            json.WriteString("name", channel.Name);
            json.WriteString("unit", channel.Unit.Length > 0 ? channel.Unit : null);
            json.WriteNumber("samples", SampleCount);
            json.WriteNumber("min", values.Min);
            json.WriteNumber("max", values.Max);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
