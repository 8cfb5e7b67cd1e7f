using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>A recording as a user names it, and what the user says about it.</summary>
/// <param name="Name">A file, "-", or a signal to generate.</param>
/// <param name="Settings">How to read it.</param>
internal sealed record Input(string Name, ReadSettings Settings)
{
    /// <summary>Files that the front end holds in memory, of which this is one.</summary>
    public IReadOnlyDictionary<string, byte[]>? HeldFiles { get; init; }

    public Input First(double seconds) => this with { Settings = Settings with { Seconds = seconds } };

    /// <summary>Reports the warnings that reading has added since the last call.</summary>
    public static void PassOnWarnings(Recording recording, Work work)
    {
        work.Warn(recording.Warnings);
        recording.Warnings.Clear();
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
                HeldFiles
            )
        );
}
