using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Link;

/// <summary>What one sample takes on a board, in microseconds by its own clock.</summary>
/// <param name="KernelMicros">The filter alone; null where there is none.</param>
/// <param name="AdcMicros">One read.</param>
/// <param name="DacMicros">One write.</param>
/// <param name="LoopMicros">All but the filter: the ADC, the DAC, the clock and the counters.</param>
internal sealed record BenchResult(double? KernelMicros, double AdcMicros, double DacMicros, double LoopMicros)
{
    public double SampleMicros => LoopMicros + (KernelMicros ?? 0);

    public double SafeRateHz => Math.Min(1e6 * Limits.SafeBoardLoad / SampleMicros, BoardImage.MaxRateHz);
}

/// <summary>Times the parts of a sample on the board. Call it in a pause.</summary>
internal static class BoardBench
{
    private static readonly TimeSpan Work = TimeSpan.FromMilliseconds(200);

    /// <summary>Times the stored or the uploaded filter's kernel, or with null only the loop.</summary>
    public static BenchResult Measure(BoardClient board, BenchPart? kernel)
    {
        double harness = MicrosOf(BenchPart.Harness);
        return new BenchResult(
            kernel is { } part ? Net(part) : null,
            Net(BenchPart.Adc),
            Net(BenchPart.Dac),
            Net(BenchPart.Loop)
        );

        double Net(BenchPart timed) => Math.Max(0, MicrosOf(timed) - harness);

        double MicrosOf(BenchPart timed) =>
            board.Session.Ask(Request.Bench, [(int)timed], 2, Work) is [> 0 and var samples, var micros, ..]
                ? (double)micros / samples
                : throw LinkSession.Garbled(Request.Bench);
    }
}
