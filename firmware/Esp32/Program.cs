namespace NanoFilter.Firmware;

/// <summary>The stock firmware: it filters the ADC into the DAC, and takes new filters over a serial link.</summary>
public static class Program
{
    /// <summary>Runs until the power goes.</summary>
    public static void Main()
    {
        var controller = new Controller();
        Settings settings = controller.Settings;
        var adc = new AdcSource(settings);
        var dac = new DacSink(settings.OutputDacChannel);
        controller.Run(
            new Peripherals(adc, dac)
            {
                Engine = EngineLoop.IsUsable(settings)
                    ? new EngineLoop(controller, adc, settings.OutputDacChannel)
                    : null,
                Probe = new AnalogProbe(adc, dac, settings),
            }
        );
    }
}
