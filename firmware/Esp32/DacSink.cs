using System;
using System.Device.Dac;

namespace NanoFilter.Firmware;

/// <summary>An 8-bit DAC that follows the first channel. It stays open, since a DAC cannot be opened twice.</summary>
internal sealed class DacSink(int dacChannel) : Sink(channels: 1)
{
    public const int MidScale = 128;
    public const int Top = 255;

    /// <summary>Added to a Q15 sample before the shift by 8: rounds it, and moves zero to mid-scale.</summary>
    public const int Bias = 128 + (MidScale << 8);

    private DacChannel _dac = null!;

    public override void Open()
    {
        if (_dac != null)
        {
            return;
        }

        try
        {
            _dac = DacController.GetDefault().OpenChannel(dacChannel);
        }
        catch (Exception)
        {
            // The debugger restarts the interpreter alone, and the driver then still holds the channel.
            Reboot.Once();
            throw;
        }

        Reboot.Forget();
        Rest();
    }

    /// <remarks>The highest samples round to 256, which the driver would mask to 0.</remarks>
    public override void Write(int channel, int sample) =>
        _dac.WriteValue((ushort)(sample < (Top << 8) - Bias ? (sample + Bias) >> 8 : Top));

    public override void Rest() => _dac?.WriteValue(MidScale);
}
