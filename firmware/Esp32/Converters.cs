using System.Device.Adc;
using System.Device.Dac;

namespace NanoFilter.Firmware;

/// <summary>The ADC and DAC channels. Each is opened once and never closed: a closed DAC cannot be reopened.</summary>
internal sealed class Converters
{
    public const int DacMidScale = 128;
    public const int DacTop = 255;

    /// <summary>Added to a Q15 sample before the shift by 8: rounds it, and moves zero to mid-scale.</summary>
    public const int DacBias = 128 + (DacMidScale << 8);

    private readonly AdcController _adc = new();
    private readonly DacController _dac = DacController.GetDefault();
    private readonly Settings _settings;
    private AdcChannel? _monitor;
    private DacChannel? _test;

    public Converters(Settings settings)
    {
        _settings = settings;
        Input = _adc.OpenChannel(settings.InputAdcChannel);
        Output = _dac.OpenChannel(settings.OutputDacChannel);
        Output.WriteValue(DacMidScale);
    }

    public AdcChannel Input { get; }

    public DacChannel Output { get; }

    public int AdcZero => _settings.AdcZero;

    /// <summary>Opened on first use, like <see cref="Test"/>, so that the pin is free until an analog test.</summary>
    public AdcChannel Monitor => _monitor ??= _adc.OpenChannel(_settings.MonitorAdcChannel);

    public DacChannel Test => _test ??= _dac.OpenChannel(_settings.TestDacChannel);

    public int ToSample(int adcCode)
    {
        int sample = (adcCode - AdcZero) << 4;
        return sample > short.MaxValue ? short.MaxValue
            : sample < short.MinValue ? short.MinValue
            : sample;
    }
}
