using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using NanoFilter.Cli;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

public sealed class RunCommandTests : IDisposable
{
    // Its gain at 0 Hz is 0.75.
    private static readonly Filter Smoother = RandomFilters.Of(
        new FirStage
        {
            Taps = [8192, 8192, 8192],
            Shift = 15,
            Ideal = [0.25, 0.25, 0.25],
        }
    );

    private readonly Workspace _workspace = new();

    [Fact]
    public void RawSamples_GiveTheModelsBits_AcrossBlocks()
    {
        short[] input = Noise(600_001);
        Run(Smoother, _workspace.Write("in.s16", Bytes(input)), "out.s16").Expect(0);
        Assert.True(
            Bytes(ExactModel.Run(Smoother, input))
                .AsSpan()
                .SequenceEqual(File.ReadAllBytes(_workspace.PathOf("out.s16")))
        );
    }

    [Fact]
    public void EachChannelOfAWav_IsFilteredByItself_Unscaled()
    {
        Filter filter = RandomFilters.Chain(new Random(4));
        short[] input = Noise(3 * 5000);
        string path = _workspace.Write("in.wav", new WavSample(Channels: 3).With([.. input.Select(x => (long)x)]));
        double[][] expected =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(c =>
                    ExactModel.Run(filter, input.Chunk(3).Select(frame => frame[c])).Select(y => y / 32768.0).ToArray()
                ),
        ];

        Run(filter, path, "all.wav").Expect(0);
        Assert.Equal(expected, Reading.Open(_workspace.PathOf("all.wav")).Channels);
        Run(filter, path, "two.wav", "--channel", "ch3", "--channel", "1", "--seconds", "2").Expect(0);
        Assert.Equal([expected[2][..2000], expected[0][..2000]], Reading.Open(_workspace.PathOf("two.wav")).Channels);
        Run(filter, path, "out.s16").Expect(2, "one channel", "--channel");
        Run(filter, path, "out.wav", "--channel", "4").Expect(2, "\"4\"", "3 = ch3");
    }

    [Fact]
    public void Text_ComesOutInItsOwnUnitsAndTimes()
    {
        string path = _workspace.Write(
            "in.csv",
            "t (ms);p (Pa)\n-1;101325,01\n0;101325,03\n1;101325,02\n2;101325,04\n"
        );
        Run(Smoother, path, "out.csv").Expect(0);
        string[][] rows = [.. File.ReadLines(_workspace.PathOf("out.csv")).Select(line => line.Split(','))];
        Assert.Equal(["time_s", "p (Pa)"], rows[0]);
        Assert.Equal(["-0.001", "0", "0.001", "0.002"], rows.Skip(1).Select(row => row[0]));
        Assert.Equal(
            (101325.03 + 101325.02 + 101325.04) / 4,
            double.Parse(rows[4][1], CultureInfo.InvariantCulture),
            1e-9
        );
    }

    [Fact]
    public void Headings_StayText()
    {
        Run(Smoother, _workspace.Write("in.csv", "t (ms),@SUM(A1),\"a,\"\"b\"\"\"\n0,1,5\n1,3,2\n2,2,4\n"), "out.csv")
            .Expect(0);
        Assert.Equal("time_s,'@SUM(A1),\"a,\"\"b\"\"\"", File.ReadLines(_workspace.PathOf("out.csv")).First());
    }

    [Fact]
    public void Clipping_IsCounted_OnTheWayInAndInTheFilter()
    {
        Filter doubler = RandomFilters.Of(
            new FirStage
            {
                Taps = [4],
                Shift = 1,
                Ideal = [2],
            }
        );
        Run(doubler, _workspace.Write("in.txt", "0.1\n-3\n0.75\n0.25\n"), "out.s16", "--range", "-1:1")
            .Expect(0, "1 input sample lay outside -1:1", "2 samples clipped in the filter");
        Assert.Equal(Bytes([6554, -32768, 32767, 16384]), File.ReadAllBytes(_workspace.PathOf("out.s16")));
    }

    [Fact]
    public void AnotherRate_IsRefused_PastOnePercent()
    {
        Run(Smoother, _workspace.Write("near.csv", "t (us),v\n0,1\n1009,3\n2018,2\n"), "out.csv").Expect(0);
        string far = _workspace.Write("far.csv", "t (us),v\n0,1\n1250,3\n2500,2\n");
        Run(Smoother, far, "out.csv").Expect(2, "800 Hz", "1000 Hz", "rate = 800", "--input-rate 1000");
        Run(Smoother, far, "out.csv", "--input-rate", "1kHz").Expect(0);
    }

    [Fact]
    public void AFailureMidway_LeavesTheEarlierOutput()
    {
        string output = _workspace.Write("out.wav", "earlier");
        byte[] file = new WavSample(Tag: 3, Bytes: 4).With([
            .. new long[20_000],
            BitConverter.SingleToInt32Bits(float.NaN),
        ]);
        Run(Smoother, _workspace.Write("in.wav", file), "out.wav").Expect(2, "NaN");
        Assert.Equal("earlier", File.ReadAllText(output));
        Assert.Equal(3, Directory.GetFiles(_workspace.Folder).Length);
        Run(Smoother, _workspace.PathOf("in.wav"), "in.wav").Expect(2, "replace this input");
    }

    [Theory]
    [InlineData("out.mp3", "--seed", "1", "out.mp3")]
    [InlineData("out.csv", "--range", "5:1", "LOW:HIGH")]
    [InlineData("out.csv", "--seconds", "1,5", "1,5")]
    [InlineData("out.csv", "--seconds", "1e11", "limit")]
    [InlineData("out.csv", "--time-unit", "weeks", "ms")]
    [InlineData("out.csv", "--resample", "100", "column of times")]
    public void ABadFlag_IsExit2(string output, string flag, string value, string mention) =>
        Run(Smoother, "ecg", output, flag, value).Expect(2, mention);

    [Fact]
    public void AFlagForText_IsAWarning_Elsewhere() =>
        Run(Smoother, "ecg", "out.csv", "--time-unit", "ms").Expect(0, "no effect");

    [Fact]
    public void Pipes_CarryEachFormat_AndNothingElse()
    {
        short[] input = Noise(500),
            output = ExactModel.Run(Smoother, input);
        Assert.Equal(Bytes(output), Pipe(Bytes(input), "--input-format", "s16"));
        Reading wav = Reading.Of(Pipe(new WavSample().With([.. input.Select(x => (long)x)])));
        Assert.Equal(output.Select(y => y / 32768.0), wav.Channels[0]);
        Assert.Empty(wav.Warnings);
        byte[] text = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(string.Join('\n', input))];
        Reading csv = Reading.Of(Pipe(text, "--range", "-32768:32767"));
        Assert.Equal(output.Select(y => (double)y), csv.Channels[0]);
        Assert.Equal(1000, csv.RateHz!.Value, 9);
    }

    [Fact]
    public void Inspect_TellsTheRate_TheChannels_AndWhatWasSkipped()
    {
        string path = _workspace.Write(
            "in.csv",
            "Bench 3\nInterval,2 ms\n\nn,U (V)\n0,1.5\n1,-2\n# moved the probe\n2,0\n"
        );
        string words = _workspace.Run("inspect", path).Expect(0).Out;
        Assert.All(["500 Hz, from \"Interval\" on line 2", "lines 1 to 3", "line 7"], part =>
            Assert.Contains(part, words)
        );
        JsonNode json = JsonNode.Parse(_workspace.Run("inspect", path, "--json").Expect(0).Out)!;
        Assert.Equal(500, (double)json["rate"]!);
        Assert.Equal(
            """[{"name":"U","unit":"V","samples":3,"missing":0,"min":-2,"max":1.5}]""",
            json["channels"]!.ToJsonString()
        );
        Assert.Contains(
            "\"rate\": null",
            _workspace.Run("inspect", _workspace.Write("in.s16", Bytes([1, 2])), "--json").Out
        );
    }

    [Fact]
    public void TheProgressBar_ShowsThePartDone()
    {
        Assert.Equal($"job [{new string('#', 15),-30}]  50%", StatusLine.Bar("job", 5, 10));
        Assert.Equal("job: 5 samples", StatusLine.Bar("job", 5, null));
    }

    [Fact]
    public void TheRehearsal_ReadsAFilter_AndFiltersEverySample()
    {
        // On their own threads an exception would end the process.
        Assert.Equal([1, 1], Assert.IsType<FirStage>(Rehearsal.ReadAFilter().Stages.Single()).Taps);
        Assert.Equal(128, Rehearsal.RunAFilter().Samples);
    }

    [Fact]
    public void CsvNumbers_HaveFifteenDigits()
    {
        var random = new Random(1);
        byte[] text = new byte[DecimalText.LongestBytes];
        string Write(double value) => Encoding.ASCII.GetString(text, 0, DecimalText.Write(value, text));
        Assert.Equal(
            ["0", "-0.3", "1000", "1", "0.000125", "2e-10", "101325.000000001"],
            new[] { -0.0, -0.1 - 0.2, 1000, Math.BitDecrement(1), 125e-6, 2e-10, 101325.000000001 }.Select(Write)
        );
        for (int trial = 0; trial < 50_000; trial++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 20));
            Assert.Equal(1, double.Parse(Write(value), CultureInfo.InvariantCulture) / value, 6e-15);
        }
    }

    public void Dispose() => _workspace.Dispose();

    private static short[] Noise(int count)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => (short)random.Next(-32768, 32768))];
    }

    private static byte[] Bytes(short[] samples) => MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();

    private string Save(Filter filter) => _workspace.Write("filter.json", FilterFileWriter.ToText(filter));

    private Outcome Run(Filter filter, string input, string output, params string[] flags) =>
        _workspace.Run(["run", Save(filter), input, "-o", _workspace.PathOf(output), .. flags]);

    private byte[] Pipe(byte[] input, params string[] flags)
    {
        using StringWriter words = new(),
            error = new();
        using var output = new TricklingPipe();
        var terminal = new Terminal(words, error, _workspace.Folder)
        {
            OpenInput = () => new TricklingPipe(input),
            OpenOutput = () => output,
        };
        Assert.True(Tool.Run(["run", Save(Smoother), "-", "-o", "-", .. flags], terminal) == 0, error.ToString());
        Assert.Empty(words.ToString());
        return output.ToArray();
    }
}
