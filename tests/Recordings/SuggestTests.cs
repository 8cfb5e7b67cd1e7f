using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Signals;

namespace NanoFilter.Tests.Recordings;

public sealed class SuggestTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Inspect_FindsTonesBetweenBins_AndTheNoiseFloor()
    {
        string path = Record(1000, t => 5 + Sine(t, 123.456, 0.2) + Sine(t, 49.87, 1.5), noiseRms: 0.01);

        JsonNode json = JsonNode.Parse(_workspace.Run("inspect", path, "--spectrum", "--json").Expect(0).Out)!;

        Assert.Equal([49.87, 123.46], json["tones"]!.AsArray().Select(tone => Math.Round((double)tone!["hz"]!, 2)));
        Assert.Equal([1.5, 0.2], json["tones"]!.AsArray().Select(tone => Math.Round((double)tone!["amplitude"]!, 2)));
        Assert.Equal(["hum", "signal"], json["tones"]!.AsArray().Select(tone => (string)tone!["taken_for"]!));
        Assert.Equal(1, (double)json["noise_density"]! / (0.01 / Math.Sqrt(500)), 0.1);
    }

    [Theory]
    [InlineData(500, 50.2, 50.2)]
    [InlineData(360, 59.9, 59.9)]
    [InlineData(100, 60, 40)]
    public void Hum_GoesDownBy20Db_AndAHeartbeatsHarmonicsStay(double rateHz, double mainsHz, double seenHz)
    {
        Filter filter = Suggest(Record(rateHz, t => Heartbeat(t) + Sine(t, mainsHz, 0.1), noiseRms: 0.002));

        Assert.True(GainDb(filter, seenHz) < -20);
        Assert.All(Enumerable.Range(1, 20), k => Assert.InRange(GainDb(filter, 1.3 * k), -1, 1));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(10)]
    [InlineData(16)]
    [InlineData(25)]
    public void AShortEcg_WhoseFundamentalIsNotListed_KeepsAllItsHarmonics(int seconds)
    {
        Filter filter = Suggest("ecg+tone:60,0.1+noise:0.01", "--input-rate", "360", "--seconds", $"{seconds}");

        Assert.True(GainDb(filter, 60) < -20);
        Assert.All(Enumerable.Range(1, 25), k => Assert.InRange(GainDb(filter, 1.2 * k), -1, 1));
    }

    [Fact]
    public void HumsHarmonics_GoWithIt_AndAreNotTakenForABeat()
    {
        Filter filter = Suggest(
            Record(1000, t => Slow(t) + Sine(t, 50, 0.3) + Sine(t, 150, 0.1) + Sine(t, 250, 0.05), 0.001, seconds: 15)
        );

        Assert.All([50, 150, 250], hz => Assert.True(GainDb(filter, hz) < -20));
        Assert.Equal(0, GainDb(filter, 0.2), 0.1);
    }

    [Theory]
    [InlineData(150, 250)]
    [InlineData(100, 200)]
    public void HumsHarmonics_GoToo_WhenTheyOutweighMains(double firstHz, double secondHz)
    {
        double Hum(double t) => Sine(t, 50, 0.03) + Sine(t, firstHz, 0.4) + Sine(t, secondHz, 0.2);

        Filter filter = Suggest(Record(1000, t => Slow(t) + Hum(t), 0.001, seconds: 12));

        Assert.All([50, firstHz, secondHz], hz => Assert.True(GainDb(filter, hz) < -20));
    }

    [Theory]
    [InlineData(0.0001, true)]
    [InlineData(0.01, false)]
    public void FaintHum_IsNotched_IfItOutweighsTheNoise(double noiseRms, bool isNotched)
    {
        Filter filter = Suggest(Record(250, t => Slow(t) + Sine(t, 50, 0.004), noiseRms, seconds: 30));

        Assert.Equal(isNotched, GainDb(filter, 50) < -20);
    }

    [Fact]
    public void SmallHum_OnTheSlopeOfAShortEcgsSpectrum_IsFound()
    {
        static double Beat(double t) => Math.Exp(-Math.Pow(Math.IEEERemainder(t, 1 / 1.3) / 0.012, 2));

        Assert.True(GainDb(Suggest(Record(500, t => Beat(t) + Sine(t, 50, 0.02), 0.002, seconds: 5)), 50) < -20);
    }

    [Fact]
    public void ANotchForFaintHum_SparesALoudNoteBesideIt()
    {
        double Notes(double t) => t % 4 < 1 ? Sine(t, 49, 0.3) : t % 4 > 2 ? Sine(t, 196, 0.2) : 0;

        Filter filter = Suggest(Record(1000, t => Notes(t) + Sine(t, 50, 0.003), 0.0001, seconds: 12));

        Assert.InRange(GainDb(filter, 49), -1, 1);
    }

    [Fact]
    public void EachStage_SaysWhatItTakesOut()
    {
        Suggest(Record(500, t => Slow(t) + Sine(t, 60, 0.5), noiseRms: 0.1, seconds: 20));
        string text = File.ReadAllText(_workspace.PathOf("s.toml")).Replace("\n#", "");
        double[] taken =
        [
            .. from match in Regex.Matches(text, @"takes out an RMS of ([\d.]+)")
            select double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture),
        ];

        Assert.Equal(2, taken.Length);
        Assert.Equal(0.5 / Math.Sqrt(2), taken[0], 0.01);
        Assert.Equal(0.1, taken[1], 0.005);
    }

    [Fact]
    public void HumThatWanders_IsFollowed()
    {
        // The frequency swings by 0.25 Hz, once in 30 s.
        static double Hum(double t) => Math.Sin(Math.Tau * 50 * t + Sine(t, 1 / 30.0, 7.5));
        Filter filter = Suggest(Record(250, t => Heartbeat(t) + Hum(t), 0.002));
        double[] left = [.. Enumerable.Range(0, 15_000).Select(n => Hum(n / 250.0))];

        new FloatProcessor(filter).Process(left);

        Assert.InRange(filter.Stages[0].Spec!.TrackHz ?? 0, 0.3, 1);
        Assert.True(left[2500..].Max(Math.Abs) < 0.03);
    }

    [Theory]
    [InlineData(83)]
    [InlineData(125)]
    public void AToneThatStays_WhileTheSignalChanges_IsNotched(double hz)
    {
        Filter filter = Suggest(Record(250, t => Heartbeat(t) + 0.1 * Math.Cos(Math.Tau * hz * t), 0.002));

        Assert.True(GainDb(filter, hz) < -20);
        Assert.All(Enumerable.Range(1, 20), k => Assert.InRange(GainDb(filter, 1.3 * k), -1, 1));
    }

    [Theory]
    [InlineData("resonance", 23.2)]
    [InlineData("square", 60)]
    [InlineData("mains", 50)]
    [InlineData("note", 110)]
    [InlineData("struck often", 37)]
    [InlineData("motor", 49.6)]
    public void AToneThatIsTheSignal_Stays(string kind, double hz)
    {
        double Signal(double t) =>
            kind switch
            {
                "resonance" => 3 * Slow(t) + Math.Exp(-(t % 2) / 1.2) * Sine(t % 2, hz, 1),
                "square" => Slow(t) / 10
                    + Enumerable.Range(0, 6).Sum(k => Sine(t, 20 * (2 * k + 1), 1.0 / (2 * k + 1))),
                "mains" => (t < 9 ? 1 : 2) * (Sine(t, hz, 1) + Sine(t, 3 * hz, 0.2)),
                "struck often" => Slow(t) + Math.Exp(-(t % 1) / 0.8) * Sine(t % 1, hz, 1),
                "motor" => Sine(t, hz, 1)
                    + Enumerable.Range(0, 40).Sum(k => Math.Sin(Math.Tau * (140 + 0.7 * k) * t + k * k) / 10),
                _ => Slow(t) + Sine(t, t < 12 ? hz : 147, 0.5),
            };

        Assert.InRange(GainDb(Suggest(Record(500, Signal, 0.002, seconds: 20)), hz), -1, 1);
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(1.7, false)]
    public void Hiss_GetsALowpass_UnlessBurstsKeepComing(double everySeconds, bool isRemoved)
    {
        double Burst(double t) => (t + everySeconds - 1) % everySeconds < 0.03 ? Sine(t, 270, 1) : 0;

        Filter filter = Suggest(Record(1000, t => Slow(t) + Burst(t), 0.15, seconds: 15));

        Assert.Equal(isRemoved, GainDb(filter, 270) < -20);
        Assert.Equal(0, GainDb(filter, 0.7), 0.3);
    }

    [Fact]
    public void BroadNoise_UnderHumAlone_GetsNoLowpass() =>
        Assert.Equal(0, GainDb(Suggest(Record(500, t => Sine(t, 50, 2), noiseRms: 1, seconds: 20)), 200), 1.0);

    [Theory]
    [InlineData(30, 0.05)]
    [InlineData(100, 0.002)]
    public void BeatsOfOneSample_AreNeitherSpikesNorHiss(double rateHz, double noiseRms)
    {
        double Beats(double t) => Math.Floor(2.2 * t + Sine(t, 0.23, 0.15));

        Filter filter = Suggest(Record(rateHz, t => Slow(t) + 3 * (Beats(t) - Beats(t - 1 / rateHz)), noiseRms));

        Assert.Equal(FilterType.Gain, Assert.Single(filter.Stages).Spec!.Type);
    }

    [Theory]
    [InlineData(false, FilterType.Median)]
    [InlineData(true, FilterType.Gain)]
    public void Spikes_GetAMedian_UnlessItWouldCutTheSignalsPeaks(bool hasPeaks, FilterType type)
    {
        double Spike(double t) => Math.Round(t * 50) % 411 == 100 ? 20 : 0;

        Filter filter = Suggest(Record(50, t => (hasPeaks ? Heartbeat(t) : Slow(t)) + Spike(t), 0.002));

        Assert.Equal(type, filter.Stages[0].Spec!.Type);
        Assert.Contains(" spikes of one ", File.ReadAllText(_workspace.PathOf("s.toml")));
    }

    [Fact]
    public void Drift_IsCommentedOut_InItsPlace_AndDesignsOnceUncommented()
    {
        Filter filter = Suggest(Record(400, t => Heartbeat(t) + Sine(t, 0.11, 1) + Sine(t, 50, 0.2), noiseRms: 0.08));
        string text = File.ReadAllText(_workspace.PathOf("s.toml"));
        Match block = Regex.Match(text, @"(?<=\n\n(# [^\n]+\n)+)# \[\[stage\]\]\n(# \w+ = [^\n]+\n)+\n");
        string whole = text.Replace(block.Value, block.Value.Replace("# ", ""));
        Filter bolder = Designer.Design(SpecFiles.Load(_workspace.Write("all.toml", whole)));

        Assert.Equal(0, GainDb(filter, 0.11), 0.3);
        Assert.Equal(
            [FilterType.Notch, FilterType.Highpass, FilterType.Lowpass],
            bolder.Stages.Select(s => s.Spec!.Type)
        );
        Assert.True(GainDb(bolder, 0.11) < -20);
        Assert.All(Enumerable.Range(1, 15), k => Assert.InRange(GainDb(bolder, 1.3 * k), -1, 1));
    }

    [Fact]
    public void ABandToKeep_IsLeftWhole_AndAllElseGoes()
    {
        string path = Record(
            500,
            t => Slow(t) + Sine(t, 50, 0.3) + Sine(t, 70, 1) + Sine(t, 140, 1),
            0.01,
            seconds: 15
        );

        Filter filter = Suggest(path, "--keep", "10:55");

        Assert.All(Enumerable.Range(10, 46), hz => Assert.InRange(GainDb(filter, hz), -1, 1));
        Assert.All([0.7, 70, 140], hz => Assert.True(GainDb(filter, hz) < -20));
        Assert.Contains("# at = 50\n", File.ReadAllText(_workspace.PathOf("s.toml")));
    }

    [Theory]
    [InlineData("40")]
    [InlineData("40:1")]
    [InlineData("-1:40")]
    [InlineData("0,5:40")]
    [InlineData("200:300")]
    public void ABadBand_IsRefusedByName(string band) =>
        Assert.Contains(
            "--keep",
            _workspace.Run("suggest", "ecg", "--input-rate", "360", $"--keep={band}").Expect(2).Error
        );

    [Fact]
    public void OfALongSignal_ABoundedPartIsKept_WithItsEndsAndItsOneBurst()
    {
        const int Count = 2_500_000,
            Burst = 1_480_000;
        var excerpt = new Excerpt();
        for (int n = 0; n < Count; n++)
        {
            excerpt.Add(n == Burst ? -1 : n);
        }

        double[][] stretches = excerpt.Finish();

        Assert.InRange(stretches.Sum(stretch => stretch.Length), Excerpt.MostSamples / 2, 2 * Excerpt.MostSamples);
        Assert.Equal((0, Count - 1), (stretches[0][0], stretches[^1][^1]));
        Assert.Single(stretches, stretch => stretch.Contains(-1));
        Assert.All(stretches, stretch => Assert.Equal(stretch.Length - 1, stretch[^1] - stretch[0]));
    }

    [Theory]
    [InlineData(0, 0, 0.1)]
    [InlineData(1, 0, 0.001)]
    [InlineData(0, 1, 0.001)]
    public void WithNothingToRemove_ItSaysSo_AndChangesNothing(double beat, double tone, double noiseRms)
    {
        Filter filter = Suggest(Record(500, t => beat * Heartbeat(t) + Sine(t, 23, tone), noiseRms));

        Assert.Contains("Nothing clearly needs removing", File.ReadAllText(_workspace.PathOf("s.toml")));
        Assert.Equal(FilterType.Gain, Assert.Single(filter.Stages).Spec!.Type);
    }

    [Fact]
    public void ASpecOfTheUsers_IsReplacedOnlyByForce()
    {
        (string input, string spec) = (Record(500, Heartbeat, 0.01), _workspace.Write("s.toml", "# mine"));

        _workspace.Run("suggest", input, "-o", spec).Expect(2);
        Assert.Equal("# mine", File.ReadAllText(spec));
        _workspace.Run("suggest", input, "-o", spec, "--force").Expect(0);
        Assert.Contains("rate = 500", File.ReadAllText(spec));
    }

    private static double Sine(double seconds, double hz, double amplitude) =>
        amplitude * Math.Sin(Math.Tau * hz * seconds);

    private static double Slow(double seconds) => Sine(seconds, 0.23, 1) + Sine(seconds, 0.7, 0.4);

    /// <summary>A narrow pulse, 1.3 times a second.</summary>
    private static double Heartbeat(double seconds) =>
        Math.Exp(-Math.Pow(Math.IEEERemainder(seconds, 1 / 1.3) / 0.02, 2));

    private static double GainDb(Filter filter, double hz) =>
        20 * Math.Log10(new LinearRun(filter.Stages).Response.Gain(Math.Tau * hz / filter.RateHz));

    private Filter Suggest(params string[] input)
    {
        _workspace.Run(["suggest", .. input, "-o", _workspace.PathOf("s.toml")]).Expect(0);
        return Designer.Design(SpecFiles.Load(_workspace.PathOf("s.toml")));
    }

    private string Record(double rateHz, Func<double, double> signal, double noiseRms, double seconds = 60)
    {
        var random = new Random(7);
        IEnumerable<string> rows =
            from n in Enumerable.Range(0, (int)(seconds * rateHz))
            let value = signal(n / rateHz) + noiseRms * Math.Sqrt(12) * (random.NextDouble() - 0.5)
            select string.Create(CultureInfo.InvariantCulture, $"{n / rateHz:F6},{value:F6}");
        return _workspace.Write("in.csv", string.Join('\n', rows.Prepend("time_s,volts")));
    }
}
