using System.Text;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Writes integer or float WAV, as RF64 past 4 GB. The stream may be a pipe.</summary>
internal sealed class WavWriter : PcmWriter
{
    private const int PlainHeaderBytes = 44,
        SizesChunkBytes = 36,
        FloatExtraBytes = 14;
    private const long MostPlainBytes = uint.MaxValue - PlainHeaderBytes - SizesChunkBytes - FloatExtraBytes;

    private readonly SampleEncoding _encoding;
    private readonly int _channelCount;
    private readonly uint _rateHz;
    private readonly bool _isSized,
        _hasRoomForSizes;
    private long _dataBytes;

    /// <summary>
    /// Writes the header. Where the count of frames is not known yet, a stream that can seek gets it later.
    /// </summary>
    public WavWriter(
        Stream stream,
        SampleEncoding encoding,
        SampleMapping? mapping,
        int channelCount,
        uint rateHz,
        long? frameCount
    )
        : base(stream, encoding, mapping)
    {
        (_encoding, _channelCount, _rateHz) = (encoding, channelCount, rateHz);
        long? dataBytes = frameCount * FrameBytes;
        _isSized = dataBytes is not null;
        _hasRoomForSizes = dataBytes > MostPlainBytes || (dataBytes is null && stream.CanSeek);
        WriteHeader(dataBytes);
    }

    private int FrameBytes => _channelCount * _encoding.Bytes;

    public override void Finish()
    {
        if (_dataBytes % 2 != 0 && (Stream.CanSeek || _isSized))
        {
            // A chunk of odd length is padded.
            Stream.WriteByte(0);
        }

        if (Stream.CanSeek)
        {
            Stream.Position = 0;
            WriteHeader(_dataBytes);
        }

        base.Finish();
    }

    protected override void WriteBytes(ReadOnlySpan<byte> bytes)
    {
        base.WriteBytes(bytes);
        _dataBytes += bytes.Length;
    }

    private void WriteHeader(long? dataBytes)
    {
        bool isLong = dataBytes > MostPlainBytes && _hasRoomForSizes,
            fits = dataBytes <= MostPlainBytes,
            isFloat = _encoding.Kind == SampleEncoding.Float;
        long paddedBytes = (dataBytes + dataBytes % 2) ?? 0,
            extraBytes = (_hasRoomForSizes ? SizesChunkBytes : 0) + (isFloat ? FloatExtraBytes : 0),
            riffBytes = paddedBytes + PlainHeaderBytes - 8 + extraBytes;
        using var header = new BinaryWriter(Stream, Encoding.ASCII, leaveOpen: true);
        header.Write(isLong ? "RF64"u8 : "RIFF"u8);
        header.Write(fits ? (uint)riffBytes : uint.MaxValue);
        header.Write("WAVE"u8);
        if (_hasRoomForSizes)
        {
            header.Write(isLong ? "ds64"u8 : "JUNK"u8);
            header.Write(SizesChunkBytes - 8);
            header.Write(riffBytes);
            header.Write(dataBytes ?? 0);
            header.Write((dataBytes ?? 0) / FrameBytes);
            header.Write(0);
        }

        header.Write("fmt "u8);
        header.Write(isFloat ? 18 : 16);
        header.Write((ushort)_encoding.Kind);
        header.Write((ushort)_channelCount);
        header.Write(_rateHz);
        header.Write((uint)Math.Min(uint.MaxValue, (long)_rateHz * FrameBytes));
        header.Write((ushort)FrameBytes);
        header.Write((ushort)(8 * _encoding.Bytes));
        if (isFloat)
        {
            // Every encoding but the integers must give the size of its extension, and a count of frames.
            header.Write((ushort)0);
            header.Write("fact"u8);
            header.Write(4);
            header.Write(fits ? (uint)(dataBytes!.Value / FrameBytes) : uint.MaxValue);
        }

        header.Write("data"u8);
        header.Write(fits ? (uint)dataBytes!.Value : uint.MaxValue);
    }
}
