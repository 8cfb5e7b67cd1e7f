using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>One sample that a running board took.</summary>
/// <param name="Tick">Periods since the capture began.</param>
/// <param name="Adc">The code that was read.</param>
/// <param name="Dac">The DAC code of the latest output.</param>
/// <param name="Gap">Ticks missing just before it, dropped by an overrun or by a link that fell behind.</param>
internal readonly record struct CapturedSample(long Tick, int Adc, int Dac, long Gap);

/// <summary>The first channel as its pins see it: a stream with its input, and its output as a DAC code.</summary>
internal static class Capture
{
    public static StreamForm Form { get; } = new(Channels: 1, HasInputs: true);

    /// <summary>The samples of the next <paramref name="ticks"/> periods.</summary>
    public static IEnumerable<CapturedSample> Read(BoardClient board, long ticks) =>
        from row in new BoardStream(board, Form).Read(ticks)
        select new CapturedSample(row.Tick, row.Codes[0], DacCode(row.Outputs[0]), row.Gap);

    public static int DacCode(int sample) => Math.Min((sample + DacSink.Bias) >> 8, DacSink.Top);
}
