using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>A recording as a user names it, and what the user says about it.</summary>
/// <param name="Name">A file, "-", or a signal to generate.</param>
/// <param name="Settings">How to read it.</param>
internal sealed record Input(string Name, ReadSettings Settings)
{
    /// <summary>The bytes of a file that the front end holds in memory.</summary>
    public byte[]? Content { get; init; }

    /// <summary>Call once an input has been read: gives the warnings that reading led to.</summary>
    public static void Finish(SampleReader input, Work work)
    {
        TakeWarnings(input.Recording, work);
        if (input.LostBits is { } lostBits)
        {
            work.Warn(lostBits);
        }

        if (input.ClippedSamples > 0)
        {
            work.Warn(
                $"{Wording.Count(input.ClippedSamples, "input sample")} lay outside {input.Mappings[0]} "
                    + $"and clipped. Give a wider {Control.Range}."
            );
        }
    }

    /// <summary>Reads the recording to its end, to see what it holds.</summary>
    public RecordingSummary Inspect(Work work, Action<double>? onValue = null)
    {
        using Recording recording = Open(null, work);
        RecordingSummary summary = RecordingSummary.Of(recording, Settings, onValue, work.Cancellation);
        work.Warn(recording.Warnings);
        return summary;
    }

    public Recording Open(double? filterRateHz, Work work) =>
        work.Track(report =>
            RecordingFile.Open(
                Name,
                Settings with { Progress = (done, total) => report(new Progress("reading", done, total)) },
                filterRateHz,
                work.OpenInput,
                Content
            )
        );

    /// <summary>The chosen channels as a filter's samples, or else all of them.</summary>
    public SampleReader OpenFor(Filter filter, Work work)
    {
        Recording recording = Open(filter.RateHz, work);
        try
        {
            TakeWarnings(recording, work);
            int[] columns = recording.Select(Settings.Channels);
            bool keepsZero = !filter.IsLinear;
            var reader = new SampleReader(recording, columns, Settings, filter.RateHz, filter.SampleBits, keepsZero);
            if (keepsZero && Settings.Range is { } range && SampleMapping.OfRange(range).Offset != 0)
            {
                work.Warn(
                    $"A filter with a non-linear stage must see the true zero, so {Control.Range} is widened to "
                        + $"{reader.Mappings[0]}. To take off an offset, start the filter with a highpass."
                );
            }

            return reader;
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    }

    private static void TakeWarnings(Recording recording, Work work)
    {
        work.Warn(recording.Warnings);
        recording.Warnings.Clear();
    }
}
