using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Times the native engine on a board, at the highest rate at which it loses no tick.</summary>
internal static class EngineBench
{
    private const int LowestRateHz = 10;

    private static readonly TimeSpan Work = TimeSpan.FromMicroseconds(BenchReply.MaxMicros + 200_000);

    /// <summary>Starts at the engine's top rate, and steps down. Call it in a pause.</summary>
    public static BenchResult Measure(BoardClient board, BenchPart part, int channels, int runsAtRate)
    {
        for (int rateHz = (int)(EngineCost.MaxConversionsHz / channels); rateHz >= LowestRateHz;)
        {
            int[] arguments = [(int)part, channels, rateHz];
            List<int[]> runs = [];
            do
            {
                runs.Add(board.Session.Ask(Request.Bench, arguments, BenchReply.EngineLength, Work));
            } while (runs.Count < runsAtRate && !HasLostTicks(runs[^1]));

            if (!HasLostTicks(runs[^1]))
            {
                return ResultOf(runs, channels, rateHz);
            }

            // The worker's time includes the interrupts', so without them it could at best be this much faster.
            double ceilingHz = 1e6 / (MeanMicros(runs[^1]) * (1 - EngineCost.MaxInterruptShare));
            rateHz = (int)Math.Min(LoadEstimate.SafeLoad * rateHz, ceilingHz);
        }

        throw new DeviceException(
            $"The native engine lost ticks at every rate down to {LowestRateHz} Hz.",
            "Look for other native code in the image that holds up core 0."
        );
    }

    private static bool HasLostTicks(int[] run) => run[BenchReply.Overruns] != 0 || run[BenchReply.Samples] <= 0;

    private static double MeanMicros(int[] run) =>
        (double)Math.Max(0, run[BenchReply.ElapsedMicros]) / Math.Max(1, run[BenchReply.Samples]);

    /// <summary>
    /// A burst that fits the time of a block is shared among its samples. A longer one must fit a period.
    /// </summary>
    private static BenchResult ResultOf(List<int[]> runs, int channels, int rateHz)
    {
        int block = EngineCost.Block(rateHz);
        double meanMicros = runs.Min(MeanMicros),
            longestMicros = runs.Count == 1 ? 0 : runs.Min(run => run[BenchReply.LongestMicros]);
        bool isBurst =
            longestMicros > LoadEstimate.SafeLoad * EngineLoop.BlockMicros && longestMicros > 2 * block * meanMicros;
        return new(meanMicros, 0, 0, 0)
        {
            IsNative = true,
            Channels = channels,
            TopRateHz = rateHz,
            HasSeenOutput = runs.All(run => run[BenchReply.Outputs] > 0),
            WorstKernelMicros = Math.Max(meanMicros, isBurst ? longestMicros : longestMicros / block),
        };
    }
}
