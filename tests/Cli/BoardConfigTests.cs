using System.Text;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Tests.Cli;

public sealed class BoardConfigTests : IDisposable
{
    private readonly Workspace _workspace = new();

    [Fact]
    public void TheRepositorysFile_IsWhatInitWrites_ButForABareAdc() =>
        Assert.Equal(
            ConfigTemplate.For("ESP32_REV0").Replace("adc_zero = 1371", "adc_zero = 2048"),
            File.ReadAllText(Repository.PathOf("nf.config"))
        );

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void AFileAsWindowsSavesIt_IsFoundFromBelow_AndReachesTheFirmware(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        _workspace.Write(
            "nf.config",
            [
                .. encoding.GetPreamble(),
                .. encoding.GetBytes(
                    """
                    Target = "esp32_psram_rev3"
                    PORT = "COM4"
                    Baud = 460_800
                    TX-Pin = 18
                    rx_pin = 19
                    input_adc_channel = 0
                    monitor_adc_channel = 3
                    output_dac_channel = 1
                    ADC_ZERO = 1400
                    filter_memory_kb = 512
                    """.ReplaceLineEndings("\r\n")
                ),
            ]
        );
        BoardConfig config = BoardConfig.Find(Directory.CreateDirectory(_workspace.PathOf("a/b")).FullName);

        Assert.Equal(("ESP32_PSRAM_REV3", "COM4"), (config.Target, config.Port));
        Assert.Equal(
            [460_800, 18, 19, 0, 1, 3, 0, 1400, 512 * 1024],
            Settings.Parse(config.Settings.ToWords())!.ToWords()[3..Settings.ChipAt]
        );
    }

    [Theory]
    [InlineData("adc_zer = 1", "adc_zero")]
    [InlineData("adc_zero = 5000", "4095")]
    [InlineData("adc_zero = 1371.5", "whole")]
    [InlineData("baud = \"fast\"", "number")]
    [InlineData("port = COM4", "quotes")]
    [InlineData("input_adc_channel = 34", "GPIO34 is channel 6")]
    [InlineData("input_adc_channel = 4", "tx_pin and input_adc_channel both use GPIO32")]
    [InlineData("test_dac_channel = 0", "GPIO25")]
    [InlineData("tx_pin = 36", "only be an input")]
    [InlineData("rx_pin = 3", "debugger")]
    [InlineData("rx_pin = 7", "flash")]
    [InlineData("target = \"ESP32_S2\"", "ESP32_S3_QUAD")]
    public void ABadLine_IsNamedWithItsFix(string line, string mention)
    {
        _workspace.Write("nf.config", $"# settings\n{line}\n");

        _workspace.Run("status", "--port", "emulator").Expect(2, "nf.config:2", mention);
    }

    [Fact]
    public void ABadLine_StopsWhatWouldGoByTheWrongChipOrNames()
    {
        string spec = _workspace.Write("hum.toml", "rate = 500\n[[stage]]\ntype = 'notch'\nat = 50\nwidth = 4"),
            filter = _workspace.PathOf("hum.json"),
            unnamed = _workspace.Write("in.csv", "0.1\n0.2\n0.3\n"),
            output = _workspace.PathOf("out.csv");
        _workspace.Run("design", spec, "-o", filter).Expect(0);
        _workspace.Write("nf.config", "target = 'ESP32_C3'\nchanel_names = ['x']");

        _workspace.Run("design", spec).Expect(2, "nf.config:2", "channel_names");
        _workspace.Run("analyze", filter).Expect(2, "nf.config:2");
        _workspace.Run("export", filter, "--to", "csv", "-o", output).Expect(2, "nf.config:2");
        _workspace.Run("run", filter, unnamed, "-o", output).Expect(2, "nf.config:2");

        Assert.False(File.Exists(output));
    }

    [Fact]
    public void Flags_OverrideTheFile()
    {
        _workspace.Write("nf.config", "port = \"Emulator\"\nadc_zero = 1000");

        Assert.Contains("\"adc_zero\": 1000", _workspace.Run("status", "--json").Expect(0).Out);
        Assert.Contains("\"adc_zero\": 7", _workspace.Run("status", "--json", "--adc-zero", "7").Expect(0).Out);
        _workspace.Run("status", "--config", _workspace.Write("other.toml", "")).Expect(2, "No port");
    }

    [Fact]
    public void Mutations_GiveAnInputError_OrSettingsThatTheFirmwareTakes()
    {
        string original = File.ReadAllText(Repository.PathOf("nf.config"));
        var random = new Random(1);
        int accepted = 0;
        for (int i = 0; i < 3_000; i++)
        {
            char[] text = original.ToCharArray();
            for (int count = random.Next(1, 4); count > 0; count--)
            {
                int at =
                    random.Next(2) == 0
                        ? random.Next(text.Length)
                        : original.IndexOf('=', random.Next(text.Length - 9)) + 2;
                text[at] = "0123456789-\"[]{}=.#\n\0e"[random.Next(22)];
            }

            Exception? error = Record.Exception(() =>
                Assert.NotNull(
                    Settings.Parse(BoardConfig.Of(TomlReader.Parse(new string(text), "nf.config")).Settings.ToWords())
                )
            );
            accepted += error is null ? 1 : 0;
            Assert.True(error is null or InputException, $"{error}\n{new string(text)}");
        }

        Assert.InRange(accepted, 100, 2_900);
    }

    public void Dispose() => _workspace.Dispose();
}
