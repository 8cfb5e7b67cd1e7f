using System.Globalization;
using System.Text.RegularExpressions;
using NanoFilter.Formats.Recordings;
using NanoFilter.Tests.Firmware;
using static System.FormattableString;

namespace NanoFilter.Tests.Recordings;

/// <summary>With no flag, `run` gives the right result or says why it cannot.</summary>
public sealed class RunDefaultsTests : IDisposable
{
    private const string Notch = "rate = 1000\ntype = \"notch\"\nat = 50\nwidth = 4\n";

    private static readonly FirStage Smooth = new() { Taps = [1, 2, 3, 4, 3, 2, 1], Shift = 4 };

    private static readonly Dictionary<string, Stage[]> Chains = new()
    {
        ["median"] = [new MedianStage(5)],
        ["rms"] = [new RmsStage(7)],
        ["gain"] = [new FirStage { Taps = [72], Shift = 1 }],
        ["fir"] = [Smooth],
        ["decimator"] = [Smooth with { Decimation = 3 }, new MedianStage(3), Smooth with { Decimation = 2 }],
        ["envelope"] = [new IirStage { Sections = [new(7, -7, 0, 3, -6, 0, 3)] }, new RectifyStage(), new RmsStage(9)],
        ["iir"] = [new IirStage { Sections = [new(2, 4, 2, 3, -4, 2, 3), new(4, -2, 0, 3, -6, 0, 3)] }],
    };

    private readonly Workspace _workspace = new();

    public static TheoryData<string> ChainNames => [.. Chains.Keys];

    [Theory]
    [MemberData(nameof(ChainNames))]
    public void WithNoScale_NothingIsFittedRoundedOrClipped(string chain)
    {
        // A spike, then a small signal on a large level, then a tiny one.
        double[] values =
        [
            .. Enumerable.Range(0, 2500).Select(n => n == 17 ? 1e9 : (n < 1200 ? 101325 : 0) + 1e-3 * Math.Sin(n)),
        ];
        Outcome outcome = Run(_workspace.Write(RandomFilters.Of(Chains[chain])), Csv(values), "out.csv").Expect(0);
        Assert.Equal("", outcome.Error);
        Assert.Contains("double precision", outcome.Out);
        double[] wanted = Textbook(Chains[chain], values),
            got = Output().Channels[0];
        Assert.Equal(wanted.Length, got.Length);
        Assert.All(wanted.Zip(got), pair => Assert.Equal(pair.First, pair.Second, 1e-9 + 1e-12 * Math.Abs(pair.First)));
    }

    [Theory]
    [InlineData("fir", "")]
    [InlineData("fir", "--align")]
    [InlineData("fir", "--range -4096:4096")]
    [InlineData("iir", "")]
    [InlineData("iir", "--zero-phase")]
    [InlineData("decimator", "")]
    [InlineData("decimator", "--align")]
    public void EachStretchBetweenPauses_IsFilteredByItself(string chain, string flags)
    {
        double[] levels = [50, -700, 7, 300];
        int[] stretchOf = [.. Enumerable.Range(0, 200).Select(n => n < 61 ? 0 : n < 64 ? 1 : n < 131 ? 2 : 3)];
        double[] timesS = [.. stretchOf.Select((stretch, n) => n / 1000.0 + 60 * stretch)];
        Filter filter = RandomFilters.Of(Chains[chain]);
        string input = Csv([.. stretchOf.Select(stretch => levels[stretch])], timesS);
        Run(_workspace.Write(filter), input, "out.csv", $"--start steady {flags}").Expect(0, "3 pauses");

        double gain = Math.Pow(filter.DcGain, flags == "--zero-phase" ? 2 : 1);
        int[] rows = [.. Enumerable.Range(0, 200).Where(n => (n + 1) % filter.Decimation == 0)];
        Reading output = Output(new ReadSettings { TimeColumn = "none" });
        Assert.Equal(rows.Select(n => Math.Round(timesS[n], 6)), output.Channels[0]);
        Assert.All(rows.Zip(output.Channels[1]), row =>
            Assert.Equal(gain * levels[stretchOf[row.First]], row.Second, 1e-9)
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("--align --start steady")]
    [InlineData("--zero-phase")]
    public void MissingSamples_StayEmpty_AndTheRestIsAsIfAlone(string flags)
    {
        string filter = _workspace.Write(RandomFilters.Of(Smooth));
        double[] values = [.. Enumerable.Range(0, 40).Select(n => n * n % 17 + 0.5)];
        Run(filter, Csv(values), "out.csv", flags).Expect(0);
        double[] alone = Output().Channels[0];

        IEnumerable<string> rows = Enumerable
            .Range(0, 60)
            .Select(n => Invariant($"{n % 3},{(n is >= 12 and < 52 ? values[n - 12] : "")}"));
        string input = _workspace.Write("in.csv", string.Join('\n', rows.Prepend("a,b")));
        Run(filter, input, "out.csv", flags).Expect(0, "20 missing");
        Assert.Equal(
            [.. Enumerable.Repeat(double.NaN, 12), .. alone, .. Enumerable.Repeat(double.NaN, 8)],
            Output().Channels[1]
        );
        Run(filter, input, "out.wav", flags).Expect(2, "missing", ".csv");
    }

    [Fact]
    public void OneLostRow_IsRefused_UnlessFilledOrAccepted_OrItCannotMatter()
    {
        double[] timesS = [.. Enumerable.Range(0, 900).Where(n => n != 500).Select(n => n / 1000.0)];
        (string filter, string input) = (_workspace.Write(RandomFilters.Of(Smooth)), Csv(timesS, timesS));
        Run(filter, input, "out.csv").Expect(2, ":502: ", "missing 1 sample", "--resample", "--skip-bad-rows");
        Run(filter, input, "out.csv", "--skip-bad-rows").Expect(0);
        Run(filter, input, "out.csv", "--seconds 0.5").Expect(0);
        Run(_workspace.Write("gain.toml", "rate = 1000\ntype = 'gain'\ngain = 0.5"), input, "out.csv").Expect(0);

        // The input is a ramp, so a linear filter's output has no kink where the row was filled in.
        Run(filter, input, "out.csv", "--resample 1000").Expect(0);
        double[] output = Output().Channels[0];
        double step = output[401] - output[400];
        Assert.All(Enumerable.Range(490, 30), n => Assert.Equal(step, output[n + 1] - output[n], 1e-9));
    }

    [Fact]
    public void ARateThatIsALittleOff_RedesignsASpec_AndRefusesAFileThatItWouldSpoil()
    {
        (string spec, string file) = (_workspace.Write("hum.toml", Notch), _workspace.PathOf("hum.json"));
        _workspace.Run("design", spec, "-o", file).Expect(0);
        Run(spec, Hum(991), "out.csv").Expect(0, "991 Hz");
        Assert.All(Output().Channels[0][1000..], value => Assert.Equal(0, value, 0.01));
        Run(file, Hum(991), "out.csv").Expect(2, "991 Hz", "depth at 50 Hz", "--input-rate 1000");
        Run(file, Hum(999.9), "out.csv").Expect(0);

        string Hum(double rateHz)
        {
            double[] timesS = [.. Enumerable.Range(0, 1500).Select(n => n / rateHz)];
            return Csv([.. timesS.Select(timeS => double.SinPi(100 * timeS))], timesS);
        }
    }

    [Fact]
    public void TimesThatAreOnlyRounded_DoNotCountAsAnotherRate()
    {
        string spec = _workspace.Write("hum.toml", Notch.Replace("1000", "360", StringComparison.Ordinal));
        double[] timesS = [.. Enumerable.Range(0, 200).Select(n => Math.Round(n / 360.0, 3))];
        Assert.DoesNotContain("designed", Run(spec, Csv(timesS, timesS), "out.wav").Expect(0).Error);
        Assert.Equal(360, Reading.Open(_workspace.PathOf("out.wav")).RateHz);
    }

    [Theory]
    [InlineData(3, 4, 1e-5)]
    [InlineData(3, 4, 3)]
    [InlineData(3, 8, 1e-12)]
    [InlineData(1, 3, 1e-5)]
    [InlineData(1, 4, 1e-7)]
    public void AWavThatIsWiderThanTheFilter_KeepsItsKindAndItsQuietSignal(int tag, int bytes, double level)
    {
        string input = Wav(tag, bytes, level);
        Assert.Equal("", Run(_workspace.Write(RandomFilters.Of(Smooth)), input, "out.wav").Expect(0).Error);
        (Reading before, Reading after) = (Reading.Open(input), Reading.Open(_workspace.PathOf("out.wav")));
        Assert.Equal(before.Recording.Description, after.Recording.Description);
        Assert.All(Textbook([Smooth], before.Channels[0]).Zip(after.Channels[0]), pair =>
            Assert.Equal(pair.First, pair.Second, tag == 3 ? 1e-7 * level : Math.ScaleB(1, -8 * bytes))
        );
    }

    [Theory]
    [InlineData(2, "")]
    [InlineData(3, "")]
    [InlineData(2, "--zero-phase")]
    public void AudioThatWouldClip_IsRefused_WithTheGainThatFits(int bytes, string flags)
    {
        var doubler = new FirStage { Taps = [4], Shift = 1 };
        (string filter, string input) = (_workspace.Write(RandomFilters.Of(doubler)), Wav(1, bytes, 0.9));
        string error = Run(filter, input, "out.wav", flags).Expect(1, "would clip").Error;
        Assert.False(File.Exists(_workspace.PathOf("out.wav")));
        string advice = Regex.Match(error, @"gain_db = (\S+),").Groups[1].Value;
        double gainDb = double.Parse(advice, CultureInfo.InvariantCulture);
        Assert.InRange(0.9 * Math.Pow(2 * Math.Pow(10, gainDb / 20), flags is "" ? 1 : 2), 0.95, 1);
        Run(filter, input, "out.wav", $"{flags} --range -1:1").Expect(0, "clipped");
    }

    [Fact]
    public void ValuesWithNoScale_MakeAFloatWav_ButNoS16()
    {
        (string filter, string input) = (_workspace.Write(RandomFilters.Of(new MedianStage(1))), Csv([101325.001, 7]));
        Run(filter, input, "out.wav").Expect(0);
        Assert.Equal([101325.001, 7], Reading.Open(_workspace.PathOf("out.wav")).Channels[0]);
        Run(filter, input, "out.s16").Expect(2, "--range");
    }

    public void Dispose() => _workspace.Dispose();

    private static double[] Textbook(Stage[] stages, double[] x)
    {
        foreach (Stage stage in stages)
        {
            double[] input = x;
            IEnumerable<double> Latest(int n, int count) =>
                Enumerable.Range(0, count).Select(k => input.ElementAtOrDefault(n - k));
            x = stage switch
            {
                FirStage fir =>
                [
                    .. Enumerable
                        .Range(0, x.Length)
                        .Where(n => (n + 1) % fir.Decimation == 0)
                        .Select(n => Latest(n, fir.Taps.Length).Zip(fir.Taps, (a, b) => a * b).Sum())
                        .Select(sum => sum / (1 << fir.Shift)),
                ],
                IirStage iir => iir.Sections.Select(section => section.ToBiquad()).Aggregate(x, Recurse),
                MedianStage m => [.. x.Select((_, n) => Latest(n, m.Length).Order().ElementAt(m.Length / 2))],
                RmsStage rms => [.. x.Select((_, n) => Math.Sqrt(Latest(n, rms.Length).Average(v => v * v)))],
                _ => [.. x.Select(Math.Abs)],
            };
        }

        return x;

        static double[] Recurse(double[] signal, Biquad s)
        {
            double[] v = [0, 0, .. signal],
                y = new double[v.Length];
            for (int n = 2; n < v.Length; n++)
            {
                y[n] = s.B0 * v[n] + s.B1 * v[n - 1] + s.B2 * v[n - 2] - s.A1 * y[n - 1] - s.A2 * y[n - 2];
            }

            return y[2..];
        }
    }

    private string Csv(double[] values, double[]? timesS = null) =>
        _workspace.Write(
            "in.csv",
            $"t (s),v\n{string.Concat(values.Select((value, n) => Invariant($"{timesS?[n] ?? n / 1000.0},{value}\n")))}"
        );

    private string Wav(int tag, int bytes, double level)
    {
        IEnumerable<long> codes =
            from n in Enumerable.Range(0, 300)
            let value = level * double.SinPi(n / 10.0)
            select tag == 1 ? (long)Math.ScaleB(value, 8 * bytes - 1)
            : bytes == 4 ? BitConverter.SingleToInt32Bits((float)value)
            : BitConverter.DoubleToInt64Bits(value);
        return _workspace.Write("in.wav", new WavSample(Tag: tag, Bytes: bytes).With([.. codes]));
    }

    private Reading Output(ReadSettings? settings = null) => Reading.Open(_workspace.PathOf("out.csv"), settings);

    private Outcome Run(string filter, string input, string output, string flags = "") =>
        _workspace.Run([
            "run",
            filter,
            input,
            "-o",
            _workspace.PathOf(output),
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
}
