namespace NanoFilter.Firmware;

/// <summary>What a program gives the controller to work with. Making these must not touch the hardware.</summary>
internal sealed class Peripherals(Source source, Sink? sink)
{
    public readonly Source Source = source;
    public readonly Sink? Sink = sink;

    public INativeEngine? Engine;
    public IAnalogProbe? Probe;
}
