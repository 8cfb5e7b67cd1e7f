namespace NanoFilter.Tests.Design;

public sealed class FilterProcessorTests
{
    [Fact]
    public void RandomChains_GiveTheModelsBits()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            Filter filter = RandomFilters.Chain(random);
            short[] samples = ExactModel.HardSignal(filter), expected = ExactModel.Run(filter, samples);
            new FilterProcessor(filter).Process(samples);
            Assert.Equal(expected, samples);
        }
    }
}
