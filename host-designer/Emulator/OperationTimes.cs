using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>What each device call takes, with the firmware's own work around it, in nanoseconds.</summary>
/// <param name="Speed">Null for an ideal board, which works in no time.</param>
internal sealed record OperationTimes(BoardSpeed? Speed)
{
    public bool IsTimed => Speed is not null;

    public long Adc { get; } = Nanos(Speed, LoopPrice.AdcRead);

    public long Dac { get; } = Nanos(Speed, LoopPrice.DacWrite);

    public long Pwm { get; } = Nanos(Speed, LoopPrice.PwmWrite);

    public long PinToggle { get; } = Nanos(Speed, LoopPrice.PinToggle);

    public long Clock { get; } = Nanos(Speed, LoopPrice.ClockRead);

    public long KeptValue { get; } = Nanos(Speed, LoopPrice.KeptValue);

    public long KeptPair { get; } = Nanos(Speed, LoopPrice.KeptPair);

    public long IdleStep { get; } = Nanos(Speed, LoopPrice.IdleStep);

    public long LinkStep { get; } = Nanos(Speed, LoopPrice.LinkStep);

    public long OtherStep { get; } = Nanos(Speed, LoopPrice.OtherStep);

    public long UartRead { get; } = Nanos(Speed, LoopPrice.UartRead);

    public long UartWrite { get; } = Nanos(Speed, LoopPrice.UartWrite);

    // These three are guesses.
    public long FileWrite => IsTimed ? 20_000_000 : 0;

    public long FileByte => IsTimed ? 10_000 : 0;

    public long Reboot => IsTimed ? 1_000_000_000 : 0;

    /// <summary>The sample loop's own IL, for a tick of so many channels.</summary>
    public long Loop(int channels, OutputKind output) =>
        Nanos(Speed, LoopPrice.SampleOf(channels, output) - LoopPrice.DriverOf(output)) - channels * Adc - Clock;

    public long Sensor(int channels) => Nanos(Speed, LoopPrice.SensorOf(channels));

    private static long Nanos(BoardSpeed? speed, int instructions) => (long)(1000 * speed?.Micros(instructions) ?? 0);
}
