using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What one sample of all the channels takes on a board, in microseconds by its own clock.</summary>
/// <param name="KernelMicros">The filter alone, on average; null where there is none.</param>
/// <param name="AdcMicros">One read.</param>
/// <param name="SinkMicros">One write.</param>
/// <param name="LoopMicros">All but the filter: the ADC, the output, the clock and the counters.</param>
internal sealed record BenchResult(double? KernelMicros, double AdcMicros, double SinkMicros, double LoopMicros)
{
    public int Channels { get; init; } = 1;

    /// <summary>Those of the board that was timed.</summary>
    public Settings Settings { get; init; } = new();

    /// <summary>Whether it is the native engine's, whose interrupts count in the filter's time.</summary>
    public bool IsNative { get; init; }

    /// <summary>An app's sensor, if that is in the ADC's place. One read of it gives all the channels.</summary>
    public SensorInfo? Sensor { get; init; }

    /// <summary>The filter on its worst-case tick. A plain filter's ticks are all alike.</summary>
    public double? WorstKernelMicros { get; init; } = KernelMicros;

    /// <summary>
    /// False if a decimator gave no output in the time, so that its worst-case tick may not have been seen.
    /// </summary>
    public bool HasSeenOutput { get; init; } = true;

    /// <summary>Keeping one output for a stream.</summary>
    public double StreamValueMicros { get; init; }

    /// <summary>Sending one word.</summary>
    public double LinkStepMicros { get; init; }

    /// <summary>The worst-case tick, which is what must fit a period.</summary>
    public double SampleMicros => LoopMicros + (WorstKernelMicros ?? 0);

    public double MeanSampleMicros => LoopMicros + (KernelMicros ?? 0);

    /// <summary>A limit apart from the time: for the engine, the highest rate at which it lost no tick.</summary>
    public double TopRateHz { get; init; } = BoardImage.MaxRateHz;

    /// <summary>What the board would take with the output of other settings, by the estimate's proportions.</summary>
    public BenchResult With(Settings other) =>
        this with
        {
            Settings = other,
            LoopMicros =
                LoopMicros * LoopPrice.SampleOf(Channels, other.Output) / LoopPrice.SampleOf(Channels, Settings.Output),
        };

    public double SafeRateHz => Math.Min(1e6 * LoadEstimate.SafeLoad / SampleMicros, TopRateHz);
}

/// <summary>Times the parts of a sample on the board. Call it in a pause.</summary>
internal static class BoardBench
{
    /// <summary>
    /// An interrupt can only lengthen a tick, so the least of a few runs' longest ticks is the filter's.
    /// </summary>
    private const int RunsForWorstTick = 3;

    private static readonly TimeSpan Work = TimeSpan.FromMilliseconds(200);

    /// <summary>The longest that a call of an app's sensor or sink may take.</summary>
    private static readonly TimeSpan CallWork = TimeSpan.FromSeconds(Watchdog.CallSeconds);

    /// <summary>Times the filter that the board runs, or without one only the loop.</summary>
    public static BenchResult MeasureStored(BoardClient board, BoardInfo info, int channels) =>
        board.ReadFilter() is { } filter
            ? Measure(board, info, BenchPart.StoredKernel, channels, filter.IsPlain)
            : Measure(board, info, kernel: null, channels);

    /// <summary>Times the stored or the uploaded filter's kernel, or with null only the loop.</summary>
    /// <param name="board">The board.</param>
    /// <param name="info">What it is. If it has the native engine, that is timed in the kernel's place.</param>
    /// <param name="kernel">Which filter.</param>
    /// <param name="channels">How many to allow for. With null the board's own, and no stream is timed.</param>
    /// <param name="isPlain">Whether all the filter's ticks take the same time.</param>
    /// <param name="known">An earlier result with the same settings, from which all but the kernel is taken.</param>
    public static BenchResult Measure(
        BoardClient board,
        BoardInfo info,
        BenchPart? kernel,
        int? channels = null,
        bool isPlain = true,
        BenchResult? known = null
    )
    {
        double harness = Mean(Run(BenchPart.Harness));
        if (info.HasEngine && kernel is not null)
        {
            BenchPart native = kernel == BenchPart.StoredKernel ? BenchPart.StoredEngine : BenchPart.UploadedEngine;
            return EngineBench.Measure(board, native, channels ?? 1, isPlain ? 1 : RunsForWorstTick) with
            {
                Settings = info.Settings,
                LinkStepMicros = Time(BenchPart.LinkStep),
            };
        }

        int[][] runs = kernel is { } part
            ? [.. Enumerable.Repeat(part, isPlain ? 1 : RunsForWorstTick).Select(Run)]
            : [];
        double? mean = runs is [] ? null : Net(runs.Min(Mean));
        known ??= new BenchResult(null, Time(BenchPart.Source), Time(BenchPart.Sink), Mean(Run(BenchPart.Loop)))
        {
            Channels = channels ?? 1,
            Settings = info.Settings,
            Sensor = info.Sensor,
            StreamValueMicros = channels is null ? 0 : Time(BenchPart.StreamValue),
            LinkStepMicros = channels is null ? 0 : Time(BenchPart.LinkStep),
        };
        return known with
        {
            KernelMicros = mean,
            WorstKernelMicros = isPlain || mean is null
                ? mean
                : Math.Max(mean.Value, Net(runs.Min(run => run[BenchReply.LongestMicros]))),
            HasSeenOutput = isPlain || runs.All(run => run[BenchReply.Outputs] > 0),
        };

        double Time(BenchPart timed) => Net(Mean(Run(timed)));

        double Net(double micros) => Math.Max(0, micros - harness);

        static double Mean(int[] run) => (double)run[BenchReply.ElapsedMicros] / run[BenchReply.Samples];

        int[] Run(BenchPart timed)
        {
            int[] reply = board.Session.Ask(
                Request.Bench,
                channels is { } count ? [(int)timed, count] : [(int)timed],
                BenchReply.Length,
                timed is BenchPart.Source or BenchPart.Sink or BenchPart.Loop && info.Sensor is not null ? CallWork
                    : isPlain ? Work
                    : Work + TimeSpan.FromMicroseconds(BenchReply.MaxMicros)
            );
            return reply[BenchReply.Samples] > 0 ? reply : throw LinkSession.Garbled(Request.Bench);
        }
    }
}
