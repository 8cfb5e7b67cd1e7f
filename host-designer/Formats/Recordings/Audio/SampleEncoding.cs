using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NAudio.Codecs;

namespace NanoFilter.Formats.Recordings;

/// <summary>How one audio sample is stored.</summary>
/// <param name="Kind">A WAV format tag.</param>
/// <param name="Bytes">
/// The size of its container. Fewer valid bits stand at the top, so they need no other care.
/// </param>
/// <param name="IsBigEndian">Whether the high byte comes first.</param>
internal readonly record struct SampleEncoding(int Kind, int Bytes, bool IsBigEndian)
{
    public const int Integer = 1,
        Float = 3,
        ALaw = 6,
        MuLaw = 7;

    public static SampleEncoding Q15 => new(Integer, 2, IsBigEndian: false);

    public bool IsReadable => (Kind, Bytes) is (Integer, >= 1 and <= 8) or (Float, 4 or 8) or (ALaw or MuLaw, 1);

    /// <summary>The value of the least significant bit, for integers.</summary>
    public double? Step => Kind == Integer ? Math.ScaleB(1, 1 - 8 * Bytes) : null;

    /// <summary>How many bits a sample needs to hold it exactly; null for a float, which has no full scale.</summary>
    public int? Bits =>
        Kind switch
        {
            Integer => 8 * Bytes,
            Float => null,
            _ => 16,
        };

    public override string ToString() =>
        Kind switch
        {
            ALaw => "A-law",
            MuLaw => "mu-law",
            _ => $"{8 * Bytes}-bit {(Kind == Float ? "float" : "integer")}{(IsBigEndian ? ", big-endian" : "")}",
        };

    /// <summary>Decodes to values whose full scale is 1. It may overwrite the bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(Span<byte> bytes, Span<double> values)
    {
        int size = Bytes;
        for (int i = 0; IsBigEndian && i < values.Length; i++)
        {
            bytes.Slice(i * size, size).Reverse();
        }

        int done = 0;
        if (this is { Kind: Float, Bytes: sizeof(float) })
        {
            ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(bytes)[..values.Length];
            for (; done < floats.Length; done++)
            {
                values[done] = floats[done];
            }
        }
        else if (this is { Kind: Integer, Bytes: > 1 })
        {
            // Eight bytes are read at once, and those of the later samples are shifted out.
            for (int count = Math.Min(values.Length, (bytes.Length - sizeof(long)) / size); done < count; done++)
            {
                long code = BinaryPrimitives.ReadInt64LittleEndian(bytes[(done * size)..]) << (64 - 8 * size);
                values[done] = code / -(double)long.MinValue;
            }
        }

        for (; done < values.Length; done++)
        {
            Span<byte> sample = bytes.Slice(done * size, size);
            values[done] = (Kind, size) switch
            {
                (Integer, 1) => (sample[0] - 128) / 128.0,
                (Integer, _) => LeftJustified(sample) / -(double)long.MinValue,
                (Float, _) => BinaryPrimitives.ReadDoubleLittleEndian(sample),
                (ALaw, _) => ALawDecoder.ALawToLinearSample(sample[0]) / 32768.0,
                _ => MuLawDecoder.MuLawToLinearSample(sample[0]) / 32768.0,
            };
        }
    }

    /// <summary>A little-endian integer of 1 to 8 bytes, in two's complement.</summary>
    public static long Signed(ReadOnlySpan<byte> sample) => LeftJustified(sample) >> (64 - 8 * sample.Length);

    private static long LeftJustified(ReadOnlySpan<byte> sample)
    {
        long value = 0;
        foreach (byte part in sample)
        {
            value = (value >>> 8) | ((long)part << 56);
        }

        return value;
    }
}
