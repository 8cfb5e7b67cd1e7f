using nanoFramework.Hardware.Esp32;

namespace NanoFilter.Firmware;

/// <summary>Paces the samples by the board's clock, and serves the link in the time left.</summary>
/// <remarks>
/// Deadlines are absolute and carry 24 bits of a microsecond, so the rate does not drift. A late sample is taken at
/// once and the loop catches up. One that is a whole period late is an overrun: that tick is dropped and counted, and
/// later ticks keep their places.
/// </remarks>
internal class TimedLoop(Source source, Sink? sink, StreamRing ring, LinkServer link, Queries queries)
    : SampleLoop(source, sink, ring),
        ISampleLoop
{
    /// <summary>With fewer clock cycles left, a further step of the link might make the sample late.</summary>
    public const int StepAllowanceCycles = 74_400;

    /// <summary>After this long without time to spare, the link is served whatever that costs.</summary>
    protected const long LongestNeglect = 80_000L << Shift;

    /// <summary>Enough steps to take in one request and answer it.</summary>
    private const int StepsPerExchange = 192;

    protected readonly LinkServer Link = link;
    protected readonly Queries Queries = queries;
    protected long StartMicros;

    /// <summary>The least time that was left when a sample was taken. It is below zero.</summary>
    protected long WorstLeft;
    private long _stepAllowance;
    private long _overruns;
    private long _earlierOverruns;

    public void AllowForClock(int clockMhz) => _stepAllowance = (long)(StepAllowanceCycles / clockMhz) << Shift;

    public void ClearCounts()
    {
        _earlierOverruns -= _overruns;
        _overruns = InputClips = OutputClips = 0;
    }

    public virtual void CopyCounters(long[] counters)
    {
        long now = Clock.MicrosSince(0),
            span = now - StartMicros + ((Deadline - (now << Shift)) >> Shift);

        // Counting the samples would cost each of them 3% of the loop, and the deadline has the count already.
        long ticks = Period == 0 ? 0 : (long)((span + 0.499) * (1 << Shift) / Period + 0.5);
        counters[CountersReply.ClockMicros / 2] = now;
        counters[CountersReply.Samples / 2] = ticks - _overruns + _earlierOverruns;
        counters[CountersReply.SpanMicros / 2] = span;
        counters[CountersReply.Overruns / 2] = _overruns;
        counters[CountersReply.InputClips / 2] = InputClips;
        counters[CountersReply.OutputClips / 2] = OutputClips;
        counters[CountersReply.WorstLateMicros / 2] = -WorstLeft >> Shift;
    }

    protected override bool Begin()
    {
        WorstLeft = LeastLeft = -1;
        _earlierOverruns = _overruns;
        StartMicros = Clock.Micros();
        Deadline = StartMicros << Shift;
        ServeLinkBy = Deadline + LongestNeglect;
        return true;
    }

    protected override bool Wait(long left)
    {
        long deadline = Deadline,
            zero = 0;
        if (left <= zero)
        {
            NoteLateness(left);
            return (-left < Period && deadline - ServeLinkBy <= zero) || CatchUp();
        }

        // A stream that is about to lose rows gets all the time left, at the price of jitter.
        do
        {
            if (Link.Step() && !Queries.Answer())
            {
                return false;
            }

            left = deadline - ((long)HighResTimer.GetCurrent() << Shift);
        } while (left > _stepAllowance || (Ring.IsBehind && left > zero && Link.HasWork));

        ServeLinkBy = deadline + LongestNeglect;
        while (left > zero)
        {
            left = deadline - ((long)HighResTimer.GetCurrent() << Shift);
        }

        if (left < WorstLeft)
        {
            NoteLateness(left);
        }

        return true;
    }

    /// <summary>Keeps a filter that is too slow from locking the host out. False if a request needs a pause.</summary>
    protected bool ServeOneExchange()
    {
        int steps = StepsPerExchange;
        do
        {
            if (Link.Step() && !Queries.Answer())
            {
                return false;
            }
        } while (--steps > 0 && Link.HasWork);

        return true;
    }

    protected void DropTicks(long count)
    {
        if (count > 0)
        {
            _overruns += count;
            Ring.Drop((int)count);
        }
    }

    private void NoteLateness(long left)
    {
        WorstLeft = left < WorstLeft ? left : WorstLeft;
        LeastLeft = WorstLeft > -Period ? WorstLeft : 1 - Period;
    }

    /// <summary>After an overrun or many late samples, serves the link and drops the ticks that passed.</summary>
    private bool CatchUp()
    {
        if (!ServeOneExchange())
        {
            return false;
        }

        long lost = ((Clock.Micros() << Shift) - Deadline) / Period;
        DropTicks(lost);
        Deadline += lost * Period;
        ServeLinkBy = Deadline + LongestNeglect;
        return true;
    }
}
