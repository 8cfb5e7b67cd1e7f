using NanoFilter.Firmware;

namespace NanoFilter.Tests.Compiler;

public sealed class TableKernelTests
{
    public static TheoryData<string> HardNames => [.. HardFilters.All.Keys];

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    [InlineData(0)]
    public void EveryLength_ThroughThreeGroups_IsExact_AsAStageAndAlone(int symmetry)
    {
        var random = new Random(3);
        for (int length = 1; length <= 8 * FirCoefficients.MostTerms + 10; length++)
        {
            FirStage fir = RandomFilters.Fir(random, length, symmetry);
            short[] input = [.. Enumerable.Range(0, 2 * length + 9).Select(_ => (short)random.Next(-32768, 32768))];
            int[] taps = [.. fir.Taps.Select(tap => (int)tap)];
            int[] expected = Exact(RandomFilters.Of(fir), input);

            var table = new FirTable(new FirCoefficients(taps, fir.Shift, 16));
            Assert.Equal(expected, input.Select(x => table.Step(x)).ToArray());
            Assert.Equal(expected, Run(BoardImage.Of(RandomFilters.Of(fir)).CreateTableKernel(), input));

            // Small taps share a group, and wide samples pair none.
            FirStage hump = fir with
            {
                Taps = [.. fir.Taps.Select((tap, i) => (short)(tap / (1 + Math.Pow(2 * i + 1 - length, 2) / 9)))],
            };
            Assert.All([16, 24], bits =>
            {
                int[] samples = [.. input.Select(x => x << (bits - 16))];
                var state = new FirTable(new FirCoefficients([.. hump.Taps.Select(tap => (int)tap)], fir.Shift, bits));
                Assert.Equal(
                    ExactModel.Run(RandomFilters.Of(hump) with { SampleBits = bits }, samples),
                    samples.Select(state.Step).ToArray()
                );
            });
        }
    }

    [Theory]
    [MemberData(nameof(HardNames))]
    public void TwoStatesOfOneFilter_TakingTurns_AreEachExact(string name)
    {
        Filter filter = HardFilters.All[name];
        StageCoefficients[] shared = BoardImage.Of(filter).ReadCoefficients();
        short[] signal = ExactModel.HardSignal(filter),
            reversed = [.. signal.Reverse()];
        (TableKernel first, TableKernel second) = (new(shared), new(shared));

        (int[] First, int[] Second)[] turns =
        [
            .. signal.Chunk(3).Zip(reversed.Chunk(3), (a, b) => (Run(first, a), Run(second, b))),
        ];

        Assert.Equal(Exact(filter, signal), turns.SelectMany(turn => turn.First));
        Assert.Equal(Exact(filter, reversed), turns.SelectMany(turn => turn.Second));
    }

    [Theory]
    [MemberData(nameof(HardNames))]
    public void AStateThatIsReset_StartsFromRest(string name)
    {
        Filter filter = HardFilters.All[name];
        var kernel = new TableKernel(BoardImage.Of(filter).ReadCoefficients());
        short[] signal = ExactModel.HardSignal(filter);
        var random = new Random(5);
        Run(kernel, [.. signal.Select(_ => (short)random.Next(-32768, 32768))]);

        kernel.Reset();

        Assert.Equal(Exact(filter, signal), Run(kernel, signal));
    }

    [Fact]
    public void TheFirmwaresNumbers_AreTheDesigners() =>
        Assert.Equal(
            (Section.GuardBits, Section.KernelShift, Limits.MaxTaps, Limits.MaxFirShift),
            (BiquadTable.GuardBits, BiquadCoefficients.Shift, StoredFir.MaxTaps, StoredFir.MaxShift)
        );

    [Theory]
    [InlineData(16)]
    [InlineData(24)]
    public void TapsInLongRuns_AreExact_FromRestAndPrimed(int bits)
    {
        short[] taps =
        [
            .. new (short Tap, int Count)[] { (0, 3), (short.MinValue, 40), (9000, 31), (0, 9) }.SelectMany(run =>
                Enumerable.Repeat(run.Tap, run.Count)
            ),
        ];
        Filter filter = RandomFilters.Of(new FirStage { Taps = [.. taps], Shift = 19 }) with { SampleBits = bits };
        int[] input = ExactModel.WideHardSignal(filter);
        TableStage state = Assert.IsType<RunningFirTable>(TableChain.Of(BoardImage.Of(filter).ReadCoefficients()));

        Assert.Equal(ExactModel.Run(filter, input), input.Select(state.Step).ToArray());
        state.Prime(-777);
        Assert.Equal(
            ExactModel.Run(filter, Enumerable.Repeat(-777, 100).Concat(input))[100..],
            input.Select(state.Step).ToArray()
        );
    }

    private static int[] Exact(Filter filter, short[] input) => [.. ExactModel.Run(filter, input).Select(y => (int)y)];

    private static int[] Run(Kernel kernel, short[] input)
    {
        var port = new ListPort(input);
        kernel.Run(port);
        return [.. port.Outputs];
    }

    private sealed class ListPort(short[] inputs) : SamplePort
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
