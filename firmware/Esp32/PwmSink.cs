using System.Device.Pwm;
using nanoFramework.Hardware.Esp32;

namespace NanoFilter.Firmware;

/// <summary>PWM whose duty follows the first channel: none at the lowest sample, and half at zero.</summary>
internal sealed class PwmSink(int gpio) : Sink(channels: 1)
{
    /// <summary>The driver gives its timer 12 bits up to about 19.4 kHz, and 11 on a C6.</summary>
    public const int FrequencyHz = 19_000;

    private const double DutyPerStep = 1.0 / (1 << 16);

    private PwmChannel _pwm = null!;

    public override void Open()
    {
        if (_pwm == null)
        {
            Configuration.SetPinFunction(gpio, DeviceFunction.PWM1);
            PwmChannel pwm = PwmChannel.CreateFromPin(gpio, FrequencyHz, 0.5);
            pwm.Start();
            _pwm = pwm;
        }
    }

    public override void Write(int channel, int sample) => _pwm.DutyCycle = sample * DutyPerStep + 0.5;
}
