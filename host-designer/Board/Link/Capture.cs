using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>One sample that a running board took.</summary>
/// <param name="Tick">Periods since the capture began.</param>
/// <param name="Adc">The code that was read from the first input.</param>
/// <param name="Output">The code of the board's output.</param>
/// <param name="Gap">Ticks missing just before it, dropped by an overrun or by a link that fell behind.</param>
internal readonly record struct CapturedSample(long Tick, int Adc, int Output, long Gap);

/// <summary>The board as its pins see it: a stream with its inputs, and its outputs as one code.</summary>
/// <param name="Output">What the board drives.</param>
/// <param name="Channels">How many it filters.</param>
/// <param name="SampleBits">Of its samples.</param>
internal sealed record Capture(OutputKind Output = OutputKind.Dac, int Channels = 1, int SampleBits = AdcSource.Bits)
{
    public StreamForm Form => new(Output.ChannelsHeard(Channels), SampleBits: SampleBits, HasInputs: true);

    /// <summary>The samples of the next <paramref name="ticks"/> periods.</summary>
    public IEnumerable<CapturedSample> Read(BoardClient board, long ticks) =>
        from row in new BoardStream(board, Form).Read(ticks)
        select new CapturedSample(row.Tick, row.Codes[0], CodeOf(row.Outputs.Max()), row.Gap);

    private int CodeOf(int sample) =>
        Output.CodeOf(SampleBits > AdcSource.Bits && Output != OutputKind.None ? NarrowedSink.Narrow(sample) : sample);
}
