using System.Globalization;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Recordings;

/// <summary>`run` with decimators, non-linear stages and wide samples.</summary>
public sealed class PipelineRunTests : IDisposable
{
    private static readonly FirStage Smooth = new() { Taps = [1, 2, 3, 4, 3, 2, 1], Shift = 4, Decimation = 4 };

    private readonly Workspace _workspace = new();

    [Fact]
    public void TheLoadCell_ShowsAStepOfTwentyCounts_UnderHumAndNoise()
    {
        var random = new Random(1);
        IEnumerable<double> counts = Enumerable
            .Range(0, 6000)
            .Select(n =>
                3_000_000 + (n < 3000 ? 0 : 20) + Math.Round(900 * double.SinPi(n / 10.0)) + random.Next(-8, 9)
            );
        Outcome outcome = Run(Repository.PathOf("examples/load-cell.toml"), counts, "--start", "steady").Expect(0);

        Reading output = Reading.Open(_workspace.PathOf("out.csv"));
        Assert.DoesNotContain("warning", outcome.Error);
        Assert.Equal(Enumerable.Range(1, 60).Select(k => (100 * k - 1) / 1000.0), output.TimesS);
        Assert.All(output.Channels[0][12..29], value => Assert.Equal(3_000_000, value, 1.5));
        Assert.All(output.Channels[0][42..], value => Assert.Equal(3_000_020, value, 1.5));
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("--align", 3)]
    public void ADecimator_KeepsTheRowsThatTheContractNames(string flag, int early)
    {
        double[] levels = [.. Enumerable.Range(0, 42).Select(n => 5000.0 + n * n % 37)];
        Run(_workspace.Write(RandomFilters.Of(Smooth)), levels, flag is "" ? [] : [flag]).Expect(0);

        Reading output = Reading.Open(_workspace.PathOf("out.csv"));
        int[] rows = [.. Enumerable.Range(1, 10).Select(k => 4 * k - 1)];
        Assert.Equal(rows.Select(n => n / 1000.0), output.TimesS);
        Assert.All(rows.Index(), row =>
            Assert.Equal(
                Smooth.Taps.Select((tap, i) => tap * levels.ElementAtOrDefault(row.Item + early - i)).Sum() / 16,
                output.Channels[0][row.Index],
                1e-9
            )
        );
    }

    [Fact]
    public void TheMiddleOfARange_PassesAMedian_ButMustNotReachARectifier()
    {
        var difference = new FirStage { Taps = [2, -2], Shift = 1 };
        double[] codes = [3000, 3004, 3001, 3009];
        string[] flags = ["--range", "0:4095", "--start", "steady"];

        Run(_workspace.Write(RandomFilters.Of(new MedianStage(3))), codes, flags).Expect(0);
        Assert.Equal([3000, 3000, 3001, 3004], Reading.Open(_workspace.PathOf("out.csv")).Channels[0]);
        Run(_workspace.Write(RandomFilters.Of(difference, new RectifyStage())), codes, flags).Expect(0);
        Assert.Equal([0, 4, 3, 8], Reading.Open(_workspace.PathOf("out.csv")).Channels[0]);
        Run(_workspace.Write(RandomFilters.Of(new RectifyStage())), codes, flags).Expect(2, "true zero", "-4096:4096");
    }

    [Fact]
    public void AWideWav_GoesThroughUnscaled_ChannelByChannel()
    {
        Filter filter = RandomFilters.Of(Smooth, new MedianStage(3)) with { SampleBits = 24 };
        int[] left = ExactModel.WideHardSignal(filter)[..1004];
        _workspace.Write(
            "in.wav",
            new WavSample(Bytes: 3, Channels: 3).With([.. left.SelectMany(x => new long[] { x, ~x, 7 })])
        );

        string report = _workspace.PathOf("run.html");
        _workspace
            .Run(
                "run",
                _workspace.Write(filter),
                _workspace.PathOf("in.wav"),
                "-o",
                _workspace.PathOf("out.wav"),
                "--range=-1:1",
                "--report",
                report
            )
            .Expect(0);

        byte[] bytes = File.ReadAllBytes(_workspace.PathOf("out.wav"));
        Assert.Equal(
            (250, 24, bytes.Length - 8),
            (BitConverter.ToInt32(bytes, 24), bytes[34], BitConverter.ToInt32(bytes, 4))
        );
        int[] samples = [.. bytes[44..^1].Chunk(3).Select(b => b[0] | (b[1] << 8) | ((sbyte)b[2] << 16))];
        Assert.Equal(ExactModel.Run(filter, left), samples.Where((_, i) => i % 3 == 0));
        Assert.Equal(ExactModel.Run(filter, left.Select(x => ~x)), samples.Where((_, i) => i % 3 == 1));
        Assert.Contains("Spectrum of the output", File.ReadAllText(report));
    }

    [Fact]
    public void WhatCannotBeDone_IsSaid()
    {
        string filter = _workspace.Write(RandomFilters.Of(Smooth with { Decimation = 16 }) with { SampleBits = 24 });
        double[] levels = new double[100];

        Run(filter, levels[..15]).Expect(2, "one output for every 16");
        Assert.False(File.Exists(_workspace.PathOf("out.csv")));
        Run(filter, levels, "--zero-phase").Expect(2, "decimates", "--align");
        Run(filter, levels, "--output-format", "s16").Expect(2, "16 bits");
        Run(filter, levels, "--output-format", "wav").Expect(2, "62.5 Hz", ".csv");
    }

    public void Dispose() => _workspace.Dispose();

    private Outcome Run(string filter, IEnumerable<double> values, params string[] flags)
    {
        IEnumerable<string> rows = values.Select(value => value.ToString(CultureInfo.InvariantCulture));
        string input = _workspace.Write("in.csv", $"level\n{string.Join('\n', rows)}\n");
        return _workspace.Run(["run", filter, input, "-o", _workspace.PathOf("out.csv"), .. flags]);
    }
}
