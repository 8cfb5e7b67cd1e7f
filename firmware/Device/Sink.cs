global using NanoFilter.Device;

namespace NanoFilter.Device;

/// <summary>Where the outputs go. A failure in it is treated as one in the <see cref="Sensor"/> is.</summary>
public abstract class Sink
{
    internal readonly int Channels;

    /// <summary>A sink for the outputs of the first so many channels.</summary>
    protected Sink(int channels) => Channels = channels;

    /// <summary>Sets the hardware up. It may be called again, and then opens only what is not open yet.</summary>
    public virtual void Open() { }

    /// <summary>Takes an output as soon as it is made. A decimator's idle ticks bring no call.</summary>
    /// <param name="channel">From 0.</param>
    /// <param name="sample">As wide as the input's.</param>
    public abstract void Write(int channel, int sample);

    /// <summary>Goes to a safe state after a failure has halted the filter. Unless overridden, writes zeros.</summary>
    public virtual void Rest()
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            Write(channel, 0);
        }
    }
}
