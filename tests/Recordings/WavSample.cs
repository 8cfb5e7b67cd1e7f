using System.Text;

namespace NanoFilter.Tests.Recordings;

/// <summary>
/// Builds WAV files at 1000 Hz, byte by byte, with a chunk of odd size before the samples and one after.
/// </summary>
internal sealed record WavSample(
    string Container = "RIFF",
    int Tag = 1,
    int Bytes = 2,
    int Channels = 1,
    bool IsExtensible = false
)
{
    public uint? StatedSize { get; init; }

    /// <summary>A file of these samples, each given as the bits to store.</summary>
    public byte[] With(params long[] samples)
    {
        byte[] data = [.. samples.SelectMany(sample => Number(sample, Bytes))];
        byte[] extension = IsExtensible
            ? [.. Number(22, 2), .. Number(8 * Bytes, 2), .. Number(0, 4), .. Number(Tag, 4), .. new byte[12]]
            : [];
        byte[] format =
        [
            .. Number(IsExtensible ? 0xFFFE : Tag, 2),
            .. Number(Channels, 2),
            .. Number(1000, 4),
            .. Number(1000 * Channels * Bytes, 4),
            .. Number(Channels * Bytes, 2),
            .. Number(8 * Bytes, 2),
            .. extension,
        ];
        bool isLong = Container == "RF64";
        byte[] body =
        [
            .. "WAVE"u8,
            .. isLong ? Chunk("ds64", [.. Number(0, 8), .. Number(data.Length, 8), .. new byte[12]]) : [],
            .. Chunk("fmt ", format),
            .. Chunk("LIST", new byte[77]),
            .. Chunk("data", data, isLong ? uint.MaxValue : StatedSize),
            .. StatedSize is null ? Chunk("id3 ", new byte[10]) : [],
        ];
        return Chunk(Container, body, isLong ? uint.MaxValue : StatedSize);
    }

    private byte[] Chunk(string id, byte[] body, uint? size = null) =>
        [
            .. Encoding.ASCII.GetBytes(id),
            .. Number(size ?? (uint)body.Length, 4),
            .. body,
            .. new byte[body.Length % 2],
        ];

    private byte[] Number(long value, int size) =>
        [.. Enumerable.Range(0, size).Select(i => (byte)(value >> (8 * (Container == "RIFX" ? size - 1 - i : i))))];
}
