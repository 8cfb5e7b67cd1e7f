using System.Text.Json.Nodes;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Tests.Formats;

public sealed class FilterFileTests
{
    // Users hold files like this one. It must stay readable, so it is never regenerated.
    private const string FormatOne = """
        { "format": 1, "name": "kept", "rate": 360,
          "stages": [
            { "kind": "fir", "method": "window", "taps": [-9, 16, 16, -9], "shift": 17,
              "ideal": [-0.00007, 0.00012, 0.00012, -0.00007],
              "spec": {"type": "lowpass", "method": "window", "cutoff": [40], "taps": 4, "window": "hann"},
              "achieved": [], "notes": ["a note"], "warnings": [] },
            { "kind": "iir", "method": "elliptic", "order": 2,
              "sections": [{ "b": [16102, -16102, 16102], "b_shift": 14, "a": [-16102, 15820], "a_shift": 14 }],
              "ideal": [[0.9828, -0.9828, 0.9828, 1, -0.9828, 0.9656]] } ] }
        """;

    private const string EveryKey = """
        name = "a \"quoted\" näme"
        rate = 1000
        stage = [
          { type = "bandpass", pass = [100, 200], stop = [50, 300], ripple_db = 1, stop_tolerance = 0.02, bits = 32 },
          { type = "lowpass", cutoff = 99, taps = 9, window = "kaiser", beta = 3, normalize = true, shift = 15, linear_phase = true },
          { type = "lowpass", cutoff = 99, order = 2, transform = "matched-z" },
          { type = "notch", at = 50, width = 2, harmonics = 2 },
          { type = "multiband", taps = 9, bands = [{ from = 0, to = 99, gain = [1, 0.5], weight = 2 }, { from = 300, to = 500, gain = 0 }] },
          { type = "differentiator", pass = [0, 200], pass_tolerance = 0.05, gain = 0.5 },
          { type = "coefficients", b = [1, 0.5], a = [1, -0.25] },
          { type = "coefficients", sos = [[1, 0.5, 0, 1, -0.25, 0]] },
        ]
        """;

    [Fact]
    public void FormatTwo_IsReadWhole()
    {
        const string FormatTwo = """
            { "format": 2, "name": "kept", "rate": 400, "sample_bits": 24,
              "stages": [
                { "kind": "median", "method": "median", "length": 3, "spec": { "type": "median", "taps": 3 } },
                { "kind": "fir", "method": "decimate", "decimate": 2, "taps": [1, 2, 1], "shift": 2,
                  "spec": { "type": "decimate", "method": "auto", "factor": 4, "pass": [5], "stop": [90],
                            "ripple_db": 1, "attenuation_db": 20, "max_delay": 0.5 } },
                { "kind": "fir", "method": "decimate", "decimate": 2, "taps": [1, 2, 1], "shift": 2 },
                { "kind": "rectify" },
                { "kind": "rms", "length": 2 } ] }
            """;
        Filter filter = FilterFileReader.Parse(FormatTwo, "f.json");

        Assert.Equal((24, 100.0, 4), (filter.SampleBits, filter.OutputRateHz, filter.Groups.Count()));
        Assert.Equal(0.5, filter.Stages[1].Spec!.MaxDelaySeconds);
        Assert.Equal(3_000_000, ExactModel.Run(filter, Enumerable.Repeat(-3_000_000, 16))[3]);
        Assert.Equal(filter, FilterFileReader.Parse(FilterFileWriter.ToText(filter), "f.json"));
    }

    [Fact]
    public void FormatOne_IsReadWhole()
    {
        Filter filter = FilterFileReader.Parse(FormatOne, "f.json");
        var fir = (FirStage)filter.Stages[0];
        Assert.Equal(
            ("kept", 360, 17, WindowKind.Hann, "a note"),
            (filter.Name, filter.RateHz, fir.Shift, fir.Spec!.Window, fir.Notes[0])
        );
        Assert.Equal<short>([-9, 16, 16, -9], fir.Taps);
        Assert.Equal([new Section(16102, -16102, 16102, 14, -16102, 15820, 14)], ((IirStage)filter.Stages[1]).Sections);
        Assert.Equal([new Biquad(0.9828, -0.9828, 0.9828, -0.9828, 0.9656)], ((IirStage)filter.Stages[1]).Ideal);
    }

    [Fact]
    public void StageOfEveryKind_ReadsBackEqual()
    {
        var random = new Random(1);
        Filter filter = RandomFilters.Of([
            RandomFilters.Fir(random, 5, symmetry: 0) with { Decimation = 3 },
            RandomFilters.Iir(random, 2),
            .. KindModels.All.Values.Select(kind => kind.Any(random, 9)),
        ]) with
        {
            SampleBits = 24,
        };
        Assert.Equal(
            typeof(Stage)
                .Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Stage)) && type.IsSealed)
                .ToHashSet(),
            filter.Stages.Select(stage => stage.GetType()).ToHashSet()
        );
        Assert.Equal(filter, FilterFileReader.Parse(FilterFileWriter.ToText(filter), "f.json"));
    }

    [Fact]
    public void DesignedFilter_ReadsBackEqual()
    {
        // The file spells out a band's default weight, so the spec must too.
        string spec = EveryKey.Replace("gain = 0 }", "gain = 0, weight = 1 }", StringComparison.Ordinal);
        Filter filter = SpecFile.Of(TomlReader.Parse(spec, "s.toml"), "s.toml").Design(new DesignOptions());
        Assert.Equal(filter, FilterFileReader.Parse(FilterFileWriter.ToText(filter), "f.json"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WrittenFile_ReadsBackToTheSameBytes_AndItsSpecDesignsTheSameFilter(bool ideal)
    {
        var options = new DesignOptions { Ideal = ideal };
        string written = FilterFileWriter.ToText(
            SpecFile.Of(TomlReader.Parse(EveryKey, "s.toml"), "s.toml").Design(options)
        );
        Filter read = FilterFileReader.Parse(written, "f.json");
        Assert.Equal(written, FilterFileWriter.ToText(read));
        var carried = new FilterSpec(read.Name, read.RateHz, [.. read.Stages.Select(stage => stage.Spec!)]);
        Assert.Equal(written, FilterFileWriter.ToText(Designer.Design(carried, options)));
        Assert.Equal(ideal, JsonNode.Parse(written)!["stages"]![0]!["sections"] is null);
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 4", "f.json:1: format = 4")]
    [InlineData("[-9, 16,", "[-9, 40000,", "f.json:3: taps = 40000")]
    [InlineData("[-9, 16,", "[-9, 1.5,", "whole")]
    [InlineData("\"shift\": 17", "\"shift\": 0", "1 to 30")]
    [InlineData("15820", "16384", "f.json:8: a = [-16102, 16384] is unstable")]
    [InlineData("\"b_shift\": 14", "\"b_shift\": 11", "overflow")]
    [InlineData("[40]", "[400]", "f.json:5: cutoff = 400")]
    [InlineData("] } ] }", "] }", "f.json:9: This is not valid JSON")]
    public void DamagedFile_IsRefusedWithItsLine(string good, string bad, string mention) =>
        Assert.Contains(
            mention,
            Assert.Throws<InputException>(() => FilterFileReader.Parse(FormatOne.Replace(good, bad), "f.json")).Message
        );

    [Fact]
    public void MutatedFiles_AreRefusedOrRunExactly() => TextMutations.Survive(FormatOne, text =>
        {
            if (FilterFileReader.Parse(text, "f.json") is { IsQuantized: true } filter)
            {
                short[] samples = [32767, -32768, 32767, 5, 0, 0],
                    expected = ExactModel.Run(filter, samples);
                new FilterProcessor(filter).Process(samples);
                Assert.Equal(expected, samples);
            }
        });
}
