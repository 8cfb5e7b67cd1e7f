using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>
/// Estimates for the native engine on an ESP32: instructions as counted under QEMU, made times by two guesses.
/// </summary>
internal static class EngineCost
{
    /// <summary>Of all channels together.</summary>
    public const double MaxConversionsHz = 48_000;

    /// <summary>A guess, from what users report of the ADC.</summary>
    public const double ConversionMicros = 10;

    /// <summary>The engine rests between two interrupts, so they never take more of its core than this.</summary>
    public const double MaxInterruptShare = 0.75;

    // ESP-IDF and the port, on the image: an interrupt, each conversion that it waits for, and waking the worker.
    private const int PortTick = 445,
        PortConversion = 40,
        PortWake = 2400;

    // The engine's own C, from benchmark xtensa: in the interrupt, and in the worker for a block and for a sample.
    private const int Tick = 130,
        TickInput = 8,
        WorkerBlock = 120,
        WorkerSample = 45,
        WorkerInput = 55;

    /// <summary>A guess, for short loops that stay in the cache.</summary>
    private static readonly BoardSpeed Speed = BoardSpeed.Estimate with { CyclesPerInstruction = 1.5 };

    /// <summary>The samples that the worker filters together.</summary>
    public static int Block(double rateHz) => (int)Math.Ceiling(EngineLoop.BlockMicros * rateHz / 1e6);

    /// <summary>The kernels' instructions for an input sample, in blocks of so many.</summary>
    public static double CoreInstructions(IReadOnlyList<Stage> stages, int block = 16)
    {
        double total = 0,
            share = 1;
        foreach (Stage stage in stages)
        {
            (double perSample, double perBlock) = stage.Match<(double, double)>(
                fir =>
                    FitsMac16(fir)
                        ? (10 + (20.0 + ((fir.Length + 4) & ~3)) / fir.Decimation, 60)
                        : (25 + (60 + fir.Length * (IsSymmetric(fir) ? 4.5 : 7)) / fir.Decimation, 90),
                iir => (17 + 35.0 * iir.Values().Length, 90 + 38 * iir.Values().Length),
                other => (other.Work(idleTicks: 0).Native, 70)
            );
            total += share * perSample + perBlock / block;
            share /= stage.Factor;
        }

        return total;
    }

    /// <summary>ESP-IDF's and the port's instructions for a tick.</summary>
    public static double PortInstructions(int channels, double rateHz) =>
        PortTick + channels * PortConversion + (double)PortWake / Block(rateHz);

    /// <summary>All instructions for a sample of every channel, but for those that wait for the ADC.</summary>
    public static double TickInstructions(IReadOnlyList<Stage> stages, int channels, double rateHz) =>
        InterruptInstructions(channels) + WorkerInstructions(stages, channels, rateHz);

    /// <summary>One fast input is converted between two ticks. For any others the interrupt waits.</summary>
    public static double InterruptMicros(int channels, double rateHz, double conversionMicros = ConversionMicros) =>
        Speed.Micros(InterruptInstructions(channels))
        + (channels == 1 && Block(rateHz) > 1 ? 0 : channels * conversionMicros);

    /// <summary>The worker's own time for a sample of every channel.</summary>
    public static double WorkerMicros(IReadOnlyList<Stage> stages, int channels, double rateHz) =>
        Speed.Micros(WorkerInstructions(stages, channels, rateHz));

    /// <summary>The highest rate at which the worker needs only a safe share of what the interrupts leave.</summary>
    public static double MaxRateHz(IReadOnlyList<Stage> stages, int channels)
    {
        // A lower rate has shorter blocks, and so more work a sample. That settles within a few rounds.
        double rateHz = MaxConversionsHz / channels;
        for (int round = 0; round < 4; round++)
        {
            double micros = WorkerMicros(stages, channels, rateHz) / LoadEstimate.SafeLoad;
            rateHz = Math.Min(rateHz, 1e6 / (micros + InterruptMicros(channels, rateHz)));
        }

        return rateHz;
    }

    private static double InterruptInstructions(int channels) =>
        PortTick + Tick + channels * (PortConversion + TickInput);

    private static double WorkerInstructions(IReadOnlyList<Stage> stages, int channels, double rateHz) =>
        (double)(PortWake + WorkerBlock) / Block(rateHz)
        + WorkerSample
        + channels * (WorkerInput + CoreInstructions(stages, Block(rateHz)));

    private static bool IsSymmetric(FirStage fir) => Symmetry.Of(fir.Values(), Symmetry.RoundingShare) > 0;

    /// <summary>Whether the worst sum fits 40 bits, and after the shift 32.</summary>
    /// <remarks>The host cannot call the engine's C, so a test holds this to the rule in nfl_image.c.</remarks>
    internal static bool FitsMac16(FirStage fir) =>
        (fir.Taps.Sum(tap => Math.Abs((long)tap) << 15) + (1L << fir.Shift >> 1)) >> Math.Min(fir.Shift, 8)
        <= int.MaxValue;
}
