using System.Text;
using System.Text.Json.Nodes;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Cli;

public sealed class BoardSettingsTests : IDisposable
{
    private readonly Workspace _workspace = new();

    private string Filter => _workspace.Write(Boards.Lowpass);

    [Fact]
    public void Flash_SendsWhatIsStatedAndDiffers_AndTheBoardKeepsTheRest()
    {
        Assert.DoesNotContain("settings", Run("flash", Filter).Expect(0).Out);
        Assert.Contains("adc_zero = 1376 (was 2048)", Run("flash", Filter, "--adc-zero", "1376").Expect(0).Out);

        _workspace.Write("nf.config", "baud = 57600\nrx_pin = 19\nfilter_memory_kb = 100");
        Run("status").Expect(0, "rx_pin = 33, and the settings here say 19", "flash");
        Run("flash", _workspace.Write(Boards.Average(4000, 1), "huge.json")).Expect(1, "100 KiB");
        Assert.Equal(48, Setting("filter_memory_kb"));
        string large = _workspace.Write(Boards.Average(2000, 1), "large.json");
        Assert.Contains("rx_pin = 19 (was 33)", Run("flash", large).Expect(0).Out);
        Assert.DoesNotContain("settings", Run("flash", Filter).Expect(0).Out);

        File.Delete(_workspace.PathOf("nf.config"));
        Assert.Contains("\"adc_zero\": 7", Run("status", "--json", "--adc-zero", "7").Expect(0).Out);
        Assert.DoesNotContain("settings", Run("flash", Filter).Expect(0).Out);
        Assert.Equal((1376, 57600, 19), (Setting("adc_zero"), Setting("baud"), Setting("rx_pin")));
    }

    [Fact]
    public void AFilterThatIsTooSlow_LeavesTheSettingsToo()
    {
        string fast = _workspace.Write(Boards.Average(63, 8000));

        Run("flash", fast, "--adc-zero", "1000", "--model", "timing").Expect(1, "cannot keep up");
        Assert.Equal(2048, Setting("adc_zero"));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void Hil_StoresTheMeasuredZero_OnTheBoardAndInItsLine(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] Config(int zero) =>
            [.. encoding.GetPreamble(), .. encoding.GetBytes($"# µ = 1\r\nADC-Zero  = {zero} # was = 2\r\n")];
        string config = _workspace.Write("nf.config", Config(1500));
        Run("flash", Filter).Expect(0);
        string[] hil = ["hil", Filter, "--model", "adc", "--seconds", "0.1", "--store-adc-zero"];

        Run(hil).Expect(2, "--analog");
        Run([.. hil, "--analog", "--fault", "open-loopback"]).Expect(1, "not stored");
        Assert.Equal(Config(1500), File.ReadAllBytes(config));

        Run([.. hil, "--analog"]).Expect(0);
        Assert.InRange(Setting("adc_zero"), 1370, 1380);
        Assert.Equal(Config(Setting("adc_zero")), File.ReadAllBytes(config));
    }

    [Theory]
    [InlineData("input_adc_channel = 14")]
    [InlineData("monitor_adc_channel = 10")]
    public void Adc2_IsRefusedForARealBoard_AndStillOpensForAVirtualOne(string line)
    {
        _workspace.Write("nf.config", line);

        _workspace.Run("flash", Filter, "--port", "COM4").Expect(2, "nf.config:1", "0 to 7");
        _workspace.Run("deploy", "--usb", "COM3", "--dry-run").Expect(2, "nf.config:1");
        _workspace.Run("export", Filter, "--to", "image", "-o", _workspace.PathOf("image")).Expect(2, "nf.config:1");
        Run("flash", Filter).Expect(0);
    }

    [Fact]
    public void AHaltedBoard_GivesItsReasonInStatus_AndFailsOtherCommands()
    {
        string[] dead = ["--fault", "dead-dac", "--model", "timing"];
        JsonNode status = JsonNode.Parse(Run(["status", "--json", .. dead]).Expect(0).Out)!;

        Assert.True((bool)status["halted"]!);
        Assert.Contains("the output would not open", (string)status["problems"]![0]!);
        Assert.Contains("Problem        The filter is halted", Run(["status", .. dead]).Expect(0).Out);
        Run(["flash", Filter, .. dead]).Expect(3, "DAC");
        Run(["hil", Filter, .. dead]).Expect(3, "DAC");

        string[] emulate = ["emulate", Filter, "--input", "tone:5", "-o", _workspace.PathOf("pins.csv"), "--fault"];
        _workspace.Run([.. emulate, "dead-dac"]).Expect(3, "DAC");
        _workspace.Run([.. emulate, "clr-reboot"]).Expect(0);
    }

    public void Dispose() => _workspace.Dispose();

    private Outcome Run(params string[] args) =>
        _workspace.Run([.. args, "--port", "emulator", "--flash-dir", _workspace.PathOf("flash")]);

    private int Setting(string key) => (int)JsonNode.Parse(Run("status", "--json").Expect(0).Out)!["settings"]![key]!;
}
