using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What a board is and what it holds. The name and the rate are null without a filter.</summary>
internal sealed record BoardInfo(
    string FirmwareVersion,
    bool HasSettingsFile,
    Settings Settings,
    BoardHealth Health,
    KernelKind Kernel,
    int KernelChecksum,
    int Slot,
    string? Name,
    double? RateHz
)
{
    public Chip Chip => Settings.Chip;

    public int AdcZero => Settings.AdcZero;

    public int HeapBytes => Settings.HeapBytes;

    /// <summary>Whether its image has the native engine, and the firmware can use that.</summary>
    public bool HasEngine { get; init; }

    public int Decimation { get; init; } = 1;

    /// <summary>Whether the filter is only in RAM, so that a power cut brings back the one in the slot.</summary>
    public bool IsTrial { get; init; }

    /// <summary>The user's own sensor, if the board runs an app. Null if it samples its ADC.</summary>
    public SensorInfo? Sensor { get; init; }

    public int Channels => Sensor?.Channels ?? Settings.InputAdcChannels.Length;

    public int SampleBits => Sensor?.SampleBits ?? AdcSource.Bits;

    /// <summary>What the board drives itself. An app's own sink is not among these.</summary>
    public OutputKind Output => Sensor is { HasOwnSink: true } ? OutputKind.None : Settings.Output;

    public double? OutputRateHz => RateHz / Decimation;

    /// <summary>The rate at which the board samples, which it does even without a filter.</summary>
    public double LoopRateHz => RateHz ?? Sensor?.RateHz ?? BoardImage.OneHertz / Controller.IdlePeriod;

    /// <summary>A stream of all its channels.</summary>
    public StreamForm StreamForm(bool hasInputs = false) => new(Channels, Decimation, SampleBits, hasInputs);

    /// <summary>The sample that the filter gets for one of a stream's raw codes.</summary>
    public int ToSample(int code) =>
        Sensor is null
            ? short.CreateSaturating((code - AdcZero) << AdcSource.CodeShift)
            : Math.Clamp(code, -1 << (SampleBits - 1), ~(-1 << (SampleBits - 1)));

    /// <summary>Throws the reason if a failure keeps the filter from running.</summary>
    public BoardInfo RequireRunning() =>
        Health is { IsHalted: true, Failure: { } failure }
            ? throw failure.AsError(Settings)
            : this;
}

/// <summary>What an app says of its sensor. The rate is that of the sensor's own clock, if it has one.</summary>
internal sealed record SensorInfo(int Channels, int SampleBits, double? RateHz = null, bool HasOwnSink = false)
{
    public override string ToString() =>
        $"{Wording.Count(Channels, "channel")} of {SampleBits} bits, paced by "
        + (RateHz is { } hz ? $"its own clock at {Wording.Number(hz, 9)} Hz" : "the board");
}

/// <summary>The sample loop's counters. Overruns and clips run from power-up or the last `flash`.</summary>
/// <param name="ClockMicros">The board's clock.</param>
/// <param name="Samples">Samples since the last pause.</param>
/// <param name="SpanMicros">The time from the first of them until the next is due.</param>
/// <param name="Overruns">Ticks dropped because the loop was a whole period late.</param>
/// <param name="InputClips">Inputs at a rail of the converter or of the samples.</param>
/// <param name="OutputClips">Outputs at a rail.</param>
/// <param name="WorstLateMicros">The latest that a sample has been since the last pause.</param>
/// <param name="Pauses">Times that the loop stopped for a store, a benchmark or a test.</param>
/// <param name="IsPaused">Whether it is stopped now.</param>
internal sealed record BoardCounters(
    long ClockMicros,
    long Samples,
    long SpanMicros,
    long Overruns,
    long InputClips,
    long OutputClips,
    long WorstLateMicros,
    int Pauses,
    bool IsPaused
)
{
    /// <summary>By the board's own clock; null in a pause.</summary>
    public double? MeasuredRateHz => IsPaused || SpanMicros <= 0 ? null : 1e6 * Samples / SpanMicros;
}
