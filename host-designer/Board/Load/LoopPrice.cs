namespace NanoFilter.Board;

/// <summary>The Xtensa instructions of the firmware's work around a kernel.</summary>
internal static class LoopPrice
{
    // Calls into nanoFramework's libraries, as counted under QEMU.
    public const int AdcRead = 4971;
    public const int DacWrite = 4239;
    public const int ClockRead = 1139;
    public const int UartPoll = 785;
    public const int UartRead = 1022;
    public const int UartWrite = 3390;

    // The firmware's own IL. A test holds these to the prices of its operations.

    /// <summary>A sample that finds no time left, with its converters and one look at the clock.</summary>
    public const int Sample = 17_800;

    /// <summary>What having several inputs adds to that, and what each after the first does, with its call.</summary>
    public const int SeveralInputs = 1400,
        FurtherInput = 9160;

    /// <summary>Keeping an output for a stream, and keeping it with its input.</summary>
    public const int KeptValue = 4000,
        KeptPair = 4700;

    /// <summary>A step of the link that finds nothing to do.</summary>
    public const int IdleStep = 2570;

    /// <summary>A step of the link that encodes a word, without the look at the clock that follows it.</summary>
    public const int LinkStep = 12_600;

    /// <summary>The mean of its other steps.</summary>
    public const int OtherStep = 9800;

    public static int SampleOf(int inputs) => Sample + (inputs > 1 ? SeveralInputs + (inputs - 1) * FurtherInput : 0);
}
