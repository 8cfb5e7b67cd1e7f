using NanoFilter.Devices;

namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction
{
    COM1_TX,
    COM1_RX,
    COM2_TX,
    COM2_RX,
    PWM1,
}

/// <summary>Stands in for nanoFramework.Hardware.Esp32's class, as <see cref="HighResTimer"/> does.</summary>
internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value)
    {
        if (value == DeviceFunction.PWM1)
        {
            Board.Locator().PwmPin = pin;
        }
        else
        {
            Board.Locator().UartPins[(int)value] = pin;
        }
    }
}

internal static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Board.Locator().ReadClockMicros();
}
