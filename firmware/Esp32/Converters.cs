using System;
using System.Device.Adc;
using System.Device.Dac;

namespace NanoFilter.Firmware;

/// <summary>The ADC and DAC channels. Each opens on first use and stays open: a DAC cannot be reopened.</summary>
internal sealed class Converters(Settings settings)
{
    public const int DacMidScale = 128;
    public const int DacTop = 255;

    /// <summary>Added to a Q15 sample before the shift by 8: rounds it, and moves zero to mid-scale.</summary>
    public const int DacBias = 128 + (DacMidScale << 8);

    private readonly AdcChannel?[] _adcChannels = new AdcChannel?[Settings.AdcChannelCount];
    private AdcController? _adc;
    private DacChannel? _output,
        _test;

    public int AdcZero { get; } = settings.AdcZero;

    /// <summary>At this code and below, the input clips in the ADC or in Q15.</summary>
    public int AdcLowRail => AdcZero > 2048 ? AdcZero - 2048 : 0;

    public int AdcHighRail => AdcZero < 2048 ? AdcZero + 2047 : Settings.MaxAdcCode;

    public int InputCount => settings.InputAdcChannels.Length;

    public AdcChannel OpenInput() => OpenAdc(settings.InputAdcChannel);

    /// <summary>The inputs after the first. Where a benchmark wants more than there are, the first stands in.</summary>
    public AdcChannel[] OpenFurtherInputs(int count)
    {
        var further = new AdcChannel[count];
        int[] channels = OpenInputs(count + 1);
        for (int i = 0; i < count; i++)
        {
            further[i] = OpenAdc(channels[i + 1]);
        }

        return further;
    }

    /// <summary>Opens so many inputs, likewise, and gives their channels.</summary>
    public int[] OpenInputs(int count)
    {
        int[] channels = new int[count];
        for (int i = 0; i < count; i++)
        {
            OpenAdc(channels[i] = settings.InputAdcChannels[i < InputCount ? i : 0]);
        }

        return channels;
    }

    public AdcChannel OpenMonitor() => OpenAdc(settings.MonitorAdcChannel);

    public DacChannel OpenTest() => _test ??= DacController.GetDefault().OpenChannel(settings.TestDacChannel);

    public DacChannel OpenOutput()
    {
        if (_output == null)
        {
            try
            {
                _output = DacController.GetDefault().OpenChannel(settings.OutputDacChannel);
            }
            catch (Exception)
            {
                // The debugger restarts the interpreter alone, and the driver then still holds the channel.
                Reboot.Once();
                throw;
            }

            Reboot.Forget();
            _output.WriteValue(DacMidScale);
        }

        return _output;
    }

    /// <summary>Puts out a zero signal, if the DAC still works.</summary>
    public void Rest()
    {
        try
        {
            _output?.WriteValue(DacMidScale);
        }
        catch (Exception)
        {
            // The failure that stopped the filter is the one to report.
        }
    }

    public int ToSample(int adcCode)
    {
        int sample = (adcCode - AdcZero) << 4;
        return sample > short.MaxValue ? short.MaxValue
            : sample < short.MinValue ? short.MinValue
            : sample;
    }

    private AdcChannel OpenAdc(int channel) =>
        _adcChannels[channel] ?? (_adcChannels[channel] = (_adc ??= new AdcController()).OpenChannel(channel));
}
