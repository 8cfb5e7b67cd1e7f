using NanoFilter.Firmware;

namespace NanoFilter.Tests.Link;

public sealed class FrameTests
{
    [Fact]
    public void TheReferenceChecksum_HasThePublishedCheckValue() =>
        Assert.Equal(0xCBF43926, (uint)Reference.Crc32("123456789"u8.ToArray()));

    [Fact]
    public void Frames_AreWrittenAndReadAsDocumented_AndFitTheFifo()
    {
        var random = new Random(1);
        var reader = new FrameReader();
        for (int i = 0; i < 2_000; i++)
        {
            int[] words = RandomWords(random, i % (Frame.MaxPayloadWords + 1));
            byte[] frame = Reference.Encode(words);

            Assert.Equal(frame, LinkSession.Encode(words[0], words.AsSpan(1)));
            Assert.Equal([words], Read(reader, frame));
            Assert.InRange(frame.Length, 11, 128);
        }
    }

    [Fact]
    public void AFrameThatIsTooLong_IsDropped() =>
        Assert.All(Enumerable.Range(Frame.MaxPayloadWords + 1, 20), length =>
            Assert.Empty(Read(new FrameReader(), Reference.Encode(RandomWords(new Random(length), length))))
        );

    [Fact]
    public void Mutations_AreNeverTakenForAnotherFrame_AndTheNextFrameIsFound()
    {
        var random = new Random(2);
        (int[] Words, byte[] Frame)[] originals =
        [
            .. Enumerable
                .Range(0, 90)
                .Select(i => RandomWords(random, i % 30))
                .Select(words => (words, Reference.Encode(words))),
        ];
        var reader = new FrameReader();
        int dropped = 0;
        for (int i = 0; i < 100_000; i++)
        {
            (int[] words, byte[] frame) = originals[i % originals.Length];
            List<int[]> found = Read(reader, [.. Mutate(frame, random), .. frame]);

            dropped += found.Count == 1 ? 1 : 0;
            Assert.True(found.Count > 0 && found.All(words.SequenceEqual));
        }

        Assert.InRange(dropped, 80_000, 100_000);
    }

    private static byte[] Mutate(byte[] frame, Random random)
    {
        List<byte> bytes = [.. frame];
        for (int count = random.Next(1, 4); count > 0 && bytes.Count > 0; count--)
        {
            int at = random.Next(bytes.Count),
                length = random.Next(1, bytes.Count - at + 1);
            switch (random.Next(6))
            {
                case 0:
                    bytes.RemoveAt(at);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(at, bytes.GetRange(at, length));
                    break;
                case 3:
                    bytes[at] = (byte)(255 * random.Next(2));
                    break;
                default:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
            }
        }

        return [.. bytes];
    }

    private static int[] RandomWords(Random random, int payloadWords) =>
        [.. Enumerable.Range(0, payloadWords + 1).Select(_ => (int)random.NextInt64() >> random.Next(-20, 32))];

    private static List<int[]> Read(FrameReader reader, byte[] bytes) =>
        [
            .. bytes
                .Where(value => reader.Push(value))
                .Select(_ => (int[])[reader.Header, .. reader.Payload[..reader.PayloadWords]]),
        ];
}
