using System;

namespace NanoFilter.Firmware;

/// <summary>Answers the requests that change nothing. It runs between samples, so it never allocates.</summary>
internal sealed class Queries(LinkServer link)
{
    /// <summary>A host that falls silent for this long has gone, and the filter resumes.</summary>
    private const int PauseTimeoutMicros = 3_000_000;

    private readonly int[] _info = new int[InfoReply.Length];
    private readonly long[] _counters = new long[CountersReply.Pauses / 2];
    private readonly int[] _failure = new int[2 * Frame.MaxPayloadWords];
    private int[]? _image;
    private int[]? _settings;
    private ISampleLoop _loop = null!;
    private IStreamSource? _stream;
    private int _pauses;
    private int _startStep;
    private int _countersAt = -2;

    public bool IsPaused { get; private set; }

    /// <summary>Names the loop that runs, or that ran last.</summary>
    public void Follow(ISampleLoop loop) => _loop = loop;

    public void DescribeSettings(SettingsStore store)
    {
        _settings = store.Current.ToWords();
        _info[InfoReply.FirmwareVersion] = Controller.Version;
        _info[InfoReply.HasSettingsFile] = store.Origin is SettingsOrigin.Stored or SettingsOrigin.Trial ? 1 : 0;
        _info[InfoReply.SettingsOrigin] = (int)store.Origin;
        _info[InfoReply.AdcZero] = store.Current.AdcZero;
        _info[InfoReply.HeapBytes] = store.Current.HeapBytes;
    }

    public void DescribeSource(Source source)
    {
        _info[InfoReply.Source] = (int)source.Kind;
        _info[InfoReply.Channels] = source.Channels;
        _info[InfoReply.SampleBits] = source.SampleBits;
        Words.PutLong(_info, InfoReply.SensorPeriod, source.PaceSetter is { } sensor ? sensor.Period : 0);
    }

    public void DescribeSink(bool isOwn) => _info[InfoReply.HasOwnSink] = isOwn ? 1 : 0;

    public void DescribeFilter(FilterStore store, Peripherals board)
    {
        FilterImage? image = store.Current;
        _image = image?.Content;
        _info[InfoReply.Kernel] = (int)(
            image == null ? KernelKind.None
            : board.Engine is { } engine && engine.Takes(image) ? KernelKind.Native
            : KernelFactory.KindOf(image)
        );
        _info[InfoReply.KernelChecksum] = image == null ? 0 : image.KernelChecksum;
        _info[InfoReply.ImageWords] = _image == null ? 0 : _image.Length;
        _info[InfoReply.Decimation] = image == null ? 1 : image.Decimation;
        _info[InfoReply.HasEngine] = board.Engine == null ? 0 : 1;
        _info[InfoReply.IsTrial] = store.IsTrial ? 1 : 0;
        _info[InfoReply.Slot] = store.Slot;
        Array.Copy(store.Problems, 0, _info, InfoReply.SlotProblems, 2);
    }

    public void DescribeFailure(FailedWork work, Exception error)
    {
        _info[InfoReply.FailureSeconds] = (int)(Clock.Micros() / 1_000_000);
        _info[InfoReply.Failures]++;
        _info[InfoReply.FailedWork] = (int)work;
        _info[InfoReply.FailureChars] = 0;
        try
        {
            string message = error.Message;
            for (int i = 0; i < message.Length && i < 2 * _failure.Length; i++)
            {
                Words.PutHalf(_failure, 0, _info[InfoReply.FailureChars]++, message[i]);
            }
        }
        catch (Exception)
        {
            // A full heap has no room for the message.
        }
    }

    /// <summary>Notes whether a failure keeps the filter from running.</summary>
    public void DescribeHalt(bool isHalted) => _info[InfoReply.IsHalted] = isHalted ? 1 : 0;

    public void Pause()
    {
        _pauses++;
        _stream = null;
        _startStep = 0;
        IsPaused = true;
    }

    public void Resume() => IsPaused = false;

    /// <summary>In a pause, answers queries until some other request comes. False when the pause is over.</summary>
    public bool AwaitCommand()
    {
        if (IsPaused && !link.IsAsked)
        {
            link.Flush();
            long lastCommandMicros = Clock.Micros();
            int repeats = link.Repeats;
            while (IsPaused && (!link.Step() || Answer()))
            {
                // A host that is still asking for a lost answer has not gone.
                if (link.Repeats != repeats)
                {
                    repeats = link.Repeats;
                    lastCommandMicros = Clock.Micros();
                }

                IsPaused = Clock.MicrosSince(lastCommandMicros) < PauseTimeoutMicros;
            }
        }

        return IsPaused;
    }

    /// <summary>Works on the waiting request if it is a query, and says whether it is.</summary>
    public bool Answer()
    {
        switch (link.Request)
        {
            case Request.Info:
                Array.Copy(_info, link.Results, InfoReply.Length);
                link.Reply(InfoReply.Length);
                return true;
            case Request.Counters:
                StepCounters();
                return true;
            case Request.ReadImage:
                ReplyWithPart(_image);
                return true;
            case Request.ReadSettings:
                ReplyWithPart(_settings);
                return true;
            case Request.ReadFailure:
                ReplyWithPart(_failure);
                return true;
            case Request.Stream
                when _stream is { } stream
                    && link.ArgumentCount == StreamRequest.Length
                    && link.Arguments[StreamRequest.Frames] is >= 1 and <= StreamRequest.MaxFrames:
                stream.Answer(link);
                return true;
            case Request.Stream:
                link.Refuse(_stream == null ? Refusal.NotStarted : Refusal.BadArgument);
                return true;
            case Request.StartStream:
                StartStream();
                return true;
            default:
                return false;
        }
    }

    /// <summary>Replies with as many words as fit, from the offset that the request gives.</summary>
    public void ReplyWithPart(int[]? words)
    {
        int offset = link.Arguments[0];
        if (words == null || link.ArgumentCount != 1 || offset < 0 || offset >= words.Length)
        {
            link.Refuse(words == null ? Refusal.NotStarted : Refusal.BadArgument);
            return;
        }

        int count = words.Length - offset < Frame.MaxPayloadWords ? words.Length - offset : Frame.MaxPayloadWords;
        Array.Copy(words, offset, link.Results, 0, count);
        link.Reply(count);
    }

    /// <summary>Takes three steps, so that none is long.</summary>
    private void StartStream()
    {
        int channels = link.Arguments[StartStreamRequest.Channels];
        switch (_startStep++)
        {
            case 0 when link.ArgumentCount != StartStreamRequest.Length
                || channels < 1
                || channels > _info[InfoReply.Channels]
                || IsPaused:
                _startStep = 0;
                link.Refuse(IsPaused ? Refusal.NotStarted : Refusal.BadArgument);
                break;
            case 1:
                _stream = _loop.StartStream(channels, link.Arguments[StartStreamRequest.HasInputs] != 0);
                break;
            case 2:
                _startStep = 0;
                link.Reply(0);
                break;
        }
    }

    /// <summary>Done at once this would be the longest step by far, so it is split into several.</summary>
    private void StepCounters()
    {
        int at = _countersAt;
        _countersAt = at + 2;
        if (at < 0)
        {
            _loop.CopyCounters(_counters);
        }
        else if (at < CountersReply.Pauses)
        {
            Words.PutLong(link.Results, at, _counters[at >> 1]);
        }
        else
        {
            link.Results[CountersReply.Pauses] = _pauses;
            link.Results[CountersReply.IsPaused] = IsPaused ? 1 : 0;
            link.Reply(CountersReply.Length);
            _countersAt = -2;
        }
    }
}
