using System.Runtime.InteropServices;

namespace NanoFilter.Tests.Link;

/// <summary>The link's framing as the documentation gives it. It shares no code with the firmware's.</summary>
internal static class Reference
{
    public static byte[] Bytes(int[] words) => MemoryMarshal.AsBytes(words.AsSpan()).ToArray();

    public static int Crc32(IEnumerable<byte> bytes) =>
        (int)
            ~bytes.Aggregate(uint.MaxValue, (crc, value) =>
                Enumerable.Range(0, 8).Aggregate(crc ^ value, (c, _) => (c & 1) == 0 ? c >> 1 : (c >> 1) ^ 0xEDB88320)
            );

    /// <summary>The frame for a header and a payload.</summary>
    public static byte[] Encode(int[] words)
    {
        byte[] body = Bytes([.. words, Crc32(Bytes(words))]);
        List<byte> frame = [0];
        foreach (Range run in body.AsSpan().Split((byte)0))
        {
            frame.AddRange([(byte)(body[run].Length + 1), .. body[run]]);
        }

        return [.. frame, 0];
    }

    /// <summary>The header and payload of one whole frame, or null if it is anything else.</summary>
    public static int[]? Decode(byte[] frame)
    {
        byte[] body = [.. frame.Skip(1).SkipLast(1)];
        for (int at = 0, next; at < body.Length && body[at] != 0; at = next)
        {
            (next, body[at]) = (at + body[at], 0);
        }

        int[] words = MemoryMarshal.Cast<byte, int>(body.Skip(1).SkipLast(4).ToArray()).ToArray();
        return words.Length > 0 && Encode(words).SequenceEqual(frame) ? words : null;
    }
}
