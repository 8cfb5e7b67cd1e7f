using NanoFilter.Device;

namespace NanoFilter.Emulator;

/// <summary>Shows an app's outputs to the host, and passes them on to its sink unless that needs hardware.</summary>
internal sealed class VirtualSink(Sink? own, int channels, Action<int, int> onOutput) : Sink(channels)
{
    private Sink? _own = own;

    public override void Open() => Pass(sink => sink.Open());

    public override void Write(int channel, int sample)
    {
        onOutput(channel, sample);
        if (channel < _own?.Channels)
        {
            Pass(sink => sink.Write(channel, sample));
        }
    }

    public override void Rest() => Pass(sink => sink.Rest());

    private void Pass(Action<Sink> call) =>
        _own = _own is { } sink && MissingHardware.Spares(() => call(sink)) ? sink : null;
}
