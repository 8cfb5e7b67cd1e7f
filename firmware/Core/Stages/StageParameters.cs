namespace NanoFilter.Firmware;

/// <summary>A stage's stored words, not yet checked, and its place in the filter.</summary>
internal sealed class StageWords(int[] words, int sampleBits, int idleTicks)
{
    public readonly int[] Words = words;
    public readonly int SampleBits = sampleBits;

    /// <summary>The ticks that earlier decimators leave it between two of its inputs.</summary>
    public readonly int IdleTicks = idleTicks;
}

/// <summary>What the words mean to one kind of stage: any kind but the FIR and the IIR.</summary>
/// <remarks>The words may hold anything, so nothing else is used unless <see cref="IsValid"/>.</remarks>
internal abstract class StageParameters : StageCoefficients
{
    /// <summary>The most samples in a window.</summary>
    public const int MaxLength = 8191;

    /// <summary>Whether the words are as many as the kind takes, and its arithmetic cannot overflow on them.</summary>
    public abstract bool IsValid { get; }

    /// <summary>The inputs that it takes for each output.</summary>
    public virtual int Factor => 1;

    /// <summary>The heap for the arrays of one state.</summary>
    public virtual int StateBytes => 0;

    public sealed override bool Decimates => Factor > 1;

    /// <summary>The square root, rounded down, of a number from 0 to 2^46.</summary>
    /// <remarks>
    /// Between two powers of 4, a chord is within 6% of the root. Three steps of Newton's method from there end on
    /// the answer or one above it.
    /// </remarks>
    public static long Root(long square)
    {
        if (square == 0)
        {
            return 0;
        }

        int bits = square >> 32 != 0 ? 32 : square >> 16 != 0 ? 16 : 0,
            top = (int)(square >> bits);
        if (top > 255)
        {
            bits += 8;
            top >>= 8;
        }

        bits = (bits >> 1) + (top > 15 ? (top > 63 ? 3 : 2) : (top > 3 ? 1 : 0));
        long root = ((square >> bits) + (2 << bits)) / 3;
        root = (root + square / root) >> 1;
        root = (root + square / root) >> 1;
        root = (root + square / root) >> 1;
        return root * root > square ? root - 1 : root;
    }
}
