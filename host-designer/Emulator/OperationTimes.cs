namespace NanoFilter.Emulator;

/// <summary>What each device call takes, with the firmware's own work around it, in nanoseconds.</summary>
internal sealed record OperationTimes(bool IsTimed)
{
    public long Adc { get; } = Nanos(IsTimed, LoopPrice.AdcRead);

    public long Dac { get; } = Nanos(IsTimed, LoopPrice.DacWrite);

    public long Clock { get; } = Nanos(IsTimed, LoopPrice.ClockRead);

    /// <summary>The sample loop's own IL.</summary>
    public long Loop { get; } =
        Nanos(IsTimed, LoopPrice.Sample - LoopPrice.AdcRead - LoopPrice.DacWrite - LoopPrice.ClockRead);

    public long FurtherInput { get; } = Nanos(IsTimed, LoopPrice.FurtherInput - LoopPrice.AdcRead);

    public long SeveralInputs { get; } = Nanos(IsTimed, LoopPrice.SeveralInputs);

    public long KeptValue { get; } = Nanos(IsTimed, LoopPrice.KeptValue);

    public long IdleStep { get; } = Nanos(IsTimed, LoopPrice.IdleStep);

    public long LinkStep { get; } = Nanos(IsTimed, LoopPrice.LinkStep);

    public long OtherStep { get; } = Nanos(IsTimed, LoopPrice.OtherStep);

    public long UartRead { get; } = Nanos(IsTimed, LoopPrice.UartRead);

    public long UartWrite { get; } = Nanos(IsTimed, LoopPrice.UartWrite);

    // These three are guesses.
    public long FileWrite => IsTimed ? 20_000_000 : 0;

    public long FileByte => IsTimed ? 10_000 : 0;

    public long Reboot => IsTimed ? 1_000_000_000 : 0;

    private static long Nanos(bool isTimed, int instructions) =>
        isTimed ? (long)(1000 * BoardSpeed.Estimate.Micros(instructions)) : 0;
}
