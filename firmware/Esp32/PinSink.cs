using System.Device.Gpio;

namespace NanoFilter.Firmware;

/// <summary>A GPIO that is high while any channel is above zero, so that an alarm hears them all.</summary>
internal sealed class PinSink(int gpio, int channels) : Sink(channels)
{
    private readonly int _last = channels - 1;
    private GpioPin _pin = null!;
    private bool _isAnyAbove;
    private bool _isHigh;

    /// <remarks>The driver sets an output low as it opens it.</remarks>
    public override void Open() => _pin ??= new GpioController().OpenPin(gpio, PinMode.Output);

    /// <remarks>The driver's Write allocates, and takes ten times as long as its Toggle.</remarks>
    public override void Write(int channel, int sample)
    {
        // The pin changes only with a tick's last channel, so it does not dip as one channel takes over from another.
        bool isAbove = sample > 0 || (channel != 0 && _isAnyAbove);
        if (channel != _last)
        {
            _isAnyAbove = isAbove;
        }
        else if (isAbove != _isHigh)
        {
            _pin.Toggle();
            _isHigh = isAbove;
        }
    }
}
