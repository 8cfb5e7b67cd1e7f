using NanoFilter.Formats.Report;

namespace NanoFilter.Formats.Recordings;

/// <summary>Takes a recording through a filter, each channel by itself.</summary>
internal abstract class FilterRun(RunTrace? trace)
{
    /// <summary>Given the first channel, before and after.</summary>
    public RunTrace? Trace => trace;

    /// <summary>Samples so far that lay outside the scale on the way in.</summary>
    public virtual long ClippedInputs => 0;

    /// <summary>Samples so far that saturated in the filter.</summary>
    public virtual long Saturated => 0;

    /// <summary>The events in the outputs so far. Null unless the last stage gives events.</summary>
    public EventCounter? Events { get; init; }

    /// <summary>Runs to the end of the input, telling <paramref name="progress"/> how many frames are done.</summary>
    public abstract void WriteTo(SampleWriter output, Action<long> progress);
}
