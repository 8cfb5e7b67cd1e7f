using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Writes little-endian samples with no header. Integers of two bytes make a .s16 file.</summary>
/// <param name="stream">Where to.</param>
/// <param name="encoding">Floats, or integers of two bytes or more. Its byte order is ignored.</param>
/// <param name="mapping">Which values are the integers' full scale; null for ±1.</param>
internal class PcmWriter(Stream stream, SampleEncoding encoding, SampleMapping? mapping) : SampleWriter(stream)
{
    private byte[] _bytes = [];

    /// <summary>Values so far that lay beyond full scale.</summary>
    public long ClippedSamples { get; private set; }

    /// <summary>The largest of those, as a multiple of full scale.</summary>
    public double Peak { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteValues(ReadOnlySpan<double> frames, ReadOnlySpan<double> timesS)
    {
        int size = frames.Length * encoding.Bytes;
        _bytes = _bytes.Length < size + sizeof(long) ? new byte[size + sizeof(long)] : _bytes;
        if (encoding.Kind == SampleEncoding.Integer)
        {
            Round(frames);
        }
        else if (encoding.Bytes == sizeof(double))
        {
            MemoryMarshal.AsBytes(frames).CopyTo(_bytes);
        }
        else
        {
            Span<float> floats = MemoryMarshal.Cast<byte, float>(_bytes.AsSpan(0, size));
            for (int i = 0; i < floats.Length; i++)
            {
                floats[i] = (float)frames[i];
            }
        }

        WriteBytes(_bytes.AsSpan(0, size));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Round(ReadOnlySpan<double> values)
    {
        int bytes = encoding.Bytes;
        double fullScale = Math.ScaleB(1, 8 * bytes - 1),
            top = Math.Floor(Math.BitDecrement(fullScale));
        (double offset, double scale) = mapping is { } given
            ? (given.Offset, Math.ScaleB(given.Scale, 8 * bytes - given.Bits))
            : (0, fullScale);
        Span<byte> output = _bytes;
        for (int i = 0; i < values.Length; i++)
        {
            double code = Math.Floor((values[i] - offset) * scale + 0.5);
            if (Math.Abs(code) > top)
            {
                ClippedSamples += Math.Abs(code) > fullScale ? 1 : 0;
                Peak = Math.Max(Peak, Math.Abs(code) / fullScale);
                code = code < 0 ? -fullScale : top;
            }

            // The next sample overwrites the spare high bytes.
            BinaryPrimitives.WriteInt64LittleEndian(output[(i * bytes)..], double.ConvertToIntegerNative<long>(code));
        }
    }
}
