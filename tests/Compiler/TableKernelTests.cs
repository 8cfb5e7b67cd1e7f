using NanoFilter.Firmware;

namespace NanoFilter.Tests.Compiler;

public sealed class TableKernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    [InlineData(0)]
    public void EveryLength_ThroughThreeBlocks_IsExact(int symmetry)
    {
        var random = new Random(3);
        for (int length = 1; length <= 4 * FirTable.BlockLength + 10; length++)
        {
            FirStage fir = RandomFilters.Fir(random, length, symmetry);
            short[] input = [.. Enumerable.Range(0, 2 * length + 9).Select(_ => (short)random.Next(-32768, 32768))];
            var table = new FirTable([.. fir.Taps.Select(tap => (int)tap)], fir.Shift);
            Assert.Equal(ExactModel.Run(RandomFilters.Of(fir), input).Select(y => (int)y), input.Select(x => table.Step(x)).ToArray());
        }
    }

    [Fact]
    public void SixtyThreeSymmetricTaps_TakeUnder800IlOperations() => Assert.InRange(
        IlMeter.Measure(KernelUnderTest.TableDriven, ReferenceFilters.FirShift17).Operations, 32 * 12, 799);
}
