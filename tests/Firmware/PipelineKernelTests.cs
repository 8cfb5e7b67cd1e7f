using NanoFilter.Firmware;

namespace NanoFilter.Tests.Firmware;

public sealed class PipelineKernelTests
{
    [Fact]
    public void AnyPipeline_GivesTheModelsBits_OnTheTicksThatTheContractNames()
    {
        var random = new Random(1);
        for (int i = 0; i < 150; i++)
        {
            Filter filter = Pipelines.Any(random);
            RequireExact(filter, ExactModel.WideHardSignal(filter));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void EveryShortDecimator_IsExact_FirstInAChainAndAfterAnother(int symmetry)
    {
        var random = new Random(2);
        for (int length = 1; length <= 14; length++)
        {
            foreach (int factor in new[] { 1, 2, 3, 5, 16 })
            {
                FirStage fir = Pipelines.Decimator(random, length, factor, symmetry);
                RequireExact(RandomFilters.Of(fir), Noise(random, 100));
                RequireExact(RandomFilters.Of(KeepEvery(2 + length % 3), fir), Noise(random, 300));
            }
        }
    }

    [Fact]
    public void EveryShortMedian_IsExact_AmongRepeatedValues()
    {
        var random = new Random(3);
        for (int length = 1; length <= 35; length += 2)
        {
            int[] input = [.. Enumerable.Range(0, 600).Select(n => random.Next(-3 - n / 20, 4 + n / 20))];
            RequireExact(RandomFilters.Of(new MedianStage(length)), input);
            RequireExact(RandomFilters.Of(KeepEvery(2), new MedianStage(length)), input);
        }
    }

    [Fact]
    public void TheRoot_IsExact_OnBothSidesOfEverySquare()
    {
        for (long root = 1; root <= 1 << 23; root++)
        {
            if (StageParameters.Root(root * root) != root || StageParameters.Root(root * root - 1) != root - 1)
            {
                Assert.Fail($"Wrong beside the square of {root}.");
            }
        }
    }

    [Fact]
    public void TheLongestWindows_HoldTheWidestSamples()
    {
        int[] input = [.. Enumerable.Repeat(-1 << 23, Limits.MaxTaps + 1)];
        var fir = new FirStage
        {
            Taps = [.. Enumerable.Repeat(short.MinValue, Limits.MaxTaps)],
            Shift = 30,
            Decimation = Limits.MaxTaps,
        };
        RequireExact(RandomFilters.Of(fir) with { SampleBits = 24 }, input);

        TableChain rms = StateOf(RandomFilters.Of(new RmsStage(Limits.MaxTaps)) with { SampleBits = 24 });
        Assert.Equal((1 << 23) - 1, input.Select(rms.Step).ToArray()[^1]);
    }

    [Fact]
    public void StatesOfOneFilter_AreIndependent_AndResetReturnsToRest()
    {
        var random = new Random(4);
        for (int i = 0; i < 60; i++)
        {
            Filter filter = Pipelines.Any(random);
            StageCoefficients[] shared = BoardImage.Of(filter).ReadCoefficients();
            (TableChain used, TableChain other) = (new(shared), new(shared));
            Array.ForEach(Noise(random, random.Next(100)), x => used.Step(x));
            used.Reset();

            int[] input = Noise(random, 500);
            Assert.Equal(ExactModel.Run(filter, input), Kept(input.Select(x => (other.Step(~x), used.Step(x)).Item2)));
        }
    }

    [Fact]
    public void StagesThatNeverWorkAhead_GiveTheSameBits()
    {
        var random = new Random(5);
        for (int i = 0; i < 60; i++)
        {
            Filter filter = Pipelines.Any(random);
            int[] input = Noise(random, 500);
            Assert.Equal(
                ExactModel.Run(filter, input),
                BoardImage
                    .Of(filter)
                    .ReadCoefficients()
                    .Aggregate(input, (x, table) => Kept(x.Select(table.CreateState().Step)))
            );
        }
    }

    [Theory]
    [InlineData(16, 12_345)]
    [InlineData(16, -32_768)]
    [InlineData(24, 3_000_000)]
    [InlineData(24, -77)]
    public void APrimedState_GoesOnLikeOneThatHasSettled(int bits, int level)
    {
        var random = new Random(6);
        FirStage fir = ReferenceFilters.Lowpass(21, shift: 15);
        IirStage iir = ReferenceFilters.Butterworth(sections: 3);
        Stage[][] chains =
        [
            [fir],
            [RandomFilters.Fir(random, 90, -1), RandomFilters.Fir(random, 7, 0)],
            [iir],
            [fir with { Decimation = 3 }, iir, new MedianStage(5), fir with { Decimation = 2 }, fir],
            [new MedianStage(7), new RectifyStage(), new RmsStage(9)],
        ];
        foreach (Stage[] chain in chains)
        {
            Filter filter = RandomFilters.Of(chain) with { SampleBits = bits };
            TableChain kernel = StateOf(filter);
            Array.ForEach(Noise(random, 7), x => kernel.Step(x));
            kernel.Prime(level);

            int[] input = [.. Enumerable.Repeat(level, 60), .. Noise(random, 120)],
                expected = ExactModel.Run(filter, [.. Enumerable.Repeat(level, 3000), .. input]);
            Assert.Equal(
                expected[(3000 / filter.Decimation)..],
                Kept(input.Select(kernel.Step)),
                (a, b) => Math.Abs(a - b) <= 2
            );
        }
    }

    private static FirStage KeepEvery(int factor) => new() { Taps = [2], Shift = 1, Decimation = factor };

    private static int[] Noise(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(-32768, 32768))];

    private static int[] Kept(IEnumerable<int> ticks) => [.. ticks.Where(y => y != SamplePort.NoOutput)];

    private static TableChain StateOf(Filter filter) => new(BoardImage.Of(filter).ReadCoefficients());

    private static void RequireExact(Filter filter, int[] input)
    {
        int[] outputs = ExactModel.Run(filter, input);
        int factor = filter.Decimation;
        int[] expected = [.. input.Select((_, n) => (n + 1) % factor == 0 ? outputs[n / factor] : SamplePort.NoOutput)];
        var port = new ListPort(input);
        BoardImage.Of(filter).CreateTableKernel().Run(port);

        Assert.Equal(expected, port.Outputs);
        Assert.Equal(expected, input.Select(StateOf(filter).Step).ToArray());
    }

    private sealed class ListPort(int[] inputs) : SamplePort
    {
        public List<int> Outputs { get; } = [];

        public override int First() => inputs[0];

        public override int Next(int output)
        {
            Outputs.Add(output);
            return Outputs.Count < inputs.Length ? inputs[Outputs.Count] : End;
        }
    }
}
