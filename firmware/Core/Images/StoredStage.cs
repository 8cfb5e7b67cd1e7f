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

    public int Kind => words[start];

    /// <summary>The taps, the sections, or the parameters.</summary>
    public int Count => words[start + 1];

    /// <summary>Where the first coefficient or parameter stands.</summary>
    public abstract int CoefficientsAt { get; }

    /// <summary>Where the word after the stage stands.</summary>
    public abstract int End { get; }

    /// <summary>The heap for its coefficients and one state, as far as that grows with <see cref="Count"/>.</summary>
    public abstract int HeapBytes { get; }

    /// <summary>The part of that heap which each additional state takes again.</summary>
    public abstract int StateBytes { get; }

    /// <summary>The inputs that it takes for each output.</summary>
    public virtual int Factor => 1;

    public static StoredStage At(int[] words, int start) =>
        words[start] switch
        {
            StoredFir.PlainKind or StoredFir.DecimatingKind => new StoredFir(words, start),
            StoredIir.IirKind => new StoredIir(words, start),

            // Its check refuses a kind that StageKinds does not list.
            _ => new StoredParametric(words, start),
        };

    /// <summary>Whether the stage can run, and lies wholly before the word at <paramref name="limit"/>.</summary>
    public abstract Refusal Check(int limit, int sampleBits);

    /// <summary>Adds the words that define its arithmetic to a CRC register.</summary>
    public virtual int AddTo(int crc) => AddTo(crc, start);

    /// <summary>Its table, for a stage that earlier decimators leave so many ticks between two inputs.</summary>
    public abstract StageCoefficients ReadCoefficients(int sampleBits, int idleTicks);

    /// <summary>A faster loop for when it is the whole of a 16-bit filter, if it has one.</summary>
    public virtual Kernel? CreateLoneKernel() => null;

    protected int AddTo(int crc, int from)
    {
        for (int end = End; from < end; from++)
        {
            crc = Crc32.Add(crc, words[from]);
        }

        return crc;
    }
}
