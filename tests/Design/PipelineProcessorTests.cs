namespace NanoFilter.Tests.Design;

public sealed class PipelineProcessorTests
{
    private static readonly IirStage Lowpass = new()
    {
        Sections = [new Section(1 << 22, 1 << 23, 1 << 22, 29, -(13 << 26), 11 << 25, 29)],
    };

    [Theory]
    [InlineData(16)]
    [InlineData(24)]
    public void RandomPipelines_GiveTheModelsBits_InBlocksOfAnySize(int bits)
    {
        var random = new Random(bits);
        for (int trial = 0; trial < 120; trial++)
        {
            Filter filter = Of(bits, [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => AnyStage(random))]);
            int[] hard = ExactModel.WideHardSignal(filter, trial),
                input = trial % 10 == 0 ? [.. hard, .. hard, .. hard] : hard,
                output = [.. input];
            var processor = new FilterProcessor(filter);
            processor.Process(input.AsSpan(0, 37), new int[37]);
            processor.Reset();
            int written = 0;
            for (int at = 0, count; at < input.Length; at += count)
            {
                count = Math.Min(input.Length - at, random.Next(trial % 2 == 0 ? 9000 : 12));
                written += processor.Process(output.AsSpan(at, count), output.AsSpan(written));
            }

            Assert.Equal(ExactModel.Run(filter, input), output[..written]);
        }
    }

    [Fact]
    public void TheLargestSums_AreExact()
    {
        int[] input = [.. Enumerable.Repeat(-(1 << 23), 9000), .. Enumerable.Repeat((1 << 23) - 1, 9000)];
        var fir = new FirStage
        {
            Taps = [.. Enumerable.Repeat(short.MinValue, Limits.MaxTaps)],
            Shift = 29,
            Decimation = 100,
        };
        Assert.Equal(ExactModel.Run(Of(24, fir), input), Run(new FilterProcessor(Of(24, fir)), input));

        int[] levels = Run(new FilterProcessor(Of(24, new RmsStage(Limits.MaxTaps))), input);
        Assert.Equal([(1 << 23) - 1, (1 << 23) - 1], [levels[8999], levels[^1]]);
    }

    [Theory]
    [InlineData(16, -12345)]
    [InlineData(24, 3_000_000)]
    public void Prime_GivesTheSettledOutput_AndRestartsTheCount(int bits, int level)
    {
        Filter filter = Of(bits, new MedianStage(5), Mean(4), Lowpass, new RectifyStage(), new RmsStage(7), Mean(2));
        int settled = ExactModel.Run(filter, Enumerable.Repeat(level, 4000))[^1];
        var processor = new FilterProcessor(filter);
        Run(processor, [1, 2, 3, 4, 5]);

        processor.Prime(level);

        Assert.Empty(Run(processor, [.. Enumerable.Repeat(level, 7)]));
        Assert.Equal(Enumerable.Repeat(settled, 50), Run(processor, [.. Enumerable.Repeat(level, 393)]));
    }

    [Fact]
    public void Shorts_AreDecimated_IntoJustEnoughRoom()
    {
        var processor = new FilterProcessor(Of(16, Mean(4)));
        short[] output = new short[1];
        Assert.Equal(0, processor.Process([4, 8, 12], Span<short>.Empty));
        Assert.Throws<ArgumentException>(() => processor.Process([16, 0, 0, 0, 0], output));
        Assert.Equal(1, processor.Process([16, 0, 0, 0], output));
        Assert.Equal(10, output[0]);
    }

    [Fact]
    public void Clipping_IsCountedAtEachRate()
    {
        var twice = new FirStage { Taps = [4], Shift = 1 };
        var processor = new FilterProcessor(Of(24, new RectifyStage(), twice, Mean(2), twice));
        Run(processor, [-(1 << 23), 5_000_000, 1, 1]);
        Assert.Equal(3, processor.ClippedSamples);
    }

    [Fact]
    public void WhatCannotBeDone_IsRefused()
    {
        FilterProcessor decimator = new(Of(16, Mean(2))),
            wide = new(Of(24, Lowpass)),
            integrator = new(Of(16, new IirStage { Sections = [new Section(1, 0, 0, 0, -1, 0, 0)] }));
        int[] shared = new int[9];

        Assert.Contains(
            "decimates",
            Assert.Throws<InvalidOperationException>(() => decimator.Process(new short[2])).Message
        );
        Assert.Contains("24-bit", Assert.Throws<InvalidOperationException>(() => wide.Process(new short[2])).Message);
        Assert.Throws<InvalidOperationException>(() => wide.Process(new short[2], new short[2]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Run(wide, [0, 1 << 23]));
        Assert.Throws<ArgumentOutOfRangeException>(() => decimator.Prime(32768));
        Assert.Throws<ArgumentException>(() => wide.Process(shared.AsSpan(0, 8), shared.AsSpan(1)));
        Assert.Throws<InvalidOperationException>(() => integrator.Prime(1));
        Assert.All(
            [
                Of(20, Lowpass),
                Of(16, new MedianStage(4)),
                Of(16, new RmsStage(0)),
                Of(16, Mean(2) with { Decimation = 0 }),
            ],
            filter => Assert.Throws<InputException>(() => new FilterProcessor(filter))
        );
    }

    private static Filter Of(int bits, params Stage[] stages) => new("test", 1000, [.. stages]) { SampleBits = bits };

    private static FirStage Mean(int count) =>
        new()
        {
            Taps = [.. Enumerable.Repeat((short)(16384 / count), count)],
            Shift = 14,
            Decimation = count,
        };

    private static int[] Run(FilterProcessor processor, int[] input)
    {
        int[] output = new int[input.Length];
        return output[..processor.Process(input, output)];
    }

    private static Stage AnyStage(Random random) =>
        random.Next(7) switch
        {
            0 or 1 or 2 => KindModels.Any(random, 30),
            3 => Lowpass with { Sections = [.. Enumerable.Repeat(Lowpass.Sections[0], random.Next(1, 6))] },
            _ => new FirStage
            {
                Taps = [.. Enumerable.Range(0, random.Next(1, 40)).Select(_ => (short)random.Next(-32768, 32768))],
                Shift = random.Next(14, 19),
                Decimation = random.Next(1, 8),
            },
        };
}
