namespace NanoFilter.Firmware;

/// <summary>Feeds a kernel noise for a moment, with one more piece of work for each sample.</summary>
/// <param name="part">The piece of work.</param>
/// <param name="source">The board's inputs.</param>
/// <param name="sink">The board's output, which gets a zero signal.</param>
/// <param name="link">The link, on which nothing is sent.</param>
/// <param name="ring">The stream's ring, which a pause leaves free.</param>
internal sealed class BenchPort(BenchPart part, Source source, Sink? sink, LinkServer link, StreamRing ring)
    : SamplePort
{
    private const int WindowMicros = 30_000;
    private const int MaxSamples = 1000;

    private readonly CodeReader _read = source.Open(1)[0];
    private readonly IPaceSetter? _awaited = part == BenchPart.Source ? source.PaceSetter : null;

    /// <summary>The noise fills a quarter of the scale, so that the filter does not clip.</summary>
    private readonly int _noiseShift = 34 - source.SampleBits;
    private long _startMicros;
    private int _noise = 1;
    private int _samples;
    private int _outputs;
    private int _elapsedMicros;
    private int _longestMicros;

    public void WriteReply(int[] reply)
    {
        reply[BenchReply.Samples] = _samples;
        reply[BenchReply.ElapsedMicros] = _elapsedMicros;
        reply[BenchReply.LongestMicros] = _longestMicros;
        reply[BenchReply.Outputs] = _outputs;
    }

    public override int First()
    {
        ring.Restart(channels: 1, hasInputs: false);
        _startMicros = Clock.Micros();
        return 0;
    }

    public override int Next(int output)
    {
        Work();
        int elapsed = (int)Clock.MicrosSince(_startMicros);
        _longestMicros = elapsed - _elapsedMicros > _longestMicros ? elapsed - _elapsedMicros : _longestMicros;
        _elapsedMicros = elapsed;
        _outputs += output == NoOutput ? 0 : 1;
        _noise = _noise * 1664525 + 1013904223;

        // Every stage of a decimator works on the tick that gives an output, so that one must be seen.
        bool isOver =
            ++_samples >= (_awaited == null ? MaxSamples : BenchLoop.TicksFor(source)) || elapsed >= WindowMicros;
        return (isOver && _outputs > 0) || elapsed >= BenchReply.MaxMicros ? End : _noise >> _noiseShift;
    }

    private void Work()
    {
        switch (part)
        {
            case BenchPart.Source:
                if (_awaited != null)
                {
                    _startMicros += BenchLoop.Await(_awaited);
                }

                _read();
                break;
            case BenchPart.Sink:
                for (int k = sink == null ? 0 : sink.Channels; k > 0;)
                {
                    sink!.Write(--k, 0);
                }

                break;
            case BenchPart.StreamValue:
                ring.Put(0, 0, _noise >> 16);
                break;
            case BenchPart.LinkStep:
                // The frame is begun again before it is whole.
                if (_samples % Frame.MaxPayloadWords == 0)
                {
                    link.Reply(Frame.MaxPayloadWords);
                }

                link.Step();
                Clock.Micros();
                break;
        }
    }
}
