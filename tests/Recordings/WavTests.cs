using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

public sealed class WavTests
{
    private static readonly double[] Values = [0, 0.5, -1, -0.25, 127 / 128.0, -1 / 128.0];

    public static MatrixTheoryData<string, string, bool> Forms =>
        new(["RIFF", "RIFX", "RF64"], ["u8", "s16", "s24", "s32", "s64", "f32", "f64"], [false, true]);

    [Theory]
    [MemberData(nameof(Forms))]
    public void EveryForm_GivesTheSameValues_FromAFileOrAPipe(string container, string type, bool isExtensible)
    {
        int bits = int.Parse(type[1..], null);
        byte[] file = new WavSample(container, type[0] == 'f' ? 3 : 1, bits / 8, Channels: 2, isExtensible).With([
            .. Values.Select(value =>
                type switch
                {
                    "u8" => (long)(128 + 128 * value),
                    "f32" => BitConverter.SingleToInt32Bits((float)value),
                    "f64" => BitConverter.DoubleToInt64Bits(value),
                    _ => (long)Math.ScaleB(value, bits - 1),
                }
            ),
        ]);
        foreach (
            Reading reading in new[] { Reading.Of(file), Reading.Open("-", standardInput: new TricklingPipe(file)) }
        )
        {
            Assert.Equal(
                [
                    [Values[0], Values[2], Values[4]],
                    [Values[1], Values[3], Values[5]],
                ],
                reading.Channels
            );
            Assert.Equal((1000.0, ""), (reading.RateHz, reading.Warnings));
        }
    }

    // The smallest and largest codes of G.711, scaled to 16 bits.
    [Theory]
    [InlineData(7, new long[] { 0xFF, 0xFE, 0x80, 0x00 }, new[] { 0, 8, 32124, -32124 })]
    [InlineData(6, new long[] { 0xD5, 0x55, 0xAA, 0x2A }, new[] { 8, -8, 32256, -32256 })]
    public void TelephoneCodes_AreExpanded(int tag, long[] codes, int[] expected) =>
        Assert.Equal(
            expected.Select(value => value / 32768.0),
            Reading.Of(new WavSample(Tag: tag, Bytes: 1).With(codes)).Channels[0]
        );

    [Fact]
    public void ACutAnywhere_IsReported()
    {
        byte[] file = new WavSample(Channels: 2).With(1, 2, 3, 4, 5, 6);
        int dataStart = file.AsSpan().IndexOf("data"u8) + 8;
        for (int length = 12; length < dataStart + 4; length++)
        {
            Assert.Contains("truncated", Assert.Throws<InputException>(() => Reading.Of(file[..length])).Message);
        }

        for (int length = 4; length < 12; length++)
        {
            Reading reading = Reading.Of(file[..(dataStart + length)]);
            Assert.Equal(length / 4, reading.Channels[1].Length);
            Assert.Contains($"truncated: its header promises 3 samples, and it holds {length / 4}", reading.Warnings);
        }
    }

    [Theory]
    [InlineData(uint.MaxValue, false)]
    [InlineData(0x7FFFF000u, false)]
    [InlineData(0u, true)]
    public void AnUnknownLength_RunsToTheEnd(uint size, bool warns)
    {
        Reading reading = Reading.Of(new WavSample { StatedSize = size }.With(1, 2, 3));
        Assert.Equal((3, warns), (reading.Channels[0].Length, reading.Warnings.Contains("never finished")));
    }

    [Fact]
    public void WhatCannotBeFiltered_IsRefused()
    {
        Refuse(new WavSample(Tag: 0x11).With(1, 2), "tag 17");
        Refuse(new WavSample(Channels: 0).With(1, 2), "0 channels");
        Refuse(new WavSample().With(), "no data");
        Refuse(
            new WavSample(Tag: 3, Bytes: 4).With(0, BitConverter.SingleToInt32Bits(float.NaN)),
            "Sample 2 of channel 1 is invalid: NaN"
        );

        static void Refuse(byte[] file, string mention) =>
            Assert.Contains(mention, Assert.Throws<InputException>(() => Reading.Of(file)).Message);
    }

    [Fact]
    public void HalfARawSample_IsAWarning() =>
        Assert.Contains(
            "middle of sample 2",
            Reading.Of([0, 64, 9], new ReadSettings { Format = RecordingFormat.S16 }).Warnings
        );

    [Fact]
    public void OutputPast4GB_BeginsAsRf64()
    {
        using var stream = new TricklingPipe();
        var writer = new WavWriter(stream, SampleEncoding.Q15, null, 2, 48000, frameCount: 1_500_000_000);
        writer.Write<short>([16384, -8192], []);
        Reading reading = Reading.Of(stream.ToArray());
        Assert.Equal(
            [
                [0.5],
                [-0.25],
            ],
            reading.Channels
        );
        Assert.Contains("promises 1,500,000,000 samples", reading.Warnings);
    }
}
