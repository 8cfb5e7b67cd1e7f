namespace NanoFilter.Firmware;

/// <summary>The table of one stage of a filter. It never changes, so any number of states can share it.</summary>
internal abstract class StageCoefficients
{
    /// <summary>Whether some of the stage's steps give no output.</summary>
    public virtual bool Decimates => false;

    /// <summary>A new state, at rest.</summary>
    public abstract TableStage CreateState();
}

/// <summary>The state of a stage, or of a chain of them, for one signal. No method allocates.</summary>
/// <remarks>
/// Exported C# and the desktop compile the files of this folder too, so they use nothing else of the firmware.
/// </remarks>
internal abstract class TableStage(int sampleBits)
{
    /// <summary>What a decimating stage gives for an input whose output is not kept.</summary>
    public const int NoOutput = int.MinValue + 1;

    public const int NarrowBits = 16;
    public const int WideBits = 24;

    private readonly int _highest = (1 << (sampleBits - 1)) - 1;

    /// <summary>Set when an output saturates. Whoever counts those clears it.</summary>
    public bool HasClipped { get; set; }

    /// <summary>Filters one sample, and gives the output or <see cref="NoOutput"/>.</summary>
    public abstract int Step(int sample);

    /// <summary>
    /// Uses a tick on which a decimator gave this stage no input, to shorten its next step. It changes no result.
    /// </summary>
    /// <returns>Whether there is more to do before that step.</returns>
    public virtual bool WorkAhead() => false;

    /// <summary>Sets the state as if the input had always been this, and gives the output that it settles at.</summary>
    /// <remarks>Decimation is then at the start of its count. A sample of 0 gives the state at rest, and 0.</remarks>
    public abstract int Prime(int sample);

    /// <summary>Returns to rest.</summary>
    public void Reset() => Prime(0);

    /// <summary>
    /// Clamps to the stage's width. A value that fits 16 bits fits either width, and can skip the call.
    /// </summary>
    protected int Saturate(long value)
    {
        int highest = _highest;
        if (value <= highest && value >= ~highest)
        {
            return (int)value;
        }

        HasClipped = true;
        return value < 0 ? ~highest : highest;
    }

    protected static void Fill(int[] line, int start, int end, int value)
    {
        for (int i = start; i < end; i++)
        {
            line[i] = value;
        }
    }
}
