using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Binary samples of one size, frame after frame: a WAV file's, or a raw .s16 file.</summary>
internal sealed class PcmRecording : Recording
{
    private readonly RecordingSource _source;
    private readonly SampleEncoding _encoding;
    private readonly long? _promisedBytes;
    private byte[] _bytes = [];
    private long _bytesRead;
    private bool _hasEnded;

    private PcmRecording(
        RecordingSource source,
        RecordingFormat format,
        SampleEncoding encoding,
        long? promisedBytes
    ) => (_source, Format, _encoding, _promisedBytes) = (source, format, encoding, promisedBytes);

    public override RecordingFormat Format { get; }

    public SampleEncoding Encoding => _encoding;

    /// <summary>Whether it holds a converter's integers, which no range in a spec scales.</summary>
    public bool HoldsSamples => Encoding.Kind != SampleEncoding.Float;

    /// <summary>Whether the bytes are already what a filter takes, so that <see cref="ReadQ15"/> may be used.</summary>
    public bool IsQ15 =>
        _encoding is { Kind: SampleEncoding.Integer, Bytes: 2, IsBigEndian: false } && BitConverter.IsLittleEndian;

    private int FrameBytes => _encoding.Bytes * Channels.Count;

    public static PcmRecording OfRaw(RecordingSource source) =>
        new(source, RecordingFormat.S16, SampleEncoding.Q15, null)
        {
            Name = source.Name,
            Description = "raw 16-bit integer",
            Channels = [new Channel(Channel.DefaultName(0))],
            Rate = null,
            FrameCount = source.Length / sizeof(short),
        };

    public static PcmRecording OfWav(RecordingSource source)
    {
        var header = new WavHeader(source);
        var channel = new Channel("") { Step = header.Samples.Step };
        long? bytesLeft = source.Length - source.Position;
        return new PcmRecording(source, RecordingFormat.Wav, header.Samples, header.DataBytes)
        {
            Name = source.Name,
            Description = $"WAV ({header.Container}), {header.Samples}",
            Channels = Channel.Named(Enumerable.Repeat(channel, header.ChannelCount)),
            Rate = new SampleRate(header.RateHz, "the WAV header"),
            FrameCount =
                (header.DataBytes < bytesLeft ? header.DataBytes : bytesLeft)
                / (header.Samples.Bytes * header.ChannelCount),
            Warnings =
                header.IsUnfinished && bytesLeft > 0
                    ?
                    [
                        $"{source.Name}: The WAV header was never finished, and gives no length. All that "
                            + "follows it is read.",
                    ]
                    : [],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Read(Span<double> frames, Span<double> timesS)
    {
        int size = frames.Length * _encoding.Bytes;
        if (_bytes.Length < size)
        {
            _bytes = new byte[size];
        }

        long firstFrame = _bytesRead / FrameBytes;
        int count = ReadFrames(_bytes.AsSpan(0, size));
        frames = frames[..(count * Channels.Count)];
        _encoding.Decode(_bytes, frames);
        for (int i = _encoding.Kind == SampleEncoding.Float ? 0 : frames.Length; i < frames.Length; i++)
        {
            if (!double.IsFinite(frames[i]))
            {
                throw new InputException(
                    $"Sample {firstFrame + i / Channels.Count + 1} of channel {i % Channels.Count + 1} is invalid: "
                        + $"{frames[i]}.",
                    "Correct the program that wrote it: a filter needs finite values.",
                    new Location(Name)
                );
            }
        }

        return count;
    }

    public int ReadQ15(Span<short> samples) => ReadFrames(MemoryMarshal.AsBytes(samples));

    public override void Dispose()
    {
        _source.Dispose();
        base.Dispose();
    }

    private int ReadFrames(Span<byte> buffer)
    {
        if (_hasEnded)
        {
            return 0;
        }

        long bytesLeft = (_promisedBytes ?? long.MaxValue) - _bytesRead;
        int count = _source.Read(buffer[..(int)Math.Min(buffer.Length, bytesLeft)], FrameBytes);
        _bytesRead += count;
        if (count == 0 || count % FrameBytes != 0)
        {
            _hasEnded = true;
            CheckEnd();
        }

        return count / FrameBytes;
    }

    private void CheckEnd()
    {
        long frames = _bytesRead / FrameBytes;
        string? shortfall =
            _bytesRead < _promisedBytes
                ? $"its header promises {Wording.Count(_promisedBytes.Value / FrameBytes, "sample")}, and it "
                    + $"holds {frames}"
            : _bytesRead % FrameBytes != 0 ? $"it ends in the middle of sample {frames + 1}"
            : null;
        if (frames == 0)
        {
            throw new InputException(
                shortfall is null ? "There is no data after the header." : $"The file is truncated: {shortfall}.",
                "Record or export it again.",
                new Location(Name)
            );
        }

        if (shortfall is not null)
        {
            Warnings.Add($"{Name}: The file is truncated: {shortfall}. The whole samples are used.");
        }
    }
}
