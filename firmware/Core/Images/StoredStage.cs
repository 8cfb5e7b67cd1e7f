namespace NanoFilter.Firmware;

/// <summary>A stage as it lies in an image: its kind, a count, and what that kind adds.</summary>
/// <remarks>Nothing in one is used until <see cref="Check"/> has found no problem.</remarks>
internal abstract class StoredStage(int[] words, int start)
{
    /// <summary>Every stage has at least these, so they may be read before the check.</summary>
    public const int FewestWords = 2;

    /// <summary>The whole image.</summary>
    public int[] Content => words;

    /// <summary>Where the stage's first word stands.</summary>
    public int Start => start;

    public StageKind Kind => (StageKind)words[start];

    /// <summary>The taps, the sections, or the samples in a window.</summary>
    public int Count => words[start + 1];

    /// <summary>Where the first coefficient stands.</summary>
    public abstract int CoefficientsAt { get; }

    /// <summary>Where the word after the stage stands.</summary>
    public abstract int End { get; }

    /// <summary>The heap for its coefficients and one state, as far as that grows with <see cref="Count"/>.</summary>
    public abstract int HeapBytes { get; }

    /// <summary>The part of that heap which each further state takes again.</summary>
    public abstract int StateBytes { get; }

    /// <summary>The inputs that it takes for each output.</summary>
    public virtual int Factor => 1;

    /// <summary>The one place where the firmware tells the kinds apart. Null for one that it does not know.</summary>
    public static StoredStage? At(int[] words, int start) =>
        (StageKind)words[start] switch
        {
            StageKind.Fir or StageKind.DecimatingFir => new StoredFir(words, start),
            StageKind.Iir => new StoredIir(words, start),
            StageKind.Rectify or StageKind.Median or StageKind.Rms => new StoredNonlinear(words, start),
            _ => null,
        };

    /// <summary>Whether the stage can run, and lies wholly before the word at <paramref name="limit"/>.</summary>
    public abstract Refusal Check(int limit);

    /// <summary>Its table, for a stage that earlier decimators leave so many ticks between two inputs.</summary>
    public abstract StageCoefficients ReadCoefficients(int sampleBits, int idleTicks);

    /// <summary>A faster loop for when it is the whole of a plain filter, if it has one.</summary>
    public virtual Kernel? CreateLoneKernel() => null;
}
