using NanoFilter.Formats.Filters;

namespace NanoFilter.Tests.Recordings;

/// <summary>How a run starts and ends, and what becomes of the delay.</summary>
public sealed class RunModeTests : IDisposable
{
    private static readonly double[] Levels =
    [
        700, 712, 695, 731, 760, 742, 708, 690, 655, 671, 702, 745, 790, 768, 733, 720, 741, 699, 684, 650,
    ];

    private static readonly Dictionary<string, Stage[]> Filters = new()
    {
        ["iir"] = [Iir(new(2, 4, 2, 3, -4, 2, 3), new(4, -2, 0, 3, -6, 0, 3))],
        ["fir"] = [Fir(1, 4, 2)],
        ["chain"] = [Iir(new Section(7, -7, 0, 3, -6, 0, 3)), Fir(1, 4, 2)],
        ["odd"] = [Fir(1, 2, 3, 2, 1)],
        ["even"] = [Fir(2, 2, 2, 2)],
        ["delay"] = [Fir(0, 0, 0, 8, 0), Fir(0, 8)],
        ["long"] = [Fir([.. new short[40], 8, .. new short[40]])],
    };

    private readonly Workspace _workspace = new();

    // Rows 0, 1, 2, 10, 18 and 19 from SciPy 1.10: lfilter or sosfilt, the same with their zi, filtfilt or sosfiltfilt,
    // and convolve.
    [Theory]
    [InlineData("iir", "", 87.500, 329.625, 577.719, 878.295, 956.478, 936.974)]
    [InlineData("iir", "--start steady", 933.333, 934.833, 936.833, 912.502, 959.932, 939.565)]
    [InlineData("iir", "--zero-phase", 1242.896, 1249.889, 1259.519, 1263.332, 1189.634, 1156.255)]
    [InlineData("fir", "--zero-phase", 535.938, 539.531, 544.234, 541.000, 519.781, 497.656)]
    [InlineData("chain", "", 76.562, 364.984, 430.254, 18.490, -14.035, -29.995)]
    [InlineData("chain", "--start steady", 0.000, 1.312, 4.375, -24.146, -18.303, -33.196)]
    [InlineData("chain", "--zero-phase", 0.853, 1.343, 3.078, -4.027, 9.204, -1.416)]
    [InlineData("odd", "--align", 527.375, 707.125, 803.875, 797.875, 686.375, 502.125)]
    [InlineData("odd", "--align --start steady", 789.875, 794.625, 803.875, 797.875, 767.625, 745.875)]
    [InlineData("even", "--align", 353.000, 526.750, 709.500, 693.250, 693.500, 508.250)]
    public void EachMode_GivesSciPysValues_InEachChannel(string filter, string flags, params double[] wanted)
    {
        string input = _workspace.Write("in.csv", $"a,b\n{string.Concat(Levels.Select(x => $"{x},{-2 * x}\n"))}");
        Run(filter, input, "out.csv", flags).Expect(0);
        Reading output = Reading.Open(_workspace.PathOf("out.csv"));
        Assert.Equal(Enumerable.Range(0, 20).Select(n => n / 1000.0), output.TimesS);
        foreach ((int row, double value) in ((int[])[0, 1, 2, 10, 18, 19]).Zip(wanted))
        {
            Assert.Equal(value, output.Channels[0][row], 0.001);
            Assert.Equal(-2 * value, output.Channels[1][row], 0.002);
        }

        // A range whose middle is not 0 gives the same, but for the rounding.
        Run(filter, input, "out.csv", $"{flags} --channel a --range 0:2047").Expect(0);
        Assert.All(Reading.Open(_workspace.PathOf("out.csv")).Channels[0].Zip(output.Channels[0]), pair =>
            Assert.Equal(pair.Second, pair.First, 0.05)
        );
    }

    [Fact]
    public void TheFirstOutputs_DoNotDependOnLaterRows()
    {
        Run("even", _workspace.Write("in.csv", "0\n0\n0\n0\n0\n0\n100\n100\n100\n100\n"), "out.csv").Expect(0);
        Assert.Equal([0, 0, 0, 0, 0, 0, 25, 50, 75, 100], Reading.Open(_workspace.PathOf("out.csv")).Channels[0]);
    }

    [Theory]
    [InlineData("delay", "--align", 300_000)]
    [InlineData("delay", "--zero-phase", 300_000)]
    [InlineData("long", "--align", 10)]
    public void APureDelay_IsTakenOutExactly_AcrossBlocks(string filter, string flags, int frames)
    {
        var random = new Random(1);
        long[] codes = [.. Enumerable.Range(0, 2 * frames).Select(_ => (long)random.Next(-32768, 32768))];
        string input = _workspace.Write("in.wav", new WavSample(Channels: 2).With(codes));
        Assert.Empty(Run(filter, input, "out.wav", flags).Expect(0).Error);
        Assert.Equal(Reading.Open(input).Channels, Reading.Open(_workspace.PathOf("out.wav")).Channels);
    }

    [Fact]
    public void ASteadyStart_IsWhatALongWaitGives()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 40; trial++)
        {
            Filter filter = RandomFilters.Chain(random);
            short[] samples = [.. Enumerable.Range(0, 200).Select(_ => (short)random.Next(-20, 20))];
            short[] wanted = ExactModel.Run(filter, [.. Enumerable.Repeat(samples[0], 3000), .. samples])[3000..];
            var processor = new FilterProcessor(filter);
            processor.Prime(samples[0]);
            processor.Process(samples);
            Assert.All(wanted.Zip(samples), pair => Assert.InRange(pair.First - pair.Second, -2, 2));
        }
    }

    [Theory]
    [InlineData("iir", "--align", 2, "is an IIR")]
    [InlineData("fir", "--align", 2, "not symmetric")]
    [InlineData("even", "--align", 0, "half a sample late")]
    [InlineData("long", "--zero-phase", 2, "243 samples")]
    [InlineData("odd", "--zero-phase --align", 2, "no delay")]
    [InlineData("odd", "--zero-phase --start rest", 2, "steady")]
    [InlineData("odd", "--start warm", 2, "rest|steady")]
    public void WhatAModeCannotDo_IsSaid(string filter, string flags, int exitCode, string mention) =>
        Run(filter, _workspace.Write("in.csv", string.Join('\n', Levels)), "out.csv", flags).Expect(exitCode, mention);

    public void Dispose() => _workspace.Dispose();

    private static FirStage Fir(params short[] eighths) =>
        new()
        {
            Taps = [.. eighths],
            Shift = 3,
            Ideal = [.. eighths.Select(tap => tap / 8.0)],
        };

    private static IirStage Iir(params Section[] sections) =>
        new() { Sections = [.. sections], Ideal = [.. sections.Select(section => section.ToBiquad())] };

    private Outcome Run(string filter, string input, string output, string flags = "") =>
        _workspace.Run([
            "run",
            _workspace.Write("filter.json", FilterFileWriter.ToText(RandomFilters.Of(Filters[filter]))),
            input,
            "-o",
            _workspace.PathOf(output),
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
}
