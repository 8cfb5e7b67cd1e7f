namespace NanoFilter.Firmware;

/// <summary>Runs the sample loop flat out for some ticks, and times it. Waiting for a sensor is left out.</summary>
internal sealed class BenchLoop(Source source, Sink? sink, StreamRing ring) : SampleLoop(source, sink, ring)
{
    private const int AdcTicks = 64;
    private const int SensorTicks = 4;
    private const long SlowPeriod = 25_000L << Shift;

    private readonly IPaceSetter? _awaited = source.PaceSetter;
    private readonly int _ticks = TicksFor(source);
    private long _startMicros;
    private long _lastDeadline;
    private int _elapsedMicros;

    /// <summary>Few for a sensor, since the filter is paused while each of its samples is waited for.</summary>
    public static int TicksFor(Source source) =>
        source.Kind == SourceKind.Adc ? AdcTicks
        : source.PaceSetter is { Period: > SlowPeriod } ? 1
        : SensorTicks;

    /// <summary>Returns once the sensor has a sample, with the microseconds before the poll that found it.</summary>
    public static long Await(IPaceSetter sensor)
    {
        long start = Clock.Micros(),
            end = start;
        while (!sensor.Poll())
        {
            end = Clock.Micros();
        }

        return end - start;
    }

    public void Time(int channels, int[] reply)
    {
        Run(null, channels, period: 1);
        reply[BenchReply.Samples] = reply[BenchReply.Outputs] = _ticks;
        reply[BenchReply.ElapsedMicros] = _elapsedMicros;
        reply[BenchReply.LongestMicros] = _elapsedMicros / _ticks;
    }

    /// <summary>Every deadline lies in the past, and no lateness is too much, so only the last tick waits.</summary>
    protected override bool Begin()
    {
        Deadline = (Clock.Micros() - 1) << Shift;
        _lastDeadline = Deadline + _ticks;
        ServeLinkBy = _awaited == null ? _lastDeadline - 1 : Deadline;
        LeastLeft = long.MinValue;
        _startMicros = Clock.Micros();
        return _awaited == null || Wait(0);
    }

    protected override bool Wait(long left)
    {
        if (Deadline == _lastDeadline)
        {
            _elapsedMicros = (int)Clock.MicrosSince(_startMicros);
            return false;
        }

        _startMicros += Await(_awaited!);
        return true;
    }
}
