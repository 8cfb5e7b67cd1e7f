namespace NanoFilter.Firmware;

/// <summary>Takes each sample when the sensor has it, and serves the link while it has none.</summary>
/// <remarks>
/// A sensor does not say what it has lost. But since the loop last found it empty, it has made a sample in every whole
/// period, and those that were neither read nor fit its queue are counted as overruns.
/// </remarks>
internal sealed class ClockedLoop(Source source, Sink? sink, StreamRing ring, LinkServer link, Queries queries)
    : TimedLoop(source, sink, ring, link, queries)
{
    private readonly IPaceSetter _sensor = source.PaceSetter!;
    private long _emptyAt;
    private long _servedAt;
    private long _takenSinceEmpty;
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
        _emptyAt = _servedAt = Deadline;
        _takenSinceEmpty = _samples = 0;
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

        while (!_sensor.Poll())
        {
            _emptyAt = _servedAt = now;
            _takenSinceEmpty = 0;

            // A poll may cost as much as several steps of the link, so those come in turns of a quarter period.
            do
            {
                if (Link.Step() && !Queries.Answer())
                {
                    return false;
                }

                now = Clock.Micros() << Shift;
            } while (now - _emptyAt < period >> 2 && Link.HasWork);
        }

        long lost = (now - _emptyAt) / period - _takenSinceEmpty - _sensor.QueueLength;
        DropTicks(lost);
        _takenSinceEmpty += lost > 0 ? lost + 1 : 1;
        _latestMicros = Clock.Micros();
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
