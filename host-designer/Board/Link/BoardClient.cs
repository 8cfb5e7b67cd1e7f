using System.Runtime.InteropServices;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>A board's requests as methods. It owns the wire.</summary>
internal sealed class BoardClient(IWire wire) : IDisposable
{
    private const int MostTries = 3;
    private const int MostSettingsWords = 256;

    private static readonly TimeSpan LoadWork = TimeSpan.FromMilliseconds(500);

    public LinkSession Session { get; } = new(wire);

    public IWire Wire => wire;

    /// <exception cref="DeviceException">The board has firmware of another version.</exception>
    public BoardInfo ReadInfo()
    {
        int[] info = Session.Ask(Request.Info, [], leastResults: 1);
        int packed = info[InfoReply.FirmwareVersion];
        var version = new Version(packed >>> 16, (packed >> 8) & 0xFF, packed & 0xFF);
        const string Renewal = "Run `nanofilter deploy` again, which keeps the stored filter and settings.";
        if (ToolVersion.Mismatch(version, Renewal) is var (problem, fix))
        {
            throw new DeviceException($"The board has {problem}", fix);
        }

        if (info.Length < InfoReply.Length)
        {
            throw LinkSession.Garbled(Request.Info);
        }

        int[]? head = info[InfoReply.ImageWords] > 0 ? ReadImageHead() : null;
        return new BoardInfo(
            version.ToString(3),
            info[InfoReply.HasSettingsFile] != 0,
            ReadSettings(),
            HealthIn(info),
            (KernelKind)info[InfoReply.Kernel],
            info[InfoReply.KernelChecksum],
            info[InfoReply.Slot],
            head is null ? null : BoardImage.NameIn(head),
            head is null ? null : BoardImage.RateIn(head)
        )
        {
            HasEngine = info[InfoReply.HasEngine] != 0,
            Decimation = Math.Max(1, info[InfoReply.Decimation]),
            IsTrial = info[InfoReply.IsTrial] != 0,
            Sensor = SensorIn(info),
        };
    }

    /// <summary>Reads the board's state, and throws the reason if a failure keeps its filter from running.</summary>
    public BoardInfo RequireRunning() => ReadInfo().RequireRunning();

    /// <summary>The filter that the board runs, or null if it has none.</summary>
    public Filter? ReadFilter()
    {
        int length = Session.Ask(Request.Info, [], InfoReply.Length)[InfoReply.ImageWords];
        return length <= 0 ? null
            : new FilterImage(ReadWords(Request.ReadImage, length)) is { Problem: Refusal.None } image
                ? BoardImage.ToFilter(image)
            : throw LinkSession.Garbled(Request.ReadImage);
    }

    public BoardCounters ReadCounters()
    {
        int[] words = Session.Ask(Request.Counters, [], CountersReply.Length);
        return new BoardCounters(
            Words.GetLong(words, CountersReply.ClockMicros),
            Words.GetLong(words, CountersReply.Samples),
            Words.GetLong(words, CountersReply.SpanMicros),
            Words.GetLong(words, CountersReply.Overruns),
            Words.GetLong(words, CountersReply.InputClips),
            Words.GetLong(words, CountersReply.OutputClips),
            Words.GetLong(words, CountersReply.WorstLateMicros),
            words[CountersReply.Pauses],
            words[CountersReply.IsPaused] != 0
        );
    }

    /// <summary>Does a job that pauses the filter, again if it is interrupted, and then resumes.</summary>
    public T InPause<T>(Func<T> job)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                T result = job();
                Resume();
                return result;
            }
            catch (RefusedException refused) when (refused.Reason == Refusal.NotStarted && tries < MostTries)
            {
                // The host was held up for longer than a pause lasts, or the board rebooted.
            }
            catch (RefusedException refused) when (refused.Reason == Refusal.Failed)
            {
                Resume();
                BoardInfo info = ReadInfo();
                throw info.Health.Failure?.AsError(info.Settings) ?? (Exception)refused;
            }
            catch (Exception error) when (error is RefusedException or RequirementException)
            {
                Resume();
                throw;
            }
        }
    }

    public void Resume() => Session.Ask(Request.Resume, []);

    /// <summary>Runs a filter from RAM, without timing it. The flash keeps the stored one. Any stream ends.</summary>
    public void RunFromRam(FilterImage image) =>
        InPause(() =>
        {
            Upload(image.Content);
            return Session.Ask(Request.Try, [], work: LoadWork);
        });

    /// <summary>Goes back to the stored filter, if one runs from RAM. Any stream ends.</summary>
    public void EndTrial() => InPause(() => Session.Ask(Request.EndTrial, [], work: LoadWork));

    /// <summary>Puts words into the board's upload buffer, in RAM.</summary>
    public void Upload(int[] words)
    {
        Session.Ask(Request.BeginUpload, [words.Length]);
        int offset = 0;
        foreach (int[] chunk in InParts(words, perWord: 1))
        {
            Session.Ask(Request.Upload, [offset, .. chunk]);
            offset += chunk.Length;
        }
    }

    /// <summary>The latest output after each sample, from one of the stored filter's kernels at rest.</summary>
    public int[] RunVectors(KernelKind kernel, int[] input, int sampleBits, TimeSpan timePerSample)
    {
        bool isPacked = sampleBits == TableStage.NarrowBits;
        Session.Ask(Request.BeginVectors, [(int)kernel], work: 20 * timePerSample);
        return [.. InParts(input, perWord: isPacked ? 2 : 1).SelectMany(Run)];

        int[] Run(int[] chunk)
        {
            int[] words = isPacked ? BoardImage.Pack(Array.ConvertAll(chunk, sample => (short)sample)) : chunk;
            words = Session.Ask(Request.Vectors, [chunk.Length, .. words], words.Length, chunk.Length * timePerSample);
            return isPacked ? [.. BoardImage.Unpack(words)[..chunk.Length]] : words[..chunk.Length];
        }
    }

    /// <summary>Each as long as a request may be by then, after a word of its own.</summary>
    private IEnumerable<int[]> InParts(int[] values, int perWord)
    {
        for (int at = 0; at < values.Length;)
        {
            yield return values[at..(at = Math.Min(values.Length, at + perWord * (Session.RequestWords - 1)))];
        }
    }

    /// <summary>Reads at least this many words with a request that takes an offset.</summary>
    public int[] ReadWords(Request request, int count)
    {
        List<int> words = [];
        while (words.Count < count)
        {
            words.AddRange(Session.Ask(request, [words.Count], leastResults: 1));
        }

        return [.. words];
    }

    public void Dispose() => wire.Dispose();

    private static SensorInfo? SensorIn(int[] info)
    {
        long period = Words.GetLong(info, InfoReply.SensorPeriod);
        return (SourceKind)info[InfoReply.Source] == SourceKind.Adc ? null
            : info[InfoReply.Channels] is < 1 or > Settings.MaxInputs
            || info[InfoReply.SampleBits] is not (TableStage.NarrowBits or TableStage.WideBits)
                ? throw LinkSession.Garbled(Request.Info)
            : new(
                info[InfoReply.Channels],
                info[InfoReply.SampleBits],
                period > 0 ? Math.Round(BoardImage.OneHertz / period, 6) : null,
                info[InfoReply.HasOwnSink] != 0
            );
    }

    private Settings ReadSettings()
    {
        int[] head = ReadWords(Request.ReadSettings, Envelope.HeaderWords);
        int length = Math.Min(head[Envelope.LengthAt], MostSettingsWords);
        return Settings.Parse(head.Length >= length ? head : ReadWords(Request.ReadSettings, length))
            ?? throw LinkSession.Garbled(Request.ReadSettings);
    }

    private BoardHealth HealthIn(int[] info)
    {
        int chars = Math.Clamp(info[InfoReply.FailureChars], 0, 4 * Frame.MaxPayloadWords);
        string message = new(MemoryMarshal.Cast<int, char>(ReadWords(Request.ReadFailure, (chars + 1) / 2))[..chars]);
        return new BoardHealth(
            (SettingsOrigin)info[InfoReply.SettingsOrigin],
            [(Refusal)info[InfoReply.SlotProblems], (Refusal)info[InfoReply.SlotProblems + 1]],
            info[InfoReply.Failures] == 0
                ? null
                : new BoardFailure(
                    (FailedWork)info[InfoReply.FailedWork],
                    message,
                    info[InfoReply.FailureSeconds],
                    info[InfoReply.Failures]
                ),
            info[InfoReply.IsHalted] != 0
        );
    }

    private int[] ReadImageHead()
    {
        int[] head = ReadWords(Request.ReadImage, FilterImage.NameAt + 1);
        int nameBytes = head[FilterImage.NameAt],
            length = FilterImage.NameAt + 1 + (nameBytes + 3) / 4;
        return nameBytes is < 0 or > FilterImage.MaxNameBytes ? throw LinkSession.Garbled(Request.ReadImage)
            : head.Length >= length ? head
            : ReadWords(Request.ReadImage, length);
    }
}
