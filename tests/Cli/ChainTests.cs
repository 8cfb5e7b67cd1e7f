using System.Text.Json.Nodes;

namespace NanoFilter.Tests.Cli;

/// <summary>What is said of a filter as a whole, and to whom.</summary>
public sealed class ChainTests : IDisposable
{
    private const string Lowpass = "type = 'lowpass'\npass = 100\nstop = 150\nripple_db = 0.5\nattenuation_db = 60";
    private const string Average = "type = 'moving-average'\ntaps = 8";

    private readonly Workspace _workspace = new();

    [Theory]
    [InlineData("has no tolerances to meet", "type = 'lowpass'\nmethod = 'butterworth'\ncutoff = 50\norder = 4")]
    [InlineData("has no tolerances to meet", Average)]
    [InlineData("meets its spec for ripple, attenuation", Lowpass)]
    [InlineData("stage 1 meets its own tolerances; the chain is not judged", Lowpass, Average)]
    [InlineData("stages 1 and 2 each meet their own", Lowpass, Lowpass)]
    public void TheVerdict_SaysWhatWasChecked(string verdict, params string[] stages)
    {
        string page = _workspace.PathOf("page.html");

        Assert.Contains(verdict, Run("analyze", stages, "--report", page).Out.Split('\n')[0]);
        Assert.Equal(verdict.Contains("its spec"), File.ReadAllText(page).Contains("meet the spec"));
    }

    [Fact]
    public void AStageThatRuinsAnothersPassband_IsNamed_WithTheLoss()
    {
        double lossDb = -20 * Math.Log10(Math.Sin(8 * Math.PI / 10) / (8 * Math.Sin(Math.PI / 10)));
        string warning = FormattableString.Invariant($"stage 2 takes {lossDb:F1} dB off at 100 Hz");

        Assert.Contains("Whole filter", Run("design", [Lowpass, Average]).Expect(0, warning).Out);
        Assert.Equal(2, Run("analyze", [Lowpass, Average]).Error.Split(warning).Length);

        string required = $"{Average}\n[require]\nbands = [{{ from = 0, to = 20, min_db = -3 }}]";
        Assert.Empty(Run("design", [Lowpass, required]).Expect(0).Error);
    }

    [Fact]
    public void StagesThatPassNothingTogether_AreRefused_ButAnEqualizerIsNoWarning()
    {
        string blocked = $"rate = 1000\n[[stage]]\n{Lowpass}\n[[stage]]\ntype = 'highpass'\ncutoff = 300\ntaps = 31";
        _workspace.Run("design", _workspace.Write("blocked.toml", blocked)).Expect(1, "no passband in common");

        static string Peak(int hz) => $"type = 'peak'\nat = {hz}\nq = 4\ngain_db = 9";
        Assert.Empty(Run("design", [Lowpass, Peak(10), Peak(60)]).Error);
    }

    [Fact]
    public void StagesThatAreMeantToCutEachOther_GetFigures_AndNoWarning()
    {
        string[] stages =
        [
            "type = 'highpass'\nmethod = 'butterworth'\ncutoff = 1\norder = 2",
            "type = 'notch'\nat = 50\nwidth = 2",
            Lowpass,
        ];
        Outcome outcome = Run("analyze", stages, "--json");
        JsonArray bands = JsonNode.Parse(outcome.Out)!["passbands"]!.AsArray();

        Assert.Empty(outcome.Error);
        Assert.Equal(
            [1, 49, 51, 100],
            bands.SelectMany(band => new[] { band!["from_hz"], band["to_hz"] }).Select(hz => Math.Round((double)hz!, 1))
        );
        Assert.All(bands, band => Assert.InRange((double)band!["least_db"]!, -3.52, -2.5));
    }

    [Fact]
    public void ClippingBetweenStages_IsWarnedOf_ThoughTheOutputIsInRange()
    {
        string[] stages = ["type = 'coefficients'\nb = [4]", "type = 'coefficients'\nb = [0.25]"];

        Run("design", stages).Expect(0, "clips between stages 1 and 2", "12.0 dB", "under 25%");
        Assert.DoesNotContain("clips between", Run("design", [stages[1], stages[0]]).Error);
    }

    [Fact]
    public void TheBoardsLimits_AreWarnedOf_OnlyWhereThereIsAnNfConfig()
    {
        string spec = $"rate = 48000\n{Lowpass.Replace("100", "4000").Replace("150", "6000")}",
            fast = _workspace.Write("fast.toml", spec),
            page = _workspace.PathOf("page.html");
        Assert.Empty(_workspace.Run("analyze", fast, "--report", page).Expect(0).Error);
        Assert.DoesNotContain("looks out of", File.ReadAllText(page));

        _workspace.Write("nf.config", "");
        _workspace.Run("analyze", fast, "--report", page).Expect(0, "ESP32's reach", "8-bit DAC");
        Assert.Contains("looks out of", File.ReadAllText(page));
    }

    [Theory]
    [InlineData(500, false)]
    [InlineData(16_000, true)]
    [InlineData(96_000, false)]
    public void TheNativeEngine_IsNamed_OnlyForARateThatNeedsItAndThatItReaches(int rateHz, bool isNamed)
    {
        string spec = _workspace.Write("fast.toml", $"rate = {rateHz}\ntype = 'moving-average'\ntaps = 4");

        Outcome outcome = _workspace.Run("design", spec).Expect(0);

        Assert.Equal(isNamed, outcome.Out.Contains("native engine", StringComparison.Ordinal));
        Assert.Empty(outcome.Error);
    }

    [Theory]
    [InlineData("at = 60\nwidth = 2", false)]
    [InlineData("at = 59.9\nwidth = 2", false)]
    [InlineData("at = 65\nwidth = 20", true)]
    public void ANotchAtAPassbandsEdge_IsMeant_ButOneThatSpillsOverItIsNamed(string notch, bool isNamed)
    {
        string spec = _workspace.Write(
            "hum.toml",
            $"rate = 360\n[[stage]]\ntype = 'notch'\n{notch}\n"
                + "[[stage]]\ntype = 'lowpass'\npass = 60\nstop = 100\nripple_db = 1\nattenuation_db = 30"
        );

        Assert.Equal(isNamed, _workspace.Run("design", spec).Expect(0).Error.Contains("dB off at 60 Hz"));
    }

    [Theory]
    [InlineData("", 48_000, "48000 Hz.", null)]
    [InlineData("input_adc_channels = [6, 7, 3]", 16_000, "16000 Hz on 3 channels.", null)]
    [InlineData("input_adc_channels = [6, 7, 3]", 20_000, "16000 Hz on 3 channels.", "of all channels together")]
    public void WhereTheBoardHasTheEngine_DesignUsesItsLimits(string inputs, int rateHz, string limit, string? warning)
    {
        _workspace.Write("nf.config", $"native = true\n{inputs}");
        string spec = _workspace.Write("fast.toml", $"rate = {rateHz}\ntype = 'moving-average'\ntaps = 4");

        Outcome outcome = _workspace.Run("design", spec).Expect(0, warning is null ? [] : [warning]);

        Assert.Contains($"on the native engine: {limit}", outcome.Out);
        Assert.DoesNotContain("flashed", outcome.Out);
        Assert.DoesNotContain("looks out of", outcome.Error);
    }

    [Theory]
    [InlineData("type = 'coefficients'\nb = [1]")]
    [InlineData("type = 'coefficients'\nb = [0, 0.9999]")]
    [InlineData("type = 'lowpass'\nmethod = 'single-pole'\ncutoff = 2")]
    [InlineData("type = 'multiband'\ntaps = 9\nbands = [{from=0, to=0, gain=1}, {from=200, to=500, gain=0}]")]
    public void NoFigure_IsAnArtefact(string stage) =>
        Assert.DoesNotMatch(@"-0\.0+\b|E-\d+ Hz|\b1 samples", Run("analyze", [stage]).Out);

    public void Dispose() => _workspace.Dispose();

    private Outcome Run(string command, string[] stages, params string[] flags)
    {
        string spec = $"rate = 1000\n{string.Concat(stages.Select(stage => $"[[stage]]\n{stage}\n"))}";
        return _workspace.Run([command, _workspace.Write("spec.toml", spec), .. flags]).Expect(0);
    }
}
