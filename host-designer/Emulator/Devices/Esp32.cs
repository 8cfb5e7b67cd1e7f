using NanoFilter.Devices;

namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction
{
    COM1_TX,
    COM1_RX,
    COM2_TX,
    COM2_RX,
}

/// <summary>Stands in for nanoFramework.Hardware.Esp32's class, as <see cref="HighResTimer"/> does.</summary>
internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => Board.Locator().UartPins[(int)value] = pin;

    public static int GetFunctionPin(DeviceFunction function) => Board.Locator().UartPins[(int)function];
}

internal static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Board.Locator().ReadClockMicros();
}
