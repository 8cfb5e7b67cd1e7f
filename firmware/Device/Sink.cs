namespace NanoFilter.Firmware;

/// <summary>Where the outputs of the first so many channels go.</summary>
internal abstract class Sink(int channels)
{
    public readonly int Channels = channels;

    /// <summary>Called before every run. It opens whatever is not open yet.</summary>
    public abstract void Open();

    /// <summary>Takes an output as soon as it is made. A decimator's idle ticks bring no call.</summary>
    public abstract void Write(int channel, int sample);

    /// <summary>Puts out a zero signal after a failure. It may throw.</summary>
    public virtual void Rest()
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            Write(channel, 0);
        }
    }
}
