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
    public int AdcZero => Settings.AdcZero;

    public int HeapBytes => Settings.HeapBytes;

    /// <summary>Whether its image has the native engine, and the firmware can use that.</summary>
    public bool HasEngine { get; init; }

    /// <summary>Whether its filter has only linear stages at one rate.</summary>
    public bool HasPlainFilter { get; init; } = true;

    public int Decimation { get; init; } = 1;

    public int Channels => Settings.InputAdcChannels.Length;

    public double? OutputRateHz => RateHz / Decimation;

    /// <summary>The rate at which the board samples, which it does even without a filter.</summary>
    public double LoopRateHz => RateHz ?? BoardImage.OneHertz / Supervisor.IdlePeriod;

    /// <summary>Throws the reason if a failure keeps the filter from running.</summary>
    public BoardInfo RequireRunning() =>
        Health is { IsHalted: true, Failure: { } failure }
            ? throw failure.AsError(Settings)
            : this;
}

/// <summary>The sample loop's counters. Overruns and clips run from power-up or the last `flash`.</summary>
/// <param name="ClockMicros">The board's clock.</param>
/// <param name="Samples">Samples since the last pause.</param>
/// <param name="SpanMicros">The time from the first of them until the next is due.</param>
/// <param name="Overruns">Ticks dropped because the loop was a whole period late.</param>
/// <param name="InputClips">Samples at a rail of the ADC or of Q15.</param>
/// <param name="OutputClips">Samples at a rail of the DAC.</param>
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
