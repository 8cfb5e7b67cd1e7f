using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The Xtensa instructions of the firmware's work around a kernel.</summary>
internal static class LoopPrice
{
    // Calls into nanoFramework's libraries, as counted under QEMU.
    public const int AdcRead = 4971;
    public const int DacWrite = 4239;
    public const int PwmWrite = 4000;
    public const int PinToggle = 718;
    public const int ClockRead = 1139;
    public const int UartPoll = 785;
    public const int UartRead = 1022;
    public const int UartWrite = 3390;

    // The firmware's own IL. A test holds these to the prices of its operations.

    /// <summary>A sample that finds no time left, with the ADC, the DAC and one look at the clock.</summary>
    public const int Sample = 17_800;

    /// <summary>What having several inputs adds to that, and what each after the first does, with its call.</summary>
    public const int SeveralInputs = 1400,
        FurtherInput = 9160;

    /// <summary>The watchdog's work around a read of a sensor, and checking and scaling each channel.</summary>
    public const int SensorRead = 3900,
        SensorChannel = 9590;

    /// <summary>Keeping an output for a stream, and keeping it with its input.</summary>
    public const int KeptValue = 4000,
        KeptPair = 4700;

    /// <summary>A step of the link that finds nothing to do.</summary>
    public const int IdleStep = 2570;

    /// <summary>A step of the link that encodes a word, without the look at the clock that follows it.</summary>
    public const int LinkStep = 12_600;

    /// <summary>The mean of its other steps.</summary>
    public const int OtherStep = 9800;

    /// <summary>A tick of so many inputs. A pin's rare toggle is left to the margin.</summary>
    public static int SampleOf(int inputs, OutputKind output) =>
        Sample
        + (inputs > 1 ? SeveralInputs + (inputs - 1) * FurtherInput : 0)
        + output.ChannelsHeard(inputs) * SinkOf(output)
        - SinkOf(OutputKind.Dac);

    /// <summary>What takes the place of the ADC's reads in an app, without the sensor's own code.</summary>
    public static int SensorOf(int inputs) => SensorRead + inputs * SensorChannel;

    /// <summary>The driver's call that an output needs for every sample.</summary>
    public static int DriverOf(OutputKind output) =>
        output switch
        {
            OutputKind.Dac => DacWrite,
            OutputKind.Pwm => PwmWrite,
            _ => 0,
        };

    /// <summary>That call, and the sink around it.</summary>
    private static int SinkOf(OutputKind output) =>
        DriverOf(output)
        + output switch
        {
            OutputKind.Dac => 1560,
            OutputKind.Pwm => 1430,
            OutputKind.Pin => 2350,
            _ => 0,
        };
}
