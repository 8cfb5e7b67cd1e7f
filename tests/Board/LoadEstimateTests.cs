using System.Text.Json.Nodes;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Load;

public sealed class LoadEstimateTests : IDisposable
{
    private const string Lowpass = """
        [[stage]]
        type = "lowpass"
        pass = 250
        stop = 300
        ripple_db = 0.3
        attenuation_db = 30

        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("input_adc_channels = [6, 7, 3, 0]")]
    [InlineData("loop_us = 500\ncycles_per_instruction = 6\ninput_adc_channels = [6, 7]")]
    public void EveryCommand_GivesTheSameRates(string config)
    {
        _workspace.Run("init", "--firmware").Expect(0);
        _workspace.Write("nf.config", config);
        string spec = _workspace.Write("fast.toml", $"rate = 1000\n{Lowpass}"),
            report = _workspace.PathOf("report.html");
        JsonNode cost = Json("analyze", spec, "--report", report)["cost"]!;
        double flashed = (double)cost["table_driven_estimated_max_rate_hz"]!,
            builtIn = (double)cost["built_in_estimated_max_rate_hz"]!;
        string rates = $"{flashed:0} Hz flashed, {builtIn:0} Hz built in",
            warning = $"{flashed:0} Hz, or {builtIn:0} Hz after";

        Assert.Contains(rates, File.ReadAllText(report));
        Assert.Contains(rates, _workspace.Run("design", spec).Expect(0, warning).Out);
        Assert.Contains(rates, _workspace.Run("build-in", spec).Expect(0, warning).Out);
        Assert.Contains($"{flashed:0} Hz", _workspace.Run("compare", spec).Expect(0).Out);
        _workspace.Run("flash", spec, "--port", "emulator").Expect(0, warning);
        _workspace.Run("deploy", spec, "--usb", "COM3", "--dry-run").Expect(0, warning);
    }

    [Theory]
    [InlineData("", "[[stage]]\ntype = \"gain\"\ngain = 1\n")]
    [InlineData("[[stage]]\ntype = \"median\"\ntaps = 3\n", "")]
    public void Auto_ChoosesTheSameWhateverStandsBeside(string before, string after)
    {
        JsonNode Stage(string text, int index) =>
            Json("design", _workspace.Write("spec.toml", $"rate = 1000\n{text}"))["stages"]![index]!;

        JsonNode alone = Stage(Lowpass, 0),
            beside = Stage(before + Lowpass + after, before == "" ? 0 : 1);
        Assert.Equal(("equiripple", "equiripple"), ((string)alone["method"]!, (string)beside["method"]!));
    }

    /// <summary>The engine takes an instruction for a tap and 37 for a section, so a long FIR still wins.</summary>
    [Fact]
    public void Auto_ChoosesByTheEnginesCost_WhereNfConfigHasIt()
    {
        string spec = _workspace.Write("spec.toml", $"rate = 1000\n{Lowpass.Replace("= 30\n", "= 60\n")}");
        string Method() => (string)Json("design", spec)["stages"]![0]!["method"]!;

        Assert.NotEqual("equiripple", Method());
        _workspace.Write("nf.config", "native = true");
        Assert.Equal("equiripple", Method());
    }

    [Fact]
    public void ARateOutOfReach_IsWarnedOf_OnlyWhereABoardIsMeant()
    {
        var meant = new BoardProfile { IsMeant = true };
        double limitHz = new LoadEstimate(Boards.Lowpass, meant).MaxRateHz(KernelKind.Table);
        string? Warning(double share, BoardProfile board) =>
            new LoadEstimate(Boards.Lowpass with { RateHz = share * limitHz }, board).Warning;

        Assert.Null(Warning(0.99, meant));
        Assert.Contains($"the estimate for this filter is {limitHz:0} Hz", Warning(1.01, meant));
        Assert.Null(Warning(1.01, BoardProfile.Default));
    }

    /// <summary>The second needs more heap than the board has yet, so it cannot be timed there.</summary>
    [Theory]
    [InlineData("input_adc_channels = [6, 7, 3, 0]", 63, 1000)]
    [InlineData("filter_memory_kb = 100", 2000, 8000)]
    public void Flash_StoresNothingForAFilterThatItRefuses(string config, int taps, double rateHz)
    {
        _workspace.Write("nf.config", config);
        string filter = _workspace.Write(Boards.Average(taps, rateHz)),
            flash = _workspace.PathOf("flash");

        _workspace
            .Run("flash", filter, "--port", "emulator", "--flash-dir", flash, "--model", "timing")
            .Expect(1, "Nothing was stored");
        Assert.False(Directory.Exists(flash));
    }

    private JsonNode Json(params string[] args) => JsonNode.Parse(_workspace.Run([.. args, "--json"]).Expect(0).Out)!;
}
