using System.Globalization;
using System.Text.Json.Nodes;
using Mono.Cecil;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Load;

public sealed class ChipTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public static TheoryData<string> Images => [.. Chip.All.SelectMany(chip => chip.Images.Split(' '))];

    private string[] Board => ["--port", "emulator", "--flash-dir", _workspace.PathOf("flash")];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("ESP32_REV0", "ESP32", 1, 3, "dac")]
    [InlineData("esp32_s3_octal", "ESP32-S3", 43, 44, "pwm")]
    [InlineData("ESP32_C3", "ESP32-C3", 21, 20, "pwm")]
    [InlineData("c6", "ESP32-C6", 16, 17, "pwm")]
    public void Init_GivesABoardThatPassesHil_AndKnowsItsChip(string target, string chip, int tx, int rx, string output)
    {
        string filter = _workspace.Write(Boards.Lowpass);
        _workspace.Run("init", "--target", target).Expect(0);
        _workspace.Run(["flash", filter, .. Board]).Expect(0);
        _workspace.Run(["hil", filter, .. Board, "--realistic", "--seconds", "0.5"]).Expect(0);
        File.Delete(_workspace.PathOf("nf.config"));

        JsonNode status = Json(["status", .. Board]),
            settings = status["settings"]!;
        Assert.Equal(
            (chip, tx, rx, output),
            ((string)status["chip"]!, (int)settings["tx_pin"]!, (int)settings["rx_pin"]!, (string)settings["output"]!)
        );
    }

    [Theory]
    [MemberData(nameof(Images))]
    public void TheTemplate_IsValidForEveryImage_WithItsCommentedLinesToo(string image)
    {
        string text = ConfigTemplate.For(image).Replace("# input_adc", "input_adc").Replace("# channel", "channel");

        BoardConfig config = BoardConfig.Read(_workspace.Write("nf.config", text));

        Assert.Equal((image, 3), (config.Target, config.ChannelNames.Length));
        Assert.Contains(image, config.Chip.Images.Split(' '));
        Assert.NotNull(Settings.Parse(config.Wanted.ToWords()));
    }

    [Theory]
    [InlineData("ESP32_S3_QUAD", "output = 'dac'", "pwm")]
    [InlineData("ESP32_S3_QUAD", "output_dac_channel = 0", "has none")]
    [InlineData("ESP32_S3_QUAD", "output_pin = 23", "does not exist")]
    [InlineData("ESP32_S3_QUAD", "output_pin = 32", "flash")]
    [InlineData("ESP32_S3_OCTAL", "output_pin = 35", "PSRAM")]
    [InlineData("ESP32_S3_QUAD", "input_adc_channel = 18", "native USB")]
    [InlineData("ESP32_S3_QUAD", "output_pin = 1", "input_adc_channel and output_pin both use GPIO1")]
    [InlineData("ESP32_C3", "input_adc_channel = 5", "0 to 4")]
    [InlineData("ESP32_C3", "output_pin = 9", "BOOT")]
    [InlineData("ESP32_C3", "output_pin = 21", "console")]
    [InlineData("ESP32_C6_THREAD", "rx_pin = 12", "native USB")]
    [InlineData("ESP32_REV0", "output_pin = 18", "has no DAC")]
    [InlineData("ESP32_REV0", "output_pin = 35\noutput = 'pin'", "only be an input")]
    [InlineData("ESP32_REV0", "output_pin = 26\noutput_dac_channel = 0", "Remove one")]
    [InlineData("ESP32_REV0", "output = 'pwm'\nnative = true", "native engine")]
    [InlineData("ESP32_REV0", "output = 'i2s'", "dac, pwm, pin or none")]
    [InlineData("ESP32_REV0", "channel_names = ['a', 'A']", "twice")]
    [InlineData("ESP32_REV0", "channel_names = ['gap']", "another column")]
    [InlineData("ESP32_REV0", "channel_names = [\"a\\nb\"]", "one line")]
    [InlineData("ESP32_REV0", "channel_names = ['a', 'b']", "2 names for 1 input")]
    public void WhatAChipCannotDo_IsRefusedByItsLine_AndNothingIsStored(string target, string lines, string mention)
    {
        _workspace.Write("nf.config", $"target = '{target}'\n{lines}\n");

        _workspace.Run(["flash", _workspace.Write(Boards.Lowpass), .. Board]).Expect(2, "nf.config:2", mention);
        Assert.False(Directory.Exists(_workspace.PathOf("flash")));
    }

    [Fact]
    public void ABoardOfAnotherChip_IsRefused_AndLeftAsItWas()
    {
        string filter = _workspace.Write(Boards.Lowpass);
        _workspace.Write("nf.config", "target = 'ESP32_C3'");
        _workspace.Run(["flash", filter, .. Board]).Expect(0);
        byte[] stored = File.ReadAllBytes(_workspace.PathOf("flash/settings.bin"));
        _workspace.Write("nf.config", "target = 'ESP32_S3_QUAD'\noutput_pin = 14");

        _workspace.Run(["flash", filter, .. Board]).Expect(2, "The board is an ESP32-C3", "ESP32_S3_QUAD");
        _workspace.Run(["hil", filter, .. Board]).Expect(2, "The board is an ESP32-C3");
        _workspace.Run(["status", .. Board]).Expect(0, "The board is an ESP32-C3");
        _workspace.Run("init", "--target", "ESP32_C3").Expect(2, "never replaced");
        Assert.Equal(stored, File.ReadAllBytes(_workspace.PathOf("flash/settings.bin")));
    }

    [Theory]
    [InlineData("pwm", "target = 'ESP32_C6_THREAD'")]
    [InlineData("pwm", "output = 'pwm'")]
    [InlineData("pin", "target = 'ESP32_S3_QUAD'\noutput = 'pin'")]
    [InlineData("dac", "output_pin = 26")]
    public void Emulate_RecordsTheOutputsPin(string column, string config)
    {
        _workspace.Write("nf.config", config);

        string[][] table = Table("emulate", _workspace.Write(Boards.Lowpass), "--input", "tone:7,1", "--seconds", "1");

        IEnumerable<short> inputs = table[1..].Select(row => ExactModel.FromAdc((int)Number(row[1])));
        short[] outputs = ExactModel.Run(Boards.Lowpass, inputs);
        Assert.Equal(["time_s", "adc", column], table[0]);
        Assert.Equal(
            outputs.Select(y =>
                column == "pwm" ? Math.Floor((y / 65536.0 + 0.5) * 10_000) / 10_000
                : column == "pin" ? (y > 0 ? 1 : 0)
                : ExactModel.ToDac(y)
            ),
            table[1..].Select(row => Number(row[2]))
        );
    }

    [Theory]
    [InlineData("emulate")]
    [InlineData("capture")]
    public void ThePin_IsHighWhileAnyChannelIs(string command)
    {
        // The first channel is high on every fourth sample, and the second on the one after it.
        string filter = _workspace.Write(Boards.Average(1)),
            rows = string.Concat(Enumerable.Repeat("0.5,-0.5\n-0.5,0.5\n-0.5,-0.5\n-0.25,-0.5\n", 30)),
            input = _workspace.Write("in.csv", $"a,b\n{rows}");
        _workspace.Write("nf.config", "output = 'pin'\ninput_adc_channels = [6, 3]");
        _workspace.Run(["flash", filter, .. Board]).Expect(0);
        string[] from = command == "emulate" ? [filter] : [.. Board, "--seconds", "0.2"];

        string[][] table = Table([command, .. from, "--input", input, "--input-rate", "360", "--range", "-1:1"])[1..];

        Assert.True(table.Length > 60);
        Assert.All(table.Zip(table[1..]), pair =>
            Assert.Equal(Number(pair.First[1]) > 2048 || Number(pair.Second[1]) > 2048 ? "1" : "0", pair.Second[2])
        );
    }

    [Fact]
    public void ThePin_IsNotEmulatedFromTooFewChannels()
    {
        string filter = _workspace.Write(Boards.Lowpass),
            table = _workspace.PathOf("pins.csv");
        _workspace.Write("nf.config", "output = 'pin'\ninput_adc_channels = [6, 3]");

        _workspace.Run("emulate", filter, "--input", "tone:7", "-o", table).Expect(2, "1 of the board's 2 inputs");

        Assert.False(File.Exists(table));
    }

    [Fact]
    public void WhatNeedsAnOutputThatTheBoardLacks_IsRefusedByName()
    {
        string filter = _workspace.Write(Boards.Lowpass);
        _workspace.Write("nf.config", "output = 'none'");
        _workspace.Run("emulate", filter, "--input", "tone:7", "-o", "-").Expect(2, "no pin to record");
        _workspace.Run("hil", filter, "--port", "emulator", "--analog").Expect(2, "output = \"none\"");
        _workspace.Run("hil", filter, "--port", "emulator", "--native").Expect(0);
        _workspace.Write("nf.config", "target = 'ESP32_C3'");
        _workspace.Run("hil", filter, "--port", "emulator", "--analog").Expect(2, "ESP32-C3 has none");
        _workspace.Run("hil", filter, "--port", "emulator", "--native").Expect(2, "no port for an ESP32-C3");
    }

    [Theory]
    [InlineData("output = 'none'")]
    [InlineData("output = 'pin'\ninput_adc_channels = [6, 3, 0]")]
    [InlineData("target = 'ESP32_REV3'")]
    [InlineData("target = 'ESP32_S3_QUAD'")]
    [InlineData("target = 'ESP32_C3'")]
    public void TheEstimate_IsWhatATimedBoardMeasures(string config)
    {
        string filter = _workspace.Write(Boards.Lowpass);
        _workspace.Write("nf.config", config);

        double measured = (double)Json("bench", filter, "--port", "emulator", "--model", "timing")["safe_rate"]!;

        Assert.Equal(1, EstimateHz(config) / measured, 0.01);
    }

    [Fact]
    public void TheEstimate_FollowsTheClock_AndTheOutput()
    {
        Assert.Equal(160.0 / 240, EstimateHz("target = 'ESP32_C3'") / EstimateHz("target = 'ESP32_S3_QUAD'"), 0.001);
        Assert.InRange(EstimateHz("output = 'none'") / EstimateHz(""), 1.25, 1.5);
    }

    /// <summary>The board is timed before its settings change, while it still drives the DAC.</summary>
    [Fact]
    public void Flash_AllowsForTheOutputThatItIsAboutToSet()
    {
        double rateHz = Math.Floor(0.98 * EstimateHz("output = 'none'"));
        string[] flash = ["flash", _workspace.Write(Boards.Lowpass with { RateHz = rateHz }), .. Board, "--realistic"];
        _workspace.Write("nf.config", "adc_zero = 2000");
        _workspace.Run(flash).Expect(1, "cannot keep up");
        _workspace.Write("nf.config", "output = 'none'");

        Assert.DoesNotContain("keep up", _workspace.Run(flash).Expect(0).Error);
    }

    [Fact]
    public void ChannelNames_AreStoredWhole_AndFollowTheirChannels()
    {
        string[] names = [.. "äöü€漢=".Select(letter => new string(letter, 32))];
        string inputs = "tx_pin = 18\nrx_pin = 19\ninput_adc_channels = [0, 3, 4, 5, 6, 7]\n",
            filter = _workspace.Write(Boards.Lowpass);
        string[] Stored() =>
            [.. Json(["status", .. Board])["settings"]!["channel_names"]!.AsArray().Select(name => (string)name!)];
        _workspace.Write("nf.config", $"{inputs}channel_names = ['{string.Join("', '", names)}']");
        _workspace.Run(["flash", filter, .. Board]).Expect(0);
        Assert.Equal(names, Stored());

        _workspace.Run(["flash", filter, .. Board, "--input-adc-channels", "7,1"]).Expect(0);
        Assert.Equal([names[5], "ch1"], Stored());

        _workspace.Write("nf.config", "channel_names = []");
        _workspace.Run(["flash", filter, .. Board]).Expect(0);
        Assert.Empty(Stored());
    }

    [Fact]
    public void WithoutADac_TheFirmwareBuildsWithNoneOfItsLibrary()
    {
        FirmwareSources sources = FirmwareSources.Own.For(Chip.C3);
        string[] texts =
        [
            .. from file in sources.Program(hasEngine: false)
            where file.Key.EndsWith(".cs", StringComparison.Ordinal)
            select "#pragma warning disable CS0436\n" + System.Text.Encoding.UTF8.GetString(file.Value),
        ];
        _workspace.Run("init", "--target", "ESP32_C3", "--firmware").Expect(0);

        string path = _workspace.PathOf("NanoFilter.Firmware.dll");
        using var module = ModuleDefinition.ReadModule(
            NanoCompiler.Compile(path, texts, typeof(Devices.Board).Assembly.Location)
        );

        Assert.Contains(module.GetTypeReferences(), type => type.Namespace == "System.Device.Pwm");
        Assert.DoesNotContain(module.GetTypeReferences(), type => type.Namespace == "System.Device.Dac");
        Assert.DoesNotContain(sources.Packages(), package => package.Id.EndsWith("Dac", StringComparison.Ordinal));
        Assert.Contains("<HasDac>false", File.ReadAllText(_workspace.PathOf(FirmwareSources.ProjectFile)));
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private double EstimateHz(string config) =>
        new LoadEstimate(Boards.Lowpass, BoardConfig.Read(_workspace.Write("other", config)).Profile).FlashedRateHz;

    private string[][] Table(params string[] args) =>
        [.. _workspace.Run([.. args, "-o", "-"]).Expect(0).Out.TrimEnd().Split('\n').Select(line => line.Split(','))];

    private JsonNode Json(params string[] args) => JsonNode.Parse(_workspace.Run([.. args, "--json"]).Expect(0).Out)!;
}
