using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>
/// How many rows a second a stream can have: what the wire carries, and the board finds time to send.
/// </summary>
/// <param name="Channels">Those in a row.</param>
/// <param name="Baud">The link's speed.</param>
internal sealed record StreamBudget(int Channels, int Baud)
{
    /// <summary>A frame is made in four steps, begun, encoded a word at a time, and written.</summary>
    private const int StepsPerFrame = 5 + Frame.MaxPayloadWords + 2 + 1;

    /// <summary>An FTDI adapter holds the end of a frame for 16 ms, and the host then has to ask again.</summary>
    private const double TurnaroundSeconds = 0.02;

    /// <summary>The steps of the link for which the sample loop has time.</summary>
    public double StepsPerSecond { get; init; } = double.PositiveInfinity;

    /// <summary>The 16-bit values in a row.</summary>
    public int RowValues { get; init; } = Channels;

    /// <summary>What the board keeps for a host that has fallen behind.</summary>
    public int KeptValues { get; init; } = StreamRing.RingValues;

    public WireLimit WireLimit =>
        new(RowsPerFrame, StreamReply.Values + RowsPerFrame * RowValues / 2, KeptValues / RowValues, Baud);

    /// <summary>What a stream can count on, with a slow adapter.</summary>
    public double RowsPerSecond
    {
        get
        {
            // One frame is encoded while the one before is on the wire.
            double seconds =
                StreamRequest.MaxFrames * Math.Max(WireSeconds, BoardSeconds)
                + Math.Min(WireSeconds, BoardSeconds)
                + WireLimit.RequestSeconds
                + (WireLimit.RequestBytes + 2) / StepsPerSecond
                + TurnaroundSeconds;
            return StreamRequest.MaxFrames * RowsPerFrame / seconds;
        }
    }

    private int RowsPerFrame => StreamReply.MaxValues / RowValues;

    private double WireSeconds => WireLimit.FrameSeconds;

    private double BoardSeconds => StepsPerFrame / StepsPerSecond;

    /// <summary>For a form of stream from a board as it runs now.</summary>
    public static StreamBudget Of(BoardInfo board, StreamForm form, int baud) =>
        new(form.Channels, baud)
        {
            RowValues = form.RowValues,
            KeptValues = board.Kernel == KernelKind.Native ? EngineLoop.KeptValues : StreamRing.RingValues,
        };

    /// <summary>Allows for the time that a board has between its samples.</summary>
    public StreamBudget On(BenchResult bench, double rateHz, int decimation)
    {
        double step = Math.Max(bench.LinkStepMicros, 1e-3),
            spare = 1e6 / rateHz - bench.MeanSampleMicros - Channels * bench.StreamValueMicros / decimation;
        if (bench.IsNative)
        {
            return this with { StepsPerSecond = 1e6 / step };
        }

        // The loop takes one step, and more only while its allowance is left.
        double allowance = TimedLoop.StepAllowanceCycles / bench.Settings.Chip.ClockMhz,
            taken = Math.Max(1, Math.Ceiling((spare - allowance) / step));
        return this with { StepsPerSecond = Math.Max(1e-3, rateHz * Math.Min(taken, spare / step)) };
    }

    /// <summary>Why a stream at this rate may lose rows and what to do, or null if it should lose none.</summary>
    public string? Shortfall(double outputRateHz) =>
        outputRateHz <= RowsPerSecond
            ? null
            : $"The link {(outputRateHz > WireLimit.RowsPerSecond ? "cannot" : "may not")} carry a stream of "
                + $"{Wording.Count(Channels, "channel")} at {Wording.Number(outputRateHz)} Hz: "
                + (
                    WireSeconds >= BoardSeconds
                        ? $"{Baud} baud carries about {RowsPerSecond:0} rows a second. Raise baud, "
                        : $"between samples the board has time to send about {RowsPerSecond:0} rows a second. "
                            + "Lower the rate, use a cheaper filter, "
                )
                + (Channels > 1 ? "decimate, or use fewer channels." : "or decimate.");
}
