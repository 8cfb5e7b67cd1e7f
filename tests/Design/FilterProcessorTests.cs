using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Design;

public sealed class FilterProcessorTests
{
    public static TheoryData<string> Paths => [.. Enum.GetNames<VectorPath>()];

    [Theory]
    [MemberData(nameof(Paths))]
    public void RandomChains_GiveTheBitsOfTheModelAndOfTheFirmware(string path)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            Filter filter = RandomFilters.Chain(random);
            short[] input = ExactModel.HardSignal(filter),
                output = RunInPieces(path, filter, input, random);
            Assert.Equal(ExactModel.Run(filter, input), output);
            Assert.Equal(Boards.RunKernel(BoardImage.Of(filter), input), output);
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Reset_ForgetsTheSignalSoFar_AndItsClipping(string path)
    {
        var random = new Random(4);
        for (int trial = 0; trial < 20; trial++)
        {
            Filter filter = RandomFilters.Chain(random);
            FilterProcessor processor = Processor(path, filter);
            processor.Process(random.GetItems([short.MinValue, short.MaxValue], 300));
            processor.Reset();
            Assert.Equal(0, processor.ClippedSamples);

            short[] samples = ExactModel.HardSignal(filter),
                expected = ExactModel.Run(filter, samples);
            processor.Process(samples);
            Assert.Equal(expected, samples);
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void TheLargestSums_AreExact_AtEveryShift(string path)
    {
        var random = new Random(2);
        short[] extremes = [short.MinValue, short.MinValue, short.MaxValue, 0, 1];
        for (int shift = Limits.MinFirShift; shift <= Limits.MaxFirShift; shift++)
        {
            short[] taps =
                shift == 29
                    ? [.. Enumerable.Repeat(short.MinValue, Limits.MaxTaps)]
                    : random.GetItems(extremes, random.Next(1, 70));
            Filter filter = RandomFilters.Of(new FirStage { Taps = [.. taps], Shift = shift });
            short[] input = ExactModel.HardSignal(filter);
            input = input[..Math.Min(input.Length, 9100)];
            Assert.Equal(ExactModel.Run(filter, input), RunInPieces(path, filter, input, random));
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void AnyNumberOfSections_FillsTheLanes_ClampedOrNot(string path)
    {
        var random = new Random(3);
        var resonator = new Section(32767, -20000, 9000, 13, -32000, 16300, 14);
        for (int count = 1; count <= 19; count++)
        {
            IirStage stage = RandomFilters.Iir(random, count);
            Filter filter = RandomFilters.Of(
                stage with
                {
                    Sections = stage.Sections.SetItem(random.Next(count), resonator),
                }
            );
            short[] input = [.. ExactModel.HardSignal(filter), .. new short[3000]];
            Assert.Equal(ExactModel.Run(filter, input), RunInPieces(path, filter, input, random));
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void AClippedSample_CountsOnce_WhereverItClips(string path)
    {
        Section up = new(3, 0, 0, 0, 0, 0, 0),
            down = new(1, 0, 0, 4, 0, 0, 0);
        var doubler = new FirStage { Taps = [4], Shift = 1 };
        short[] input = [.. Enumerable.Range(0, 9001).Select(n => (short)(n * 7919))];

        // Between sections the signal may reach 4 times full scale.
        Check(x => x is > 16383 or < -16384, doubler);
        Check(x => x is > 8191 or < -8192, doubler, doubler);
        Check(x => Math.Abs(3 * x) > 32768, new IirStage { Sections = [up] });
        Check(x => Math.Abs(9 * x) > 4 * 32768, new IirStage { Sections = [up, up, down] });
        Check(x => Math.Abs(9 * x) > 4 * 32768, new IirStage { Sections = [up, up, down, up, down, up, down] });

        void Check(Func<int, bool> clips, params Stage[] stages)
        {
            FilterProcessor processor = Processor(path, RandomFilters.Of(stages));
            processor.Process([.. input]);
            Assert.Equal(input.Count(x => clips(x)), processor.ClippedSamples);
        }
    }

    [Fact]
    public void AFilterThatCannotRun_IsRefused()
    {
        Stage[] stages =
        [
            new FirStage { Ideal = [0.5] },
            new IirStage(),
            new FirStage { Taps = [1], Shift = 0 },
            new FirStage { Taps = [1], Shift = 31 },
            new IirStage { Sections = [new Section(4, 0, 0, 0, 0, 0, 0)] },
            new IirStage { Sections = [new Section(1, 0, 0, 30, 0, 0, 0)] },
        ];
        Assert.All(stages, stage =>
            Assert.Equal(
                0,
                Assert.Throws<InputException>(() => new FilterProcessor(RandomFilters.Of(stage))).StageIndex
            )
        );
    }

    private static FilterProcessor Processor(string name, Filter filter)
    {
        VectorPath path = Enum.Parse<VectorPath>(name);
        Assert.SkipUnless(path.IsSupported(), $"This processor has no {name}.");
        return new FilterProcessor(filter, path);
    }

    // Pieces of every size, from none to more than a block, so that state crosses every kind of seam.
    private static short[] RunInPieces(string path, Filter filter, short[] input, Random random)
    {
        FilterProcessor processor = Processor(path, filter);
        short[] samples = [.. input];
        for (int done = 0, count; done < samples.Length; done += count)
        {
            count = Math.Min(samples.Length - done, random.Next(1 << random.Next(1, 14)));
            processor.Process(samples.AsSpan(done, count));
        }

        return samples;
    }
}
