namespace NanoFilter.Firmware;

/// <summary>What the link asks of whatever takes the samples. None of it allocates.</summary>
internal interface ISampleLoop
{
    /// <summary>Takes the counters at one instant. Each goes at half its place in the reply.</summary>
    void CopyCounters(long[] counters);

    void ClearCounts();

    /// <summary>Starts a stream of the first so many channels. Its first row holds the next output.</summary>
    IStreamSource StartStream(int channels, bool hasInputs);
}

/// <summary>Native code that takes the samples in the managed loop's place.</summary>
internal interface INativeEngine : ISampleLoop
{
    /// <summary>Whether it can keep the filter's rate on the board's inputs.</summary>
    bool Takes(FilterImage image);

    /// <summary>Serves the link while the engine runs, and returns when a request needs a pause.</summary>
    void Run(FilterImage image);

    /// <summary>Runs for a moment with no output, and writes the reply to <see cref="Request.Bench"/>.</summary>
    Refusal Time(FilterImage image, int channels, int rateHz, int[] reply);

    /// <summary>Its filter alone, for test vectors.</summary>
    Kernel CreateKernel(FilterImage image);
}

/// <summary>The analog test, on a board that can drive its own input.</summary>
internal interface IAnalogProbe
{
    /// <summary>Whether the words of a <see cref="Request.Probe"/> are in range.</summary>
    bool Accepts(int[] request, int length);

    /// <summary>Plays the wave through the kernel and fills the records. Gives the worst lateness in µs.</summary>
    int Run(Kernel kernel, int[] wave, int[] request, int[] records);
}
