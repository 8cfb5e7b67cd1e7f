using NanoFilter.Firmware;

namespace NanoFilter.Device;

/// <summary>Makes a program a nanofilter board: it filters a sensor, and takes new filters over the link.</summary>
public static partial class FilterDevice
{
    /// <summary>Runs until the power goes. The filter drives the output that nf.config names.</summary>
    public static void Run(Sensor sensor) => Run(sensor, null);

    /// <summary>Runs until the power goes, with a sink of your own in place of that output.</summary>
    public static void Run(Sensor sensor, Sink? sink)
    {
        var controller = new Controller();
        var watchdog = new Watchdog(controller);
        bool isOwn = sink != null;
        sink ??= OutputOf(controller.Settings, sensor);
        Emulate(ref sensor, ref sink);
        var source = new SensorSource(sensor, watchdog, controller.Queries);
        if (isOwn)
        {
            int channels = sink!.Channels < source.Channels ? sink.Channels : source.Channels;
            sink = channels < 1 ? null : new WatchedSink(sink, watchdog, channels);
        }

        controller.Queries.DescribeSink(isOwn);
        controller.Prepare(new Peripherals(source, sink));
        watchdog.Run();
    }

    private static Sink? OutputOf(Settings settings, Sensor sensor)
    {
        Sink? output = Sinks.For(settings, SensorSource.ChannelsOf(sensor));
        return output != null && sensor.SampleBits == TableStage.WideBits ? new NarrowedSink(output) : output;
    }

    /// <summary>Lets the emulator stand in for hardware that it lacks. On a board this is no code.</summary>
    static partial void Emulate(ref Sensor sensor, ref Sink? sink);
}
