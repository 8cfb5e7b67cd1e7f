namespace NanoFilter.Firmware;

/// <summary>A filter as it is sent and stored. Nothing in one is used until <see cref="Problem"/> is none.</summary>
internal sealed class FilterImage
{
    public const int Magic = 0x544C464E; // "NFLT"

    /// <summary>
    /// The format that hosts write. Format 2 has no metadata, and format 1 also lacks the width of a sample.
    /// </summary>
    public const int CurrentFormat = 3;

    /// <summary>Of two stored images, the one whose sequence number is ahead is the newer.</summary>
    public const int SequenceAt = Envelope.HeaderWords;

    /// <summary>Two words: the sample period in microseconds, times 2^<see cref="PeriodShift"/>.</summary>
    public const int PeriodAt = 4;

    /// <summary>Two words: the rate in Hz as an IEEE double. Only hosts read it.</summary>
    public const int RateAt = 6;

    /// <summary>The name's length in bytes, then the name in UTF-8.</summary>
    public const int NameAt = 8;

    public const int PeriodShift = 24;
    public const long MinPeriod = 1L << PeriodShift;
    public const long MaxPeriod = 1_000_000_000L << PeriodShift;
    public const int MaxNameBytes = 256;
    public const int MaxMetadataWords = 256;
    public const int MaxStages = 16;
    public const int MaxDecimation = 1_000_000;

    /// <summary>During a store the heap holds the image, the last one, and two copies for the flash.</summary>
    public const int HeapBytesPerWord = 16;

    private const int HeapBytesPerStage = 1024;

    private int _stateBytes;

    public FilterImage(int[] words)
    {
        Content = words;
        Problem = Envelope.Check(words, Magic, CurrentFormat);
        if (Problem == Refusal.None)
        {
            Problem = CheckHeader() ? CheckStages() : Refusal.Malformed;
        }
    }

    public int[] Content { get; }

    public Refusal Problem { get; }

    /// <summary>The most heap that storing and running the filter takes.</summary>
    public int HeapBytes { get; private set; }

    /// <summary>The inputs that the filter takes for each output.</summary>
    public int Decimation { get; private set; } = 1;

    public int Format => Content[Envelope.FormatAt];

    public int SampleBits => Format == Envelope.FirstFormat ? TableStage.NarrowBits : Content[StagesAt + 1];

    public int Sequence => Content[SequenceAt];

    public long Period => Words.GetLong(Content, PeriodAt);

    /// <summary>
    /// Where the word after the name stands. From format 3 on it counts the words of metadata, which only hosts read.
    /// </summary>
    public int MetadataAt => NameAt + 1 + ((Content[NameAt] + 3) >> 2);

    /// <summary>The stages, in order.</summary>
    public StoredStage[] Stages { get; private set; } = new StoredStage[0];

    /// <summary>Identifies the integers, whatever the name, the rate, the metadata and the format.</summary>
    public int KernelChecksum
    {
        get
        {
            int crc = Crc32.Add(Crc32.Start, SampleBits);
            foreach (StoredStage stage in Stages)
            {
                crc = stage.AddTo(crc);
            }

            return ~crc;
        }
    }

    /// <summary>Where the stage count stands.</summary>
    private int StagesAt => MetadataAt + (Format < CurrentFormat ? 0 : 1 + Content[MetadataAt]);

    /// <summary>The most heap with a state for each of several channels.</summary>
    public int HeapBytesFor(int channels) => HeapBytes + (channels - 1) * _stateBytes;

    public void Renumber(int sequence)
    {
        Content[SequenceAt] = sequence;
        Envelope.Seal(Content, Magic, Format);
    }

    /// <summary>The filter's coefficients, which any number of kernels can share.</summary>
    public StageCoefficients[] ReadCoefficients()
    {
        StoredStage[] stages = Stages;
        var coefficients = new StageCoefficients[stages.Length];
        for (int i = 0, ticksPerInput = 1; i < stages.Length; ticksPerInput *= stages[i++].Factor)
        {
            coefficients[i] = stages[i].ReadCoefficients(SampleBits, ticksPerInput - 1);
        }

        return coefficients;
    }

    public Kernel CreateTableKernel() =>
        (SampleBits == TableStage.NarrowBits && Stages.Length == 1 ? Stages[0].CreateLoneKernel() : null)
        ?? new TableKernel(ReadCoefficients());

    private bool CheckHeader() =>
        Content.Length > NameAt
        && Period >= MinPeriod
        && Period <= MaxPeriod
        && Content[NameAt] is >= 0 and <= MaxNameBytes
        && MetadataAt < Content.Length - 1
        && (Format < CurrentFormat || Content[MetadataAt] is >= 0 and <= MaxMetadataWords)
        && StagesAt < Content.Length - 1
        && Content[StagesAt] is >= 1 and <= MaxStages
        && SampleBits is TableStage.NarrowBits or TableStage.WideBits;

    private Refusal CheckStages()
    {
        int at = StagesAt + (Format == Envelope.FirstFormat ? 1 : 2),
            end = Content.Length - 1;
        HeapBytes = Content.Length * HeapBytesPerWord;
        Stages = new StoredStage[Content[StagesAt]];
        for (int i = 0; i < Stages.Length; i++)
        {
            if (at + StoredStage.FewestWords > end)
            {
                return Refusal.Malformed;
            }

            StoredStage stage = Stages[i] = StoredStage.At(Content, at);
            Refusal problem = stage.Check(end, SampleBits);
            if (problem != Refusal.None)
            {
                return problem;
            }

            if (stage.Factor > MaxDecimation / Decimation)
            {
                return Refusal.Malformed;
            }

            Decimation *= stage.Factor;
            HeapBytes += HeapBytesPerStage + stage.HeapBytes;
            _stateBytes += HeapBytesPerStage + stage.StateBytes;
            at = stage.End;
        }

        return at == end ? Refusal.None : Refusal.Malformed;
    }
}
