using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>An open recording: what is known of it, and its samples, which are read once from the start.</summary>
internal abstract class Recording : IDisposable
{
    public const int MaxChannels = 1024;

    /// <summary>The path, or whatever else the user called it.</summary>
    public required string Name { get; init; }

    /// <summary>How it is stored, in words.</summary>
    public required string Description { get; init; }

    public required IReadOnlyList<Channel> Channels { get; set; }

    /// <summary>Null where the recording does not say.</summary>
    public required SampleRate? Rate { get; set; }

    /// <summary>Why the rate is ambiguous, if it is. Thrown by whatever needs the rate.</summary>
    public InputException? RateError { get; init; }

    /// <summary>Where the clock went on without samples, in order.</summary>
    public IReadOnlyList<Gap> Gaps { get; init; } = [];

    /// <summary>Samples in each channel; null for a pipe that has not ended.</summary>
    public long? FrameCount { get; init; }

    /// <summary>The form in which a filtered copy is written, where nothing else decides it.</summary>
    public abstract RecordingFormat Format { get; }

    /// <summary>What was skipped or assumed, which inspect prints.</summary>
    public List<string> Notes { get; init; } = [];

    /// <summary>What every user should be told. Reading may add to it.</summary>
    public List<string> Warnings { get; init; } = [];

    /// <summary>Whether <see cref="Read"/> gives each frame's time.</summary>
    public virtual bool HasTimes => false;

    /// <summary>Whether it is a table, to which the settings about rows and times apply.</summary>
    public bool HasRows { get; init; }

    /// <summary>The indexes of the channels that were asked for when it was opened; all, if none was.</summary>
    public virtual int[] Select(IReadOnlyList<string> wanted) => Channel.Select(Channels, wanted, Name);

    /// <summary>Gives the channels a board's names, if they have none of their own and are as many.</summary>
    public void NameChannels(Func<string[]> boardNames)
    {
        if (
            Channels.Index().All(entry => entry.Item.Name == Channel.DefaultName(entry.Index))
            && boardNames() is var names
            && names.Length == Channels.Count
        )
        {
            Channels = [.. Channels.Zip(names, (channel, name) => channel with { Name = name })];
        }
    }

    /// <summary>The rate, or null if it states none. An ambiguous rate is an error.</summary>
    public double? KnownRateHz() => RateError is { } error ? throw error : Rate?.Hertz;

    /// <summary>Refuses a rate that is ambiguous, or too far from the filter's.</summary>
    public void RequireRate(double filterRateHz)
    {
        if (KnownRateHz() is { } hertz && !SampleRate.Agree(hertz, filterRateHz))
        {
            string theirs = Wording.Number(hertz),
                ours = Wording.Number(filterRateHz);
            throw new InputException(
                $"The recording's rate is {theirs} Hz (from {Rate!.Source}), but the filter's is {ours} Hz.",
                $"Design the filter with rate = {theirs}, or resample the recording, "
                    + $"or pass {Control.InputRate} {ours} to take its samples as they are.",
                new Location(Name)
            );
        }
    }

    /// <summary>Fills whole frames, a value for each channel, and returns how many; 0 at the end.</summary>
    /// <param name="frames">Values in the file's units. For audio, full scale is 1. NaN is missing.</param>
    /// <param name="timesS">A time for each frame, set only if <see cref="HasTimes"/>.</param>
    public abstract int Read(Span<double> frames, Span<double> timesS);

    public virtual void Dispose() { }
}
