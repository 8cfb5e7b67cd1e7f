using NanoFilter.Firmware;
using nanoFramework.TestFramework;

namespace NanoFilter.DeviceTests;

/// <summary>The byte and word handling, which is where nanoCLR's unsigned values could go astray.</summary>
[TestClass]
public class FormatTests
{
    [TestMethod]
    public void Crc32_IsZlibs() => Assert.AreEqual(-1696539985, Crc32.Of(new[] { 0x34333231, 0x38373635 }, 0, 2));

    [TestMethod]
    public void Words_KeepTheirSigns()
    {
        int[] words = new int[3];
        Words.PutLong(words, 0, -5_000_000_001L);
        Words.PutHalf(words, 2, 0, short.MinValue);
        Words.PutHalf(words, 2, 1, -1);
        words = Words.FromBytes(Words.ToBytes(words))!;

        Assert.IsTrue(Words.GetLong(words, 0) >> 1 == -2_500_000_001L);
        Assert.AreEqual(-16384, Words.GetHalf(words, 2, 0) >> 1);
        Assert.AreEqual(-1, Words.GetHalf(words, 2, 1) >> 1);
    }

    [TestMethod]
    public void Frame_IsWrittenAsDocumented()
    {
        var writer = new FrameWriter();
        writer.Payload[1] = -2;
        writer.Begin(Frame.Header(3, 0xFFFE), 2);
        while (!writer.Step()) { }

        int[] expected = GoldenFrame();
        Assert.AreEqual(expected.Length, writer.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            Assert.IsTrue(expected[i] == writer.Bytes[i], $"At byte {i}.");
        }
    }

    [TestMethod]
    public void Frame_IsFoundAfterNoise()
    {
        var reader = new FrameReader();
        int found = 0;
        for (int noise = 1; noise < 256; noise++)
        {
            reader.Push(noise);
        }

        foreach (int value in GoldenFrame())
        {
            found += reader.Push(value) ? 1 : 0;
        }

        Assert.AreEqual(1, found);
        Assert.AreEqual(0xFFFE, Frame.SequenceOf(reader.Header));
        Assert.AreEqual(-1, reader.Payload[1] >> 1);
    }

    [TestMethod]
    public void Image_WithAFlippedBit_IsDamaged()
    {
        int[] words = GoldenVectors.Chain().ToImage();
        words[words.Length - 2] ^= int.MinValue;
        Assert.AreEqual((int)Refusal.Damaged, (int)new FilterImage(words).Problem);
    }

    [TestMethod]
    public void Image_WithAPoleOnTheCircle_IsUnstable()
    {
        int[] stages = { 1, StoredIir.IirKind, 1, 1 << 29, 0, 0, -(1 << 29), 0 };
        Assert.AreEqual(
            (int)Refusal.Unstable,
            (int)new FilterImage(new GoldenVector(stages, stages).ToImage()).Problem
        );
    }

    private static int[] GoldenFrame() =>
        new[] { 0, 5, 1, 3, 254, 255, 1, 1, 1, 9, 254, 255, 255, 255, 230, 27, 95, 88, 0 };
}
