using NanoFilter.Devices;

namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction
{
    COM2_TX,
    COM2_RX,
}

/// <summary>Stands in for nanoFramework.Hardware.Esp32's class, as <see cref="HighResTimer"/> does.</summary>
internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value)
    {
        Board board = Board.Locator();
        if (value == DeviceFunction.COM2_TX)
        {
            board.TxPin = pin;
        }
        else
        {
            board.RxPin = pin;
        }
    }
}

internal static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Board.Locator().ReadClockMicros();
}
