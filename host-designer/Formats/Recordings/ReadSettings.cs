using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>What a user can say about a recording. Whatever is left unset is worked out from the file.</summary>
internal sealed record ReadSettings
{
    public static readonly (string Name, RecordingFormat Value)[] Formats =
    [
        ("csv", RecordingFormat.Csv),
        ("wav", RecordingFormat.Wav),
        ("s16", RecordingFormat.S16),
    ];

    public static readonly (string Name, double TicksPerSecond)[] TimeUnits =
    [
        ("s", 1),
        ("ms", 1e3),
        ("us", 1e6),
        ("ns", 1e9),
        ("min", 1 / 60.0),
        ("h", 1 / 3600.0),
        ("day", 1 / 86400.0),
    ];

    public static readonly (string Name, char Value)[] DecimalMarks = [("point", '.'), ("comma", ',')];

    public RecordingFormat? Format { get; init; }

    /// <summary>Names, or numbers from 1.</summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>The values that become full scale.</summary>
    public Extremes? Range { get; init; }

    /// <summary>Overrules the recording's own rate and times.</summary>
    public double? RateHz { get; init; }

    /// <summary>The length of a generated signal, or how much of a file to take.</summary>
    public double? Seconds { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>How many of the time column's units make a second.</summary>
    public double? TicksPerSecond { get; init; }

    /// <summary>A name, a number from 1, or "none".</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The rate to which timed rows are brought.</summary>
    public double? ResampleHz { get; init; }

    public char? DecimalMark { get; init; }

    public int SkipLines { get; init; }

    public bool SkipBadRows { get; init; }

    /// <summary>Whose rows to read where those of several sensors take turns, or "all".</summary>
    public string? Sensor { get; init; }

    public bool SaysHowToReadText =>
        (TicksPerSecond, TimeColumn, DecimalMark, Sensor, SkipLines, SkipBadRows)
            is not (null, null, null, null, 0, false);

    /// <summary>Called periodically with the bytes done and the total, while text is checked.</summary>
    public Action<long, long>? Progress { get; init; }

    /// <summary>The most frames to take of a recording at this rate.</summary>
    public long FrameLimit(double? rateHz) =>
        Seconds is not { } seconds ? long.MaxValue
        : rateHz is { } hertz ? (long)Math.Max(1, Math.Round(seconds * hertz))
        : throw new InputException(
            $"{Control.Seconds} needs a rate, and the recording has none.",
            $"Give one with {Control.InputRate}."
        );
}
