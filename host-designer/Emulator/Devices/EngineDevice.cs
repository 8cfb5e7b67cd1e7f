namespace NanoFilter.Devices;

/// <summary>The native engine of a board that has one. Each method is that of NanoFilter.Native.Engine.</summary>
public abstract class EngineDevice
{
    /// <summary>Starts from rest, and gives 0 or a refusal.</summary>
    public abstract int Start(int[] image, long period, int[] adcChannels, int adcZero, int dacChannel);

    /// <summary>Stops it, if it runs.</summary>
    public abstract void Halt();

    /// <summary>Takes the counters of the run.</summary>
    public abstract void ReadCounters(int[] counters);

    /// <summary>Starts keeping rows, from the next output on.</summary>
    public abstract void StartStream(int channels, bool hasInputs);

    /// <summary>Reads whole rows, and gives the count of their values.</summary>
    public abstract int ReadStream(int index, int[] words);
}
