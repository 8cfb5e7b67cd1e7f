namespace NanoFilter.Firmware;

/// <summary>Gives 24-bit outputs to a sink for 16.</summary>
internal sealed class NarrowedSink(Sink sink) : Sink(sink.Channels)
{
    /// <summary>Rounds down, except that a level above zero stays above it, as a pin needs.</summary>
    public static int Narrow(int sample) => sample is > 0 and < 256 ? 1 : sample >> 8;

    public override void Open() => sink.Open();

    public override void Write(int channel, int sample) => sink.Write(channel, Narrow(sample));

    public override void Rest() => sink.Rest();
}
