namespace NanoFilter.Firmware;

/// <summary>The stock firmware: it filters the ADC into an output, and takes new filters over a serial link.</summary>
public static class Program
{
    /// <summary>Runs until the power goes.</summary>
    public static void Main()
    {
        var controller = new Controller();
        Settings settings = controller.Settings;
        var adc = new AdcSource(settings);
        Sink? sink = Sinks.For(settings, adc.Channels);
        controller.Run(
            new Peripherals(adc, sink)
            {
                Engine = EngineLoop.IsUsable(settings) ? new EngineLoop(controller, adc) : null,
                Probe = sink is DacSink dac ? new AnalogProbe(adc, dac, settings) : null,
            }
        );
    }
}
