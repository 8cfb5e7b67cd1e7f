namespace NanoFilter.Firmware;

/// <summary>A filter as it is sent and stored. Nothing in one is used until <see cref="Problem"/> is none.</summary>
internal sealed class FilterImage
{
    public const int Magic = 0x544C464E; // "NFLT"

    /// <summary>Has the width of a sample after the stage count, and every kind of stage.</summary>
    /// <remarks>A filter that format 1 can hold has no image in this one, so a filter has only one checksum.</remarks>
    public const int PipelineFormat = 2;

    /// <summary>Of two stored images, the one whose sequence number is ahead is the newer.</summary>
    public const int SequenceAt = Envelope.HeaderWords;

    /// <summary>Two words: the sample period in microseconds, times 2^<see cref="PeriodShift"/>.</summary>
    public const int PeriodAt = 4;

    /// <summary>Two words: the rate in Hz as an IEEE double. Only hosts read it.</summary>
    public const int RateAt = 6;

    /// <summary>The name's length in bytes, then the name in UTF-8. The stage count and the stages follow it.</summary>
    public const int NameAt = 8;

    public const int PeriodShift = 24;
    public const long MinPeriod = 1L << PeriodShift;
    public const long MaxPeriod = 1_000_000_000L << PeriodShift;
    public const int MaxNameBytes = 256;
    public const int MaxStages = 16;
    public const int MaxDecimation = 1_000_000;

    /// <summary>During a store the heap holds the image, the last one, and two copies for the flash.</summary>
    public const int HeapBytesPerWord = 16;

    private const int HeapBytesPerStage = 1024;

    private int _stateBytes;

    public FilterImage(int[] words)
    {
        Content = words;
        Problem = Envelope.Check(words, Magic, PipelineFormat);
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

    /// <summary>Whether it is in format 1, which every board takes.</summary>
    public bool IsPlain => Format != PipelineFormat;

    public int SampleBits => IsPlain ? TableStage.NarrowBits : Content[StagesAt + 1];

    public int Sequence => Content[SequenceAt];

    public long Period => Words.GetLong(Content, PeriodAt);

    /// <summary>Where the stage count stands.</summary>
    public int StagesAt => NameAt + 1 + ((Content[NameAt] + 3) >> 2);

    /// <summary>Identifies the integers, whatever the name and the rate.</summary>
    public int KernelChecksum => Crc32.Of(Content, StagesAt, Content.Length - 1);

    private int FirstStageAt => StagesAt + (IsPlain ? 1 : 2);

    /// <summary>The most heap with a state for each of several channels.</summary>
    public int HeapBytesFor(int channels) => HeapBytes + (channels - 1) * _stateBytes;

    public void Renumber(int sequence)
    {
        Content[SequenceAt] = sequence;
        Envelope.Seal(Content, Magic, Format);
    }

    public StoredStage[] ReadStages()
    {
        var stages = new StoredStage[Content[StagesAt]];
        for (int i = 0, at = FirstStageAt; i < stages.Length; at = stages[i++].End)
        {
            stages[i] = StoredStage.At(Content, at)!;
        }

        return stages;
    }

    /// <summary>The filter's coefficients, which any number of kernels can share.</summary>
    public StageCoefficients[] ReadCoefficients()
    {
        StoredStage[] stages = ReadStages();
        var coefficients = new StageCoefficients[stages.Length];
        for (int i = 0, ticksPerInput = 1; i < stages.Length; ticksPerInput *= stages[i++].Factor)
        {
            coefficients[i] = stages[i].ReadCoefficients(SampleBits, ticksPerInput - 1);
        }

        return coefficients;
    }

    public Kernel CreateTableKernel() =>
        (IsPlain && Content[StagesAt] == 1 ? ReadStages()[0].CreateLoneKernel() : null)
        ?? new TableKernel(ReadCoefficients());

    private bool CheckHeader() =>
        Content.Length > NameAt
        && Period >= MinPeriod
        && Period <= MaxPeriod
        && Content[NameAt] is >= 0 and <= MaxNameBytes
        && StagesAt < Content.Length - 1
        && Content[StagesAt] is >= 1 and <= MaxStages
        && SampleBits is TableStage.NarrowBits or TableStage.WideBits;

    private Refusal CheckStages()
    {
        int at = FirstStageAt,
            end = Content.Length - 1;
        bool fitsFormatOne = SampleBits == TableStage.NarrowBits;
        HeapBytes = Content.Length * HeapBytesPerWord;
        for (int left = Content[StagesAt]; left > 0; left--)
        {
            if (at + StoredStage.FewestWords > end || StoredStage.At(Content, at) is not { } stage)
            {
                return Refusal.Malformed;
            }

            Refusal problem = stage.Check(end);
            if (problem != Refusal.None)
            {
                return problem;
            }

            if (stage.Factor > MaxDecimation / Decimation)
            {
                return Refusal.Malformed;
            }

            Decimation *= stage.Factor;
            fitsFormatOne &= stage.Kind is StageKind.Fir or StageKind.Iir;
            HeapBytes += HeapBytesPerStage + stage.HeapBytes;
            _stateBytes += HeapBytesPerStage + stage.StateBytes;
            at = stage.End;
        }

        return at == end && fitsFormatOne == IsPlain ? Refusal.None : Refusal.Malformed;
    }
}
