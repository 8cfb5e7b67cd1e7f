using NanoFilter.Devices;

namespace NanoFilter.Device;

public static partial class FilterDevice
{
    static partial void Emulate(ref Sensor sensor, ref Sink? sink)
    {
        sensor = (Sensor)Board.Locator().StandInForSensor(sensor);
        sink = (Sink?)Board.Locator().StandInForSink(sink);
    }
}
