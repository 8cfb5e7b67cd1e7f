namespace NanoFilter.Tests.Recordings;

public sealed class SampleMappingTests
{
    [Theory]
    [InlineData(4095)]
    [InlineData(4096)]
    public void AConvertersRange_MapsAsTheBoardDoes(int top)
    {
        var mapping = SampleMapping.Of(new SignalRange(0, top));
        long clipped = 0;
        Assert.All(Enumerable.Range(0, 4097), code =>
            Assert.Equal(ExactModel.FromAdc(code), mapping.ToCode(code, ref clipped))
        );
        Assert.Equal(0, clipped);
        Assert.Equal(
            (32767, -32768, 2L),
            (mapping.ToCode(4097, ref clipped), mapping.ToCode(-1, ref clipped), clipped)
        );
    }
}
