namespace NanoFilter.Emulator;

/// <summary>What each device call takes, with the firmware's own work around it, in nanoseconds.</summary>
internal sealed record OperationTimes(bool IsTimed)
{
    public long Adc { get; } = Nanos(IsTimed, LoopPrice.AdcRead);

    public long Dac { get; } = Nanos(IsTimed, LoopPrice.DacWrite);

    public long Clock { get; } = Nanos(IsTimed, LoopPrice.ClockRead);

    public long KeptValue { get; } = Nanos(IsTimed, LoopPrice.KeptValue);

    public long KeptPair { get; } = Nanos(IsTimed, LoopPrice.KeptPair);

    public long IdleStep { get; } = Nanos(IsTimed, LoopPrice.IdleStep);

    public long LinkStep { get; } = Nanos(IsTimed, LoopPrice.LinkStep);

    public long OtherStep { get; } = Nanos(IsTimed, LoopPrice.OtherStep);

    public long UartRead { get; } = Nanos(IsTimed, LoopPrice.UartRead);

    public long UartWrite { get; } = Nanos(IsTimed, LoopPrice.UartWrite);

    // These three are guesses.
    public long FileWrite => IsTimed ? 20_000_000 : 0;

    public long FileByte => IsTimed ? 10_000 : 0;

    public long Reboot => IsTimed ? 1_000_000_000 : 0;

    /// <summary>The sample loop's own IL, for a tick of so many channels.</summary>
    public long Loop(int channels) => Nanos(IsTimed, LoopPrice.SampleOf(channels)) - channels * Adc - Dac - Clock;

    private static long Nanos(bool isTimed, int instructions) =>
        isTimed ? (long)(1000 * BoardSpeed.Estimate.Micros(instructions)) : 0;
}
