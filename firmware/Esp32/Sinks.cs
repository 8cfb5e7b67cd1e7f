namespace NanoFilter.Firmware;

/// <summary>The outputs that nf.config can name. Each takes Q15 samples.</summary>
internal static class Sinks
{
    public static Sink? For(Settings settings, int channels) =>
        settings.Output switch
        {
            OutputKind.Dac => new DacSink(settings.OutputDacChannel),
            OutputKind.Pwm => new PwmSink(settings.OutputPin),
            OutputKind.Pin => new PinSink(settings.OutputPin, channels),
            _ => null,
        };
}
