namespace NanoFilter.Firmware;

/// <summary>Which kernel runs, or is to be tested.</summary>
internal enum KernelKind
{
    None = 0,
    Table = 1,
    Compiled = 2,

    /// <summary>Only to be tested: the state that each of several channels gets, compiled or not.</summary>
    ChannelState = 3,
    Native = 4,
}

/// <summary>What a <see cref="Request.Bench"/> times.</summary>
internal enum BenchPart
{
    /// <summary>The timing loop alone, whose cost the host takes off the parts that run inside it.</summary>
    Harness = 0,

    /// <summary>One read of the ADC, or of all the channels of a sensor.</summary>
    Source = 1,
    Sink = 2,
    StoredKernel = 3,
    UploadedKernel = 4,

    /// <summary>The sample loop flat out, with its clock, source and sink but no filter. It has no harness.</summary>
    Loop = 5,

    /// <summary>Keeping one output for a stream.</summary>
    StreamValue = 6,

    /// <summary>A step of the link that sends a word, with the look at the clock that follows it.</summary>
    LinkStep = 7,

    /// <summary>The native engine's worker at a given rate, with no harness. The longest time is a block's.</summary>
    StoredEngine = 8,
    UploadedEngine = 9,
}

/// <summary>The words of the reply to <see cref="Request.Bench"/>.</summary>
internal static class BenchReply
{
    public const int Samples = 0;
    public const int ElapsedMicros = 1;
    public const int LongestMicros = 2;
    public const int Outputs = 3;
    public const int Length = 4;

    /// <summary>The native engine's parts add the ticks that were lost.</summary>
    public const int Overruns = 4;
    public const int EngineLength = 5;

    /// <summary>How long a benchmark waits for a decimator's first output.</summary>
    public const int MaxMicros = 1_000_000;
}

/// <summary>What the firmware was doing when it last met an exception.</summary>
internal enum FailedWork
{
    None = 0,
    LoadingFilter = 1,
    OpeningSink = 2,
    OpeningSource = 3,
    Filtering = 4,
    Serving = 5,

    // An app's own code threw, or did not return.
    OpeningSensor = 6,
    ReadingSensor = 7,
    UsingSink = 8,
}

/// <summary>Where a board's samples come from.</summary>
internal enum SourceKind
{
    Adc = 0,
    Sensor = 1,

    /// <summary>A sensor whose own clock sets the pace.</summary>
    ClockedSensor = 2,
}

/// <summary>Where the settings in use come from.</summary>
internal enum SettingsOrigin
{
    Defaults = 0,
    Stored = 1,

    /// <summary>They change the link, and last only if the host confirms them through it.</summary>
    Trial = 2,
    DefaultsForDamagedFile = 3,
    DefaultsForFailedLink = 4,
}

/// <summary>The words of the reply to <see cref="Request.Info"/>.</summary>
internal static class InfoReply
{
    /// <summary>Major, minor and patch, a byte each from the third down. It comes first in every version.</summary>
    public const int FirmwareVersion = 0;
    public const int HasSettingsFile = 1;
    public const int AdcZero = 2;
    public const int HeapBytes = 3;
    public const int Kernel = 4;
    public const int KernelChecksum = 5;
    public const int ImageWords = 6;
    public const int Slot = 7;
    public const int SettingsOrigin = 8;

    /// <summary>A word for each slot: the <see cref="Refusal"/> for which it was passed over at boot.</summary>
    public const int SlotProblems = 9;
    public const int Failures = 11;
    public const int FailedWork = 12;
    public const int FailureSeconds = 13;

    /// <summary>The length of the exception's message, in UTF-16 units.</summary>
    public const int FailureChars = 14;
    public const int IsHalted = 15;
    public const int Decimation = 16;
    public const int HasEngine = 17;

    /// <summary>Whether the filter is only in RAM. The slot is then that of the stored one.</summary>
    public const int IsTrial = 18;
    public const int Source = 19;
    public const int Channels = 20;
    public const int SampleBits = 21;

    /// <summary>Two words: the period of a sensor's own clock as an image states one, or 0.</summary>
    public const int SensorPeriod = 22;

    /// <summary>Whether an app's own sink is in the place of the output that the settings name.</summary>
    public const int HasOwnSink = 24;
    public const int Length = 25;
}

/// <summary>The words of the reply to <see cref="Request.Counters"/>. The first seven take two words each.</summary>
internal static class CountersReply
{
    public const int ClockMicros = 0;

    /// <summary>Samples since the loop last started, and the time from the first until the next is due.</summary>
    public const int Samples = 2;
    public const int SpanMicros = 4;
    public const int Overruns = 6;
    public const int InputClips = 8;
    public const int OutputClips = 10;
    public const int WorstLateMicros = 12;
    public const int Pauses = 14;
    public const int IsPaused = 15;
    public const int Length = 16;
}

/// <summary>The words of a <see cref="Request.StartStream"/>.</summary>
internal static class StartStreamRequest
{
    /// <summary>The stream carries the first so many.</summary>
    public const int Channels = 0;

    /// <summary>
    /// With 0, a row holds each channel's output. With 1, every tick has a row, which holds each channel's raw code
    /// and then its latest output. Either way the first row has a new output.
    /// </summary>
    public const int HasInputs = 1;
    public const int Length = 2;
}

/// <summary>The words of a <see cref="Request.Stream"/>, which reads a stream that has been started.</summary>
internal static class StreamRequest
{
    /// <summary>The first value wanted, which begins a row. Values have 16 bits, and count from 0.</summary>
    public const int Index = 0;

    /// <summary>The most frames that may answer, one after another.</summary>
    public const int Frames = 1;
    public const int Length = 2;
    public const int MaxFrames = 8;
}

/// <summary>The words of each frame that answers a <see cref="Request.Stream"/>. It holds whole rows.</summary>
internal static class StreamReply
{
    public const int FirstIndex = 0;

    /// <summary>The count of values, two flags, and the ticks dropped from the start until these rows.</summary>
    public const int Facts = 1;

    /// <summary>Two to a word. Those with an odd index lie in the high halves.</summary>
    public const int Values = 2;
    public const int MaxValues = 2 * (Frame.MaxPayloadWords - Values);

    public const int CountMask = 0x3F;
    public const int MoreFollowFlag = 0x40;

    /// <summary>The values before the first are gone from the board.</summary>
    public const int SkippedFlag = 0x80;
    public const int OverrunShift = 8;

    /// <summary>The 16-bit values in a row. A 24-bit code or output takes a whole word.</summary>
    public static int RowValues(int channels, bool hasInputs, int sampleBits) =>
        channels * (hasInputs ? 2 : 1) * (sampleBits > 16 ? 2 : 1);
}

/// <summary>The words of a <see cref="Request.Probe"/>, which plays the upload as one period of a Q15 wave.</summary>
/// <remarks>A record holds the input ADC's code in its low half and the monitor ADC's in its high half.</remarks>
internal static class ProbeRequest
{
    public const int IsFiltered = 0;
    public const int PeriodMicros = 1;
    public const int SettleSamples = 2;
    public const int Stride = 3;
    public const int CentreCode = 4;
    public const int AmplitudeCodes = 5;
    public const int Length = 6;

    /// <summary>The wave's length, and the number of records.</summary>
    public const int Points = 256;

    /// <summary>The link is not served during a probe, so one may not last longer than this.</summary>
    public const int MaxMicros = 30_000_000;
}
