using NanoFilter.Firmware;

namespace NanoFilter.Tests.Compiler;

public sealed class TableKernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    [InlineData(0)]
    public void EveryLength_ThroughThreeBlocks_IsExact_AsAStageAndAlone(int symmetry)
    {
        var random = new Random(3);
        for (int length = 1; length <= 4 * FirTable.BlockLength + 10; length++)
        {
            FirStage fir = RandomFilters.Fir(random, length, symmetry);
            short[] input = [.. Enumerable.Range(0, 2 * length + 9).Select(_ => (short)random.Next(-32768, 32768))];
            int[] taps = [.. fir.Taps.Select(tap => (int)tap)];
            int[] expected = [.. ExactModel.Run(RandomFilters.Of(fir), input).Select(y => (int)y)];

            var table = new FirTable(taps, fir.Shift);
            Assert.Equal(expected, input.Select(x => table.Step(x)).ToArray());

            var port = new ListPort(input);
            new TableKernel([new FirTable(taps, fir.Shift)]).Run(port);
            Assert.Equal(expected, port.Outputs);
        }
    }

    [Fact]
    public void SixtyThreeSymmetricTaps_TakeUnder800IlOperations_AloneAndInAChain()
    {
        Stage fir = ReferenceFilters.FirShift17.Stages[0];
        Assert.InRange(IlMeter.Measure(KernelUnderTest.TableDriven, RandomFilters.Of(fir)).Operations, 300, 799);
        Assert.InRange(
            IlMeter.Measure(KernelUnderTest.TableDriven, RandomFilters.Of(fir, fir)).Operations / 2,
            300,
            799
        );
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
