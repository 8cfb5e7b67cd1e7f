namespace NanoFilter.Firmware;

/// <summary>Reads one channel's raw code.</summary>
/// <remarks>A delegate can be the driver's own method. That saves a call, which costs nanoCLR 15 additions.</remarks>
internal delegate int CodeReader();

/// <summary>The inputs as the sample loop sees them: codes, and the straight line from a code to a sample.</summary>
internal abstract class Source(int channels, int sampleBits)
{
    public readonly int Channels = channels;
    public readonly int SampleBits = sampleBits;

    /// <summary>A sample is its code less <see cref="Zero"/>, shifted left by this.</summary>
    public int Shift;
    public int Zero;

    /// <summary>At these codes and beyond them, the input clips in the converter or in the sample.</summary>
    public int LowRail = -1 << (sampleBits - 1),
        HighRail = ~(-1 << (sampleBits - 1));

    /// <summary>Whether it has failed, and given no sample since.</summary>
    public bool IsFailing;

    public abstract SourceKind Kind { get; }

    /// <summary>The sensor, if its own clock sets the pace.</summary>
    public virtual IPaceSetter? PaceSetter => null;

    /// <summary>Opens whatever is not open yet. On each tick the readers are called once, in order.</summary>
    /// <param name="channels">A benchmark may want more than there are. Those that there are then stand in.</param>
    public abstract CodeReader[] Open(int channels);

    /// <summary>Called after an exception. Gives a closer account than the caller's, if the source has one.</summary>
    public virtual FailedWork NoteFailure(FailedWork work) => work;

    public int ToSample(int code)
    {
        int sample = (code - Zero) << Shift,
            highest = ~(-1 << (SampleBits - 1));
        return sample > highest ? highest
            : sample < ~highest ? ~highest
            : sample;
    }
}

/// <summary>A source whose own clock makes the samples.</summary>
internal interface IPaceSetter
{
    /// <summary>The nominal period, in the units of <see cref="FilterImage.Period"/>.</summary>
    long Period { get; }

    /// <summary>How many samples can wait to be read before one is lost.</summary>
    int QueueLength { get; }

    /// <summary>Whether a sample waits. Throws if none has come for far too long.</summary>
    bool Poll();
}
