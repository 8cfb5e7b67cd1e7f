using NanoFilter.Firmware;

namespace NanoFilter.Emulator.Analog;

/// <summary>The converters, and the circuit in hardware/ that joins each DAC to an ADC.</summary>
internal sealed class AnalogSide(BoardOptions options, Settings wiring)
{
    private const double VoltsPerDacCode = 3.3 / DacSink.Top;
    private const double RestingVolts = DacSink.MidScale * VoltsPerDacCode;
    private const double DividerGain = 0.6433,
        DividerOffsetVolts = 0.2123;

    // One board's published readings. The line meets code 0 at 0.14 V, which is the dead zone.
    private const double AdcCodesPerVolt = 1206,
        AdcKnownVolts = 0.819,
        AdcKnownCode = 823;

    // Above this the original ESP32's curve steepens, to reach the top code near 3.15 V.
    private const double BendFromCode = 2850,
        BendPerCodeSquared = 7.5e-4;
    private const double NoiseCodes = 3;

    private readonly RcFilter _antiAlias = new(162, 0.74, 1590, RestingVolts);
    private readonly RcFilter _reconstruction = new(158, 0.74, 2470, RestingVolts);
    private readonly Random _noise = new(1);
    private double _testVolts = RestingVolts,
        _outputVolts = RestingVolts;

    public void WriteDac(int channel, int code, double seconds)
    {
        double volts = code * VoltsPerDacCode;
        if (channel == wiring.OutputDacChannel)
        {
            _outputVolts = Drive(_reconstruction, volts, seconds);
        }
        else if (!options.Faults.HasFlag(Fault.OpenLoopback))
        {
            _testVolts = Drive(_antiAlias, volts, seconds);
        }
    }

    public int ReadAdc(int channel, double seconds)
    {
        int place = Array.IndexOf(wiring.InputAdcChannels, channel);
        Func<double, double>? played = place == 0 ? options.Input : options.FurtherInputs.ElementAtOrDefault(place - 1);
        double code =
            played is not null ? wiring.AdcZero + played(seconds) / 16.0
            : !wiring.Chip.HasDac ? wiring.AdcZero
            : place == 0 ? LoopedBack(_antiAlias, _testVolts, seconds)
            : channel == wiring.MonitorAdcChannel ? LoopedBack(_reconstruction, _outputVolts, seconds)
            : place > 0 ? wiring.AdcZero
            : 0;
        if (options.Realism.HasFlag(Realism.Adc) && wiring.Chip == Chip.Esp32 && code > BendFromCode)
        {
            code += BendPerCodeSquared * (code - BendFromCode) * (code - BendFromCode);
        }

        if (options.Realism.HasFlag(Realism.Noise))
        {
            code += NoiseCodes * Gaussian();
        }

        return (int)Math.Clamp(Math.Floor(code + 0.5), 0, Settings.MaxAdcCode);
    }

    private double Drive(RcFilter filter, double volts, double seconds)
    {
        if (options.Realism.HasFlag(Realism.Rc))
        {
            filter.Drive(volts, seconds);
        }

        return volts;
    }

    /// <summary>The code that a straight ADC reads behind the divider. An ideal one rests at adc_zero.</summary>
    private double LoopedBack(RcFilter filter, double dacVolts, double seconds)
    {
        double volts = options.Realism.HasFlag(Realism.Rc) ? filter.VoltsAt(seconds) : dacVolts;
        return options.Realism.HasFlag(Realism.Adc)
            ? AdcKnownCode + AdcCodesPerVolt * (DividerGain * volts + DividerOffsetVolts - AdcKnownVolts)
            : wiring.AdcZero + AdcCodesPerVolt * DividerGain * (volts - RestingVolts);
    }

    /// <summary>A sum of twelve uniform values: near enough, and the same bits on every machine.</summary>
    private double Gaussian()
    {
        double sum = -6;
        for (int i = 0; i < 12; i++)
        {
            sum += _noise.NextDouble();
        }

        return sum;
    }
}
