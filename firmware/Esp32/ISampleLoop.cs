namespace NanoFilter.Firmware;

/// <summary>What the link asks of whatever takes the samples. None of it allocates.</summary>
internal interface ISampleLoop
{
    /// <summary>Takes the counters at one instant. Each goes at half its place in the reply.</summary>
    void CopyCounters(long[] counters);

    /// <summary>Copies records from an index on, or from the oldest that is left. Returns the reply's length.</summary>
    int WriteCapture(int[] reply, bool restart, int index);

    /// <summary>Makes the next output a stream's value 0.</summary>
    IStreamSource StartStream();
}
