namespace NanoFilter.Firmware;

/// <summary>Takes each sample when the sensor has it, and serves the link while it has none.</summary>
/// <remarks>
/// A sensor does not say what it has lost. But since the loop last had to wait for it, it has made a sample in every
/// whole period, and those that were neither read nor fit its queue are counted as overruns.
/// </remarks>
internal sealed class ClockedLoop(Source source, Sink? sink, StreamRing ring, LinkServer link, Queries queries)
    : TimedLoop(source, sink, ring, link, queries)
{
    private readonly IPaceSetter _sensor = source.PaceSetter!;
    private long _servedAt;

    /// <summary>When the loop last took a sample it had waited for, and how many it took or lost since.</summary>
    private long _freshAt,
        _takenSince;
    private long _samples;
    private long _latestMicros;
    private int _waiting;

    /// <summary>Counts whole periods between samples, so that the rate is the sensor's own.</summary>
    public override void CopyCounters(long[] counters)
    {
        base.CopyCounters(counters);
        counters[CountersReply.Samples / 2] = _samples;
        counters[CountersReply.SpanMicros / 2] = _latestMicros - StartMicros;
    }

    protected override bool Begin()
    {
        base.Begin();
        _freshAt = _servedAt = Deadline;
        _takenSince = _samples = 0;
        _latestMicros = StartMicros;
        _waiting = _sensor.QueueLength + 1;
        return Wait(0);
    }

    protected override bool Wait(long left)
    {
        // That brings the next tick here too, whatever the board's clock says.
        ServeLinkBy = Deadline;
        long period = _sensor.Period,
            now = Clock.Micros() << Shift;
        if (now - _servedAt > LongestNeglect)
        {
            if (!ServeOneExchange())
            {
                return false;
            }

            _servedAt = now = Clock.Micros() << Shift;
        }

        bool wasEmpty = false;
        while (!_sensor.Poll())
        {
            wasEmpty = true;
            _servedAt = now;

            // A driver's poll may take a millisecond and leave garbage, so the link has a quarter period between two.
            do
            {
                if (Link.Step() && !Queries.Answer())
                {
                    return false;
                }

                now = Clock.Micros() << Shift;
            } while (now - _servedAt < period >> 2);
        }

        _latestMicros = Clock.Micros();
        if (wasEmpty)
        {
            _freshAt = _latestMicros << Shift;
            _takenSince = 0;
            _waiting = _waiting > 1 ? 1 : _waiting;
        }
        else
        {
            long lost = (now - _freshAt) / period - _takenSince - _sensor.QueueLength;
            DropTicks(lost);
            _takenSince += lost > 0 ? lost + 1 : 1;
        }

        _samples++;

        // Samples that were already waiting would make the rate look higher, so the count starts after them.
        if (_waiting > 0)
        {
            _waiting--;
            _samples = 0;
            StartMicros = _latestMicros;
        }

        return true;
    }
}
