using nanoFramework.Hardware.Esp32;

namespace NanoFilter.Firmware;

internal static class Clock
{
    /// <summary>Microseconds from a time until now.</summary>
    /// <remarks>nanoCLR keeps the timer's value unsigned through a cast, so it must be the right operand.</remarks>
    public static long MicrosSince(long micros) => -(micros - (long)HighResTimer.GetCurrent());

    /// <summary>Microseconds since boot.</summary>
    public static long Micros() => MicrosSince(0);
}
