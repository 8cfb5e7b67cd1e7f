using NanoFilter.Formats.Specs;

namespace NanoFilter.Tests.Stages;

/// <summary>An rms with a time constant, and downsample.</summary>
public sealed class LevelTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(16, 1.0)]
    [InlineData(16, 7.5)]
    [InlineData(24, 1000)]
    [InlineData(24, 48_000)]
    public void ALevel_IsWithinATenthOfADecibel_FromFullScaleDown(int bits, double samples)
    {
        Filter filter = Design($"sample_bits = {bits}\ntype = 'rms'\ntime_constant = {samples / 1000}");
        int top = (1 << (bits - 1)) - 1,
            loud = 100 + (int)samples;
        int[] input = [.. Enumerable.Range(0, 30 * loud).Select(n => (int)((n < loud ? top : 80) * Math.Sin(n)))],
            output = new int[input.Length];
        new FilterProcessor(filter).Process(input, output);

        double keep = Math.Exp(-1 / samples),
            mean = 0,
            worstDb = 0;
        foreach ((double x, int y) in input.Zip(output))
        {
            mean = keep * mean + (1 - keep) * x * x;
            worstDb = Math.Max(worstDb, mean > 50 * 50 ? Math.Abs(10 * Math.Log10(1.0 * y * y / mean)) : 0);
        }

        Assert.InRange(worstDb, 1e-6, 0.1);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(3, 2)]
    [InlineData(2, 0)]
    public void ASlowLevel_HasNoDeadBand(short from, short to)
    {
        var processor = new FilterProcessor(RandomFilters.Of(new ExponentialRmsStage(100_000)));
        short[] signal = [.. Enumerable.Repeat(to, 400_000)];
        processor.Prime(from);
        processor.Process(signal);

        Assert.Equal(to, signal[^1]);
        Assert.InRange(Array.IndexOf(signal, to), 10_000, 400_000);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e9)]
    public void TheExtremeTimes_HoldTheWidestSamples(double samples)
    {
        Filter filter = RandomFilters.Of(new ExponentialRmsStage(samples)) with { SampleBits = 24 };
        int[] input = [.. Enumerable.Range(0, 3000).Select(n => n % 1000 < 500 ? -1 << 23 : 0)],
            output = new int[input.Length];
        new FilterProcessor(filter).Process(input, output);

        Assert.Equal(ExactModel.Run(filter, input), output);
        Assert.Equal(1, ((ParametricStage)filter.Stages[0]).LagSamples / samples, 1e-4);
    }

    [Fact]
    public void StagesAfterADownsample_RunAtItsRate()
    {
        Filter filter = Design(
            "[[stage]]\ntype = 'downsample'\nfactor = 10\n[[stage]]\ntype = 'rms'\ntime_constant = '50 ms'"
        );

        Assert.Equal(100, filter.OutputRateHz);
        Assert.Equal(5, ((ParametricStage)filter.Stages[1]).LagSamples, 1e-3);
    }

    [Theory]
    [InlineData("analyze", "Stage 2: downsample by 10; 1000 Hz in, 100 Hz out")]
    [InlineData("compare", "downsample")]
    public void ALevelAtALowerRate_IsDescribed(string command, string words)
    {
        const string Spec = """
            rate = 1000
            stage = [{ type = "rms", time_constant = 0.125 }, { type = "downsample", factor = 10 }]
            """;

        Assert.Contains(words, _workspace.Run(command, _workspace.Write("s.toml", Spec)).Expect(0).Out);
    }

    [Theory]
    [InlineData("type = 'rms'", "taps, or time_constant")]
    [InlineData("type = 'rms'\ntaps = 4\ntime_constant = 1", "in its place")]
    [InlineData("type = 'rms'\ntime_constant = 0", "from one sample, 0.001 s")]
    [InlineData("type = 'rms'\ntime_constant = -1", "from one sample")]
    [InlineData("type = 'rms'\ntime_constant = '0.5 ms'", "from one sample")]
    [InlineData("type = 'rms'\ntime_constant = 1e7", "to 1E+06 s")]
    [InlineData("type = 'downsample'", "factor")]
    [InlineData("type = 'downsample'\nfactor = 1", "from 2")]
    public void ABadTimeOrFactor_IsRefused(string keys, string advice) =>
        _workspace.Run("analyze", _workspace.Write("s.toml", $"rate = 1000\n{keys}")).Expect(2, advice);

    private Filter Design(string keys) =>
        SpecFile.Read(_workspace.Write("s.toml", $"rate = 1000\n{keys}")).Design(new DesignOptions());
}
