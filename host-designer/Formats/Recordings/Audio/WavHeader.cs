using System.Buffers.Binary;
using System.Text;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>What precedes the samples of a WAV file: RIFF, its big-endian twin RIFX, or RF64.</summary>
/// <remarks>NAudio's reader takes neither RIFX nor a pipe, and passes over truncation in silence.</remarks>
internal sealed class WavHeader
{
    private const int Extensible = 0xFFFE;
    private const int LongestFormatBytes = 40;

    // A writer that cannot seek back leaves one of these as the size: most tools, sox, and arecord.
    private static readonly uint[] UnknownSizes = [uint.MaxValue, 0x7FFFFFFF, 0x7FFFF000, 0x80000000];

    private readonly RecordingSource _source;
    private readonly bool _isBigEndian;

    /// <summary>Reads up to the first sample.</summary>
    public WavHeader(RecordingSource source)
    {
        _source = source;
        if (!Begins(source.Head))
        {
            throw Fault(
                "It does not begin as a WAV file does, with RIFF and WAVE.",
                $"Convert it to WAV, or name its real form with {Control.InputFormat}."
            );
        }

        Container = Encoding.ASCII.GetString(Take(12), 0, 4);
        _isBigEndian = Container == "RIFX";
        ReadChunks();
    }

    public string Container { get; }

    public SampleEncoding Samples { get; private set; }

    public int ChannelCount { get; private set; }

    public long RateHz { get; private set; }

    /// <summary>Null where the writer did not know, so that the samples run to the end.</summary>
    public long? DataBytes { get; private set; }

    /// <summary>
    /// Whether the data size is 0 with no later chunk, as when a recorder stopped before updating it.
    /// </summary>
    public bool IsUnfinished { get; private set; }

    public static bool Begins(ReadOnlySpan<byte> head) =>
        head.Length >= 12
        && head[8..].StartsWith("WAVE"u8)
        && Encoding.ASCII.GetString(head[..4]) is "RIFF" or "RIFX" or "RF64" or "BW64";

    private void ReadChunks()
    {
        long? longDataBytes = null;
        while (true)
        {
            byte[] chunk = Take(8);
            uint size = UInt32(chunk.AsSpan(4));
            string id = Encoding.ASCII.GetString(chunk, 0, 4);
            if (id == "data")
            {
                BeginData(size, longDataBytes);
                return;
            }

            byte[] body = Take((int)Math.Min(size, LongestFormatBytes));
            if (id == "fmt ")
            {
                ReadFormat(body);
            }
            else if (id == "ds64" && body.Length >= 16)
            {
                longDataBytes = BinaryPrimitives.ReadInt64LittleEndian(body.AsSpan(8));
            }

            Skip((long)size - body.Length + size % 2);
        }
    }

    private void BeginData(uint size, long? longDataBytes)
    {
        if (ChannelCount == 0)
        {
            throw Fault("The WAV file has no format chunk before its samples.", "Export it again.");
        }

        int frameBytes = ChannelCount * Samples.Bytes;
        bool isUnknown =
            UnknownSizes.Any(mark => size == mark || size == mark - mark % frameBytes)
            && !(_source.Length - _source.Position >= size && size != uint.MaxValue);
        IsUnfinished = size == 0 && UInt32(_source.Head[4..]) <= _source.Position;
        DataBytes =
            size == uint.MaxValue && longDataBytes > 0 ? longDataBytes
            : isUnknown || IsUnfinished ? null
            : size;
    }

    private void ReadFormat(ReadOnlySpan<byte> body)
    {
        if (body.Length < 16)
        {
            throw Fault($"The WAV format chunk has {body.Length} bytes, not 16 or more.", "Export the file again.");
        }

        int kind = UInt16(body),
            frameBytes = UInt16(body[12..]),
            bits = UInt16(body[14..]);
        if (kind == Extensible && body.Length >= 28)
        {
            // The tag is the low half of the GUID's first field, which some RIFX writers leave little-endian.
            kind = UInt16(body[24..]) | UInt16(body[26..]);
        }

        (ChannelCount, RateHz) = (UInt16(body[2..]), UInt32(body[4..]));
        if (ChannelCount is 0 or > Recording.MaxChannels || RateHz == 0)
        {
            throw Fault(
                $"The WAV header gives {ChannelCount} channels at {RateHz} Hz.",
                $"Export the file again, with a rate and 1 to {Recording.MaxChannels} channels."
            );
        }

        Samples = new SampleEncoding(kind, frameBytes / ChannelCount, _isBigEndian);
        if (!Samples.IsReadable || frameBytes % ChannelCount != 0 || bits == 0 || bits > 8 * Samples.Bytes)
        {
            throw Fault(
                $"The WAV encoding (tag {kind}, {bits} bits, {frameBytes} bytes a frame) is compressed or "
                    + "inconsistent.",
                "Export it as integer PCM, float, A-law or mu-law."
            );
        }
    }

    private void Skip(long count)
    {
        const int Step = 65536;
        for (; count > 0; count -= Step)
        {
            Take((int)Math.Min(count, Step));
        }
    }

    private byte[] Take(int count)
    {
        byte[] bytes = new byte[count];
        return _source.Read(bytes, count) == count
            ? bytes
            : throw Fault(
                $"The WAV file is truncated: it ends after {_source.Position} bytes, before any sample.",
                "Copy or export it again."
            );
    }

    private ushort UInt16(ReadOnlySpan<byte> bytes) =>
        _isBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    private uint UInt32(ReadOnlySpan<byte> bytes) =>
        _isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    private InputException Fault(string problem, string fix) => new(problem, fix, new Location(_source.Name));
}
