using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Formats.Recordings;

/// <summary>What reading a recording to its end shows.</summary>
/// <param name="Recording">The recording, now used up.</param>
/// <param name="SampleCount">Samples in each channel.</param>
/// <param name="Channels">The chosen channels, with their numbers from 1 and their extremes.</param>
internal sealed record RecordingSummary(
    Recording Recording,
    long SampleCount,
    IReadOnlyList<(int Number, Channel Channel, Extremes Values)> Channels
)
{
    private const int BlockFrames = 1024;

    /// <summary>Reads a recording, passing each value of its first chosen channel to a callback.</summary>
    public static RecordingSummary Of(
        Recording recording,
        ReadSettings settings,
        Action<double>? onValue = null,
        CancellationToken cancel = default
    )
    {
        int[] columns = recording.Select(settings.Channels);
        long limit = settings.FrameLimit(settings.Seconds is null ? null : recording.KnownRateHz());
        (long count, Extremes[] extremes) =
            onValue is null
            && recording is TextRecording or StoredRecording
            && recording.FrameCount is { } known
            && known <= limit
                ? (known, [.. recording.Channels.Select(channel => channel.Extremes!.Value)])
                : Measure(recording, limit, Keep, cancel);
        return new RecordingSummary(
            recording,
            count,
            [.. columns.Select(i => (recording.Channels[i].Number ?? i + 1, recording.Channels[i], extremes[i]))]
        );

        void Keep(double[] frames, int count)
        {
            for (int i = 0; i < count && onValue is not null; i++)
            {
                onValue(frames[i * recording.Channels.Count + columns[0]]);
            }
        }
    }

    public JsonObject ToJson() =>
            new()
            {
                // Twelve digits hide the rounding of a time column's last place.
                ["rate"] = Recording.Rate is { } rate ? JsonNode.Parse(Wording.Number(rate.Hertz, digits: 12)) : null,
                ["rate_source"] = Recording.Rate?.Source,
                ["pauses"] = Recording.Gaps.Count(gap => gap.IsPause),
                ["stored_as"] = Recording.Description,
                ["channels"] = JsonText.Array(Channels, entry => new JsonObject
                {
                    ["name"] = entry.Channel.Name,
                    ["unit"] = entry.Channel.Unit.Length > 0 ? entry.Channel.Unit : null,
                    ["samples"] = SampleCount,
                    ["missing"] = entry.Channel.MissingCount,
                    ["min"] = entry.Values.Min,
                    ["max"] = entry.Values.Max,
                }),
                ["notes"] = JsonText.Array(Recording.Notes, note => note),
                ["warnings"] = JsonText.Array(Recording.Warnings, warning => warning),
            };

    private static (long Count, Extremes[] Extremes) Measure(
        Recording recording,
        long limit,
        Action<double[], int> keep,
        CancellationToken cancel
    )
    {
        int width = recording.Channels.Count;
        Extremes[] extremes = [.. recording.Channels.Select(_ => Extremes.None)];
        double[] frames = new double[BlockFrames * width],
            timesS = new double[BlockFrames];
        long total = 0;
        while (
            total < limit
            && recording.Read(frames.AsSpan(0, (int)Math.Min(BlockFrames, limit - total) * width), timesS)
                is > 0
                    and int count
        )
        {
            for (int channel = 0; channel < width; channel++)
            {
                for (int i = channel; i < count * width; i += width)
                {
                    extremes[channel] = extremes[channel].With(frames[i]);
                }
            }

            keep(frames, count);
            total += count;
            cancel.ThrowIfCancellationRequested();
        }

        return (total, extremes);
    }
}
