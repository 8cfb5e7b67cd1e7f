using System.Globalization;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Link;

public sealed class StreamTests : IDisposable
{
    private readonly Workspace _workspace = new();

    private string[] Board => ["--port", "emulator", "--flash-dir", _workspace.PathOf("flash")];

    [Theory]
    [InlineData(1, 360, 1, (int)Fault.None, false)]
    [InlineData(3, 250, 1, (int)Fault.None, false)]
    [InlineData(6, 400, 4, (int)Fault.None, false)]
    [InlineData(5, 400, 3, (int)Fault.Overruns, true)]
    [InlineData(3, 6_000, 1, (int)Fault.None, true)] // more than the link carries
    public void EveryRow_IsAtItsTick_AndEveryGapIsCounted(
        int channels,
        double rateHz,
        int factor,
        int fault,
        bool hasGaps
    )
    {
        // Each ADC reads the number of the tick and its own place, so each row can be checked alone.
        Func<double, double> Input(int place) => seconds => 16 * ((Math.Floor(seconds * rateHz + 0.05) + place) % 2048);
        var through = new Filter("through", rateHz, [new FirStage { Taps = [2], Shift = 1, Decimation = factor }]);
        using BoardClient board = new BoardOptions
        {
            Settings = new Settings { InputAdcChannels = ((int[])[6, 0, 3, 1, 2, 7])[..channels] },
            Faults = (Fault)fault,
            Input = Input(0),
            FurtherInputs = [.. Enumerable.Range(1, channels - 1).Select(Input)],
        }
            .Holding(through)
            .Connect();
        long ticks = (long)(3 * rateHz);
        StreamedRow[] rows = [.. new BoardStream(board, new(channels, factor)).Read(ticks)];

        Assert.All(rows, row =>
            Assert.Equal(
                Enumerable
                    .Range(0, channels)
                    .Select(place => (rows[0].Outputs[0] / 16 + row.Tick - rows[0].Tick + place) % 2048),
                row.Outputs.Select(output => output / 16L)
            )
        );
        Assert.All(rows.Zip(rows.Skip(1)), pair =>
            Assert.Equal(pair.Second.Tick - pair.First.Tick > factor, pair.Second.Gap > 0)
        );
        Assert.Equal(hasGaps, rows.Length < ticks / factor);
        Assert.Equal(0, board.ReadCounters().Pauses);
    }

    [Theory]
    [InlineData(1, 1, 1, false)]
    [InlineData(1, 1, 3, false)]
    [InlineData(3, 2, 4, false)]
    [InlineData(3, 2, 4, true)]
    public void WithInputs_EveryTickHasItsCodes_BesideTheLatestOutputs(int inputs, int taken, int factor, bool isNative)
    {
        // The codes pass the top of the samples' scale, where only a raw one is still exact.
        const int Zero = 1371;
        Func<double, double> Input(int place) => seconds => 16 * (Math.Floor(seconds * 200 + 0.05) + 1950 + 7 * place);
        var half = new Filter("half", 200, [new FirStage { Taps = [1], Shift = 1, Decimation = factor }]);
        using BoardClient board = new BoardOptions
        {
            Settings = new Settings { InputAdcChannels = ((int[])[6, 0, 3])[..inputs], AdcZero = Zero },
            HasEngine = isNative,
            Input = Input(0),
            FurtherInputs = [.. Enumerable.Range(1, inputs - 1).Select(Input)],
        }
            .Holding(half)
            .Connect();
        BoardInfo info = board.ReadInfo();

        StreamedRow[] rows = [.. new BoardStream(board, info.StreamForm(true) with { Channels = taken }).Read(200)];

        Assert.Equal(200, rows.Length);
        Assert.True(rows[^1].Codes[0] > Zero + 2047);
        Assert.All(rows, (row, n) =>
        {
            Assert.Equal(Enumerable.Range(0, taken).Select(k => rows[0].Codes[0] + n + 7 * k), row.Codes);
            Assert.Equal(
                rows[n - n % factor].Codes.Select(code => (ExactModel.FromAdc(code, Zero) + 1) >> 1),
                row.Outputs
            );
            Assert.Equal(ExactModel.FromAdc(row.Codes[0], Zero), info.ToSample(row.Codes[0]));
        });
    }

    [Fact]
    public void TheEmgExample_StreamsEachMusclesEnvelope()
    {
        _workspace.Write("nf.config", "input_adc_channels = [6, 3]");
        string spec = Repository.PathOf("examples/emg.toml"),
            output = _workspace.PathOf("envelope.csv");
        IEnumerable<string> rows = Enumerable
            .Range(0, 1800)
            .Select(n =>
                FormattableString.Invariant(
                    $"{n / 450.0},{(n < 900 ? 0.4 : 0) * Math.Sin(n)},{0.1 * Math.Sin(n) + 0.2}"
                )
            );
        string input = _workspace.Write("emg.csv", $"time_s,biceps,triceps\n{string.Join('\n', rows)}\n");

        Assert.Equal(
            "",
            _workspace
                .Run(["flash", spec, .. Board, "--model", "timing"])
                .Expect(0)
                .Error.Split("warning", 2)
                .Skip(1)
                .FirstOrDefault("")
        );
        _workspace.Run(["hil", spec, .. Board, "--model", "timing"]).Expect(0);
        _workspace.Run(["stream", .. Board, "--input", input, "--seconds", "4", "-o", output]).Expect(0);

        Assert.Equal("time_s,ch6,ch3,gap", File.ReadLines(output).First());
        double[][] envelopes = Recordings.Reading.Open(output).Channels;
        Assert.Equal(200, envelopes[0].Length);
        Assert.All(envelopes[0][40..90], level => Assert.InRange(level, 7500, 9000));
        Assert.All(envelopes[0][140..190], level => Assert.Equal(0, level));
        Assert.All(envelopes[1][40..190], level => Assert.InRange(level, 7500 / 4, 9000 / 4));
        Assert.All(File.ReadLines(output).Skip(1), row => Assert.EndsWith(",0", row));
    }

    [Fact]
    public void Flash_AllowsForTheChannels_AndForTheLink()
    {
        string filter = _workspace.Write(Boards.Average(31, 800));
        _workspace.Run(["stream", .. Board, "-o", "-"]).Expect(1, "no filter");
        _workspace.Run(["flash", filter, .. Board, "--model", "timing"]).Expect(0);

        _workspace.Write(
            "nf.config",
            "input_adc_channels = [6, 0, 3, 4, 5, 7]\ntx_pin = 18\nrx_pin = 19\nbaud = 57600"
        );
        _workspace.Run(["flash", filter, .. Board, "--model", "timing"]).Expect(1, "on 6 channels", "fewer channels");
        _workspace.Run(["flash", filter, .. Board]).Expect(0, "cannot carry a stream of 6 channels", "Raise baud");
        string wide = _workspace.Write(Boards.Lowpass with { SampleBits = 24 });
        _workspace.Run("export", wide, "--to", "image", "-o", _workspace.PathOf("image")).Expect(2, "only 12 bits");
        _workspace
            .Run(["flash", wide, .. Board])
            .Expect(2, "12 bits");
    }

    [Theory]
    [InlineData("stream", 4000, "1", 0)] // nine tenths of what the wire carries
    [InlineData("stream", 8000, "1", 1)]
    [InlineData("stream", 8000, "0.05", 0)] // the board keeps what the wire has no time for
    [InlineData("capture", 2100, "1", 0)]
    [InlineData("capture", 8000, "1", 1)]
    public void ARecording_IsWholeOrRefused(string command, double rateHz, string seconds, int exitCode)
    {
        string output = _workspace.PathOf("out.csv");
        string[] board = [.. Board, "--native", "--model", "timing"];
        _workspace.Run(["flash", _workspace.Write(Boards.Average(4, rateHz)), .. board]).Expect(0);

        Outcome outcome = _workspace.Run([command, .. board, "--seconds", seconds, "-o", output]).Expect(exitCode);

        Assert.Equal(exitCode == 1, outcome.Error.Contains("cannot carry"));
        Assert.Equal(
            exitCode == 1 ? 0 : 1 + rateHz * double.Parse(seconds, CultureInfo.InvariantCulture),
            File.Exists(output) ? File.ReadLines(output).Count() : 0
        );
    }

    [Theory]
    [InlineData("stream")]
    [InlineData("capture")]
    public void RowsLostAllTheSame_AreExit1_AndTheRestIsKept_BesideAnEarlierFile(string command)
    {
        string output = _workspace.PathOf("out.csv");
        string[] stalled = [command, .. Board, "--fault", "overruns", "--seconds", "1", "-o", output];
        _workspace.Run(["flash", _workspace.Write(Boards.Lowpass), .. Board]).Expect(0);

        _workspace.Run(stalled).Expect(1, "went missing", "out.csv keeps");
        string[] kept = File.ReadAllLines(output);
        Assert.InRange(kept.Length, 310, 340);
        _workspace.Write("out.csv", "earlier");
        _workspace.Run(stalled).Expect(1, "out.partial.csv keeps");
        Assert.Equal("earlier", File.ReadAllText(output));
        Assert.Equal(kept, File.ReadAllLines(_workspace.PathOf("out.partial.csv")));
    }

    [Fact]
    public void ABoardThatHasLostItsSettings_IsNotRecorded()
    {
        _workspace.Run(["flash", _workspace.Write(Boards.Lowpass), .. Board]).Expect(0);
        _workspace.Write("flash/settings.bin", "torn");

        _workspace.Run(["stream", .. Board, "--seconds", "1", "-o", "-"]).Expect(3, "other pins");
    }

    [Theory]
    [InlineData("input_adc_channels = [6, 6]")]
    [InlineData("input_adc_channels = [0, 1, 2, 3, 4, 5, 6]")]
    [InlineData("input_adc_channels = [6, 25]")]
    public void BadChannels_AreRefused(string line)
    {
        _workspace.Write("nf.config", line);
        _workspace.Run(["status", .. Board]).Expect(2, "nf.config");
    }

    [Fact]
    public void Hil_TestsSeveralBoards_IntoOneFile()
    {
        string junit = _workspace.PathOf("hil.xml"),
            absent = _workspace.PathOf("no-such-port");
        Outcome outcome = _workspace
            .Run(
                "hil",
                _workspace.Write(Boards.Lowpass),
                "--port",
                "emulator",
                "--port",
                absent,
                "--junit",
                junit,
                "--json"
            )
            .Expect(3, absent);

        System.Xml.Linq.XElement[] suites = [.. System.Xml.Linq.XDocument.Load(junit).Descendants("testsuite")];
        Assert.Equal([false, false, true], suites.Select(suite => suite.Descendants("error").Any()));
        Assert.Equal(
            [true, false],
            System.Text.Json.Nodes.JsonNode.Parse(outcome.Out)!["boards"]!
                .AsArray()
                .Select(board => (bool)board!["passed"]!)
        );
    }

    public void Dispose() => _workspace.Dispose();
}
