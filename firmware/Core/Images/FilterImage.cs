namespace NanoFilter.Firmware;

/// <summary>A filter as it is sent and stored. Nothing in one is used until <see cref="Problem"/> is none.</summary>
internal sealed class FilterImage
{
    public const int Magic = 0x544C464E; // "NFLT"

    /// <summary>Of two stored images, the one whose sequence number is ahead is the newer.</summary>
    public const int SequenceAt = Envelope.HeaderWords;

    /// <summary>Two words: the sample period in microseconds, times 2^<see cref="PeriodShift"/>.</summary>
    public const int PeriodAt = 4;

    /// <summary>Two words: the rate in Hz as an IEEE double. Only hosts read it.</summary>
    public const int RateAt = 6;

    /// <summary>The name's length in bytes, then the name in UTF-8. The stage count and the stages follow it.</summary>
    public const int NameAt = 8;

    /// <summary>Starts a FIR stage: then the tap count, the shift, and the taps two to a word.</summary>
    public const int FirKind = 1;

    /// <summary>Starts an IIR stage: then the section count, and B0, B1, B2, A1, A2 in Q29 for each.</summary>
    public const int IirKind = 2;

    public const int PeriodShift = 24;
    public const long MinPeriod = 1L << PeriodShift;
    public const long MaxPeriod = 1_000_000_000L << PeriodShift;
    public const int MaxNameBytes = 256;
    public const int MaxStages = 16;
    public const int MaxTaps = 8191;
    public const int MaxSections = 256;
    public const int MaxFirShift = 30;

    /// <summary>During a store the heap holds the image, the last one, and two copies for the flash.</summary>
    public const int HeapBytesPerWord = 16;

    private const int HeapBytesPerTap = 24;
    private const int HeapBytesPerSection = 160;
    private const int HeapBytesPerStage = 1024;

    public FilterImage(int[] words)
    {
        Content = words;
        Problem = Envelope.Check(words, Magic);
        if (Problem == Refusal.None)
        {
            Problem = CheckHeader() ? CheckStages() : Refusal.Malformed;
        }
    }

    public int[] Content { get; }

    public Refusal Problem { get; }

    /// <summary>The most heap that storing and running the filter takes.</summary>
    public int HeapBytes { get; private set; }

    public int Sequence => Content[SequenceAt];

    public long Period => Words.GetLong(Content, PeriodAt);

    /// <summary>Where the stage count stands.</summary>
    public int StagesAt => NameAt + 1 + ((Content[NameAt] + 3) >> 2);

    /// <summary>Identifies the integers, whatever the name and the rate.</summary>
    public int KernelChecksum => Crc32.Of(Content, StagesAt, Content.Length - 1);

    public void Renumber(int sequence)
    {
        Content[SequenceAt] = sequence;
        Envelope.Seal(Content, Magic);
    }

    public Kernel CreateTableKernel()
    {
        var stages = new TableStage[Content[StagesAt]];
        for (int i = 0, at = StagesAt + 1; i < stages.Length; i++, at += StageWords(at))
        {
            stages[i] = Content[at] == FirKind ? CreateFir(at) : new BiquadTable(Content, at + 2, Content[at + 1]);
        }

        return new TableKernel(stages);
    }

    public int StageWords(int at) =>
        Content[at] == FirKind
            ? 3 + ((Content[at + 1] + 1) >> 1)
            : 2 + Content[at + 1] * BiquadTable.CoefficientsPerSection;

    private FirTable CreateFir(int at)
    {
        int[] taps = new int[Content[at + 1]];
        for (int i = 0; i < taps.Length; i++)
        {
            taps[i] = Words.GetHalf(Content, at + 3, i);
        }

        return new FirTable(taps, Content[at + 2]);
    }

    private bool CheckHeader() =>
        Content.Length > NameAt
        && Period >= MinPeriod
        && Period <= MaxPeriod
        && Content[NameAt] is >= 0 and <= MaxNameBytes
        && StagesAt < Content.Length - 1
        && Content[StagesAt] is >= 1 and <= MaxStages;

    private Refusal CheckStages()
    {
        int at = StagesAt + 1,
            end = Content.Length - 1;
        HeapBytes = Content.Length * HeapBytesPerWord;
        for (int left = Content[StagesAt]; left > 0; left--, at += StageWords(at))
        {
            if (at + 2 >= end)
            {
                return Refusal.Malformed;
            }

            int kind = Content[at],
                count = Content[at + 1];
            int most =
                kind == FirKind ? MaxTaps
                : kind == IirKind ? MaxSections
                : 0;
            if (
                count < 1
                || count > most
                || at + StageWords(at) > end
                || (kind == FirKind && Content[at + 2] is < 1 or > MaxFirShift)
            )
            {
                return Refusal.Malformed;
            }

            for (int i = 0; kind == IirKind && i < count; i++)
            {
                Refusal problem = CheckSection(at + 2 + i * BiquadTable.CoefficientsPerSection);
                if (problem != Refusal.None)
                {
                    return problem;
                }
            }

            HeapBytes += HeapBytesPerStage + count * (kind == FirKind ? HeapBytesPerTap : HeapBytesPerSection);
        }

        return at == end ? Refusal.None : Refusal.Malformed;
    }

    private Refusal CheckSection(int at)
    {
        long one = 1 << BiquadTable.CoefficientShift,
            total = 0;
        for (int i = at; i < at + BiquadTable.CoefficientsPerSection; i++)
        {
            long coefficient = Content[i];
            total += coefficient < 0 ? -coefficient : coefficient;
            if (Content[i] == int.MinValue || total >= one * 15)
            {
                return Refusal.Overflows;
            }
        }

        // Both poles are inside the unit circle exactly when (A1, A2) is inside this triangle.
        long a1 = Content[at + 3],
            a2 = Content[at + 4];
        return a2 < one && a1 < one + a2 && -a1 < one + a2 ? Refusal.None : Refusal.Unstable;
    }
}
