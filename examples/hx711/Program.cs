// A load cell on an HX711, with 24 bits at its own 10 Hz. docs/own-sensor.md says how to run it.
using System.Device.Spi;
using Iot.Device.Hx711;
using NanoFilter.Device;
using nanoFramework.Hardware.Esp32;

public static class Program
{
    public static void Main() => FilterDevice.Run(new LoadCell());
}

internal sealed class LoadCell : Sensor
{
    // The driver makes PD_SCK's pulses with SPI's data line. SPI's own clock needs a pin, which stays unconnected.
    private const int PdSckPin = 21,
        DoutPin = 22,
        SparePin = 23;

    private readonly byte[] _noPulse = new byte[1],
        _dout = new byte[1];
    private SpiDevice _bus = null!;
    private Scale _scale = null!;

    public LoadCell()
        : base(channels: 1, sampleBits: 24, rateHz: 10) { }

    public override void Open()
    {
        if (_bus == null)
        {
            Configuration.SetPinFunction(PdSckPin, DeviceFunction.SPI1_MOSI);
            Configuration.SetPinFunction(DoutPin, DeviceFunction.SPI1_MISO);
            Configuration.SetPinFunction(SparePin, DeviceFunction.SPI1_CLOCK);
            _bus = SpiDevice.Create(new SpiConnectionSettings(1) { ClockFrequency = Scale.DefaultClockFrequency });
        }

        // The filter does the averaging. With no converter, PowerUp waits for ever, and the board reports a stall.
        _scale = new Scale(_bus, GainLevel.GainA128) { SampleAveraging = 1 };
        _scale.PowerUp();
    }

    // DOUT goes low when a sample is ready. The driver would sleep until then, and the link with it.
    public override bool IsReady()
    {
        _bus.TransferFullDuplex(_noPulse, _dout);
        return _dout[0] == 0;
    }

    public override void Read(int[] samples) => samples[0] = (int)_scale.Read();
}
