using NanoFilter.Firmware;

namespace NanoFilter.Device;

/// <summary>Your own source of samples, for <see cref="FilterDevice"/> to filter.</summary>
/// <remarks>
/// Touch the hardware only in the three methods. They may allocate, sleep and throw. An exception, or a call that
/// lasts over 2 s, halts the filter: `nanofilter status` says why, and <see cref="Open"/> is tried again after 3 s.
/// </remarks>
public abstract class Sensor
{
    internal readonly int Channels;
    internal readonly int SampleBits;
    internal readonly bool HasClock;
    internal readonly double RateHz;
    internal readonly int QueueLength;

    /// <summary>When the last read ended, if it has a clock.</summary>
    internal long ReadMicros;

    private readonly long _halfPeriodMicros;

    /// <summary>A sensor that the board reads by its own clock, at the filter's rate.</summary>
    /// <param name="channels">From 1 to 6. Each runs through a state of its own.</param>
    /// <param name="sampleBits">16 or 24, as the spec's sample_bits.</param>
    protected Sensor(int channels, int sampleBits)
    {
        Channels = channels;
        SampleBits = sampleBits;
    }

    /// <summary>A sensor whose own clock sets the pace. The board reads it whenever <see cref="IsReady"/>.</summary>
    /// <param name="channels">From 1 to 6. Each runs through a state of its own.</param>
    /// <param name="sampleBits">16 or 24, as the spec's sample_bits.</param>
    /// <param name="rateHz">From 1 to 100,000. The board takes only filters within 1% of it.</param>
    /// <param name="queueLength">How many samples it can hold unread, as in a FIFO. Overruns are counted by it.</param>
    protected Sensor(int channels, int sampleBits, double rateHz, int queueLength = 1)
        : this(channels, sampleBits)
    {
        HasClock = true;
        RateHz = rateHz;
        QueueLength = queueLength;
        _halfPeriodMicros = (long)(0.5e6 / rateHz);
    }

    /// <summary>Sets the hardware up, within 4 s. It is called at the start, and again after any failure.</summary>
    public virtual void Open() { }

    /// <summary>Whether a sample waits in a sensor that has its own clock.</summary>
    /// <remarks>
    /// Leave it out if <see cref="Read"/> waits for the sample by itself. The link then gets the first half of each
    /// period, and the rest goes to that wait.
    /// </remarks>
    public virtual bool IsReady() => Clock.MicrosSince(ReadMicros) >= _halfPeriodMicros;

    /// <summary>Gives each channel's next sample, as a signed number. One beyond the width counts as clipped.</summary>
    /// <param name="samples">A place for each channel. It is the same array every time.</param>
    public abstract void Read(int[] samples);
}
