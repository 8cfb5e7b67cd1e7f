using System.Text.Json.Nodes;

namespace NanoFilter.Tests.Cli;

/// <summary>The commands design, analyze and compare, as a user meets them.</summary>
public sealed class DesignCommandTests : IDisposable
{
    private const string Lowpass =
        "rate = 1000\ntype = 'lowpass'\npass = 100\nstop = 150\nripple_db = 0.5\nattenuation_db = 40\n";

    private readonly Workspace _workspace = new();

    private string Output => _workspace.PathOf("out.json");

    [Fact]
    public void Design_PrintsAskedAgainstAchieved()
    {
        Outcome outcome = _workspace.Run("design", Spec(Lowpass), "-o", Output).Expect(0);
        Assert.Matches(@"attenuation +\| at least 40 dB +\| 4\d\.\d+ dB", outcome.Out);
        Assert.Equal("spec", (string?)JsonNode.Parse(File.ReadAllText(Output))!["name"]);
    }

    [Theory]
    [InlineData("", "iir")]
    [InlineData("linear_phase = true", "fir")]
    [InlineData("bits = 12", "fir")]
    [InlineData("window = 'hann'", "fir")]
    public void Auto_TakesTheCheapestKindThatTheKeysAllow(string key, string kind) =>
        Assert.Equal(kind, (string?)Json("analyze", Spec(Lowpass + key))["stages"]![0]!["kind"]);

    [Fact]
    public void Auto_PrefersTwoBiquads_ToAFirThatIsCheaperOnlyWhenFlashed()
    {
        const string Sensor =
            "rate = 500\ntype = 'lowpass'\npass = 20\nstop = 60\nripple_db = 1\nattenuation_db = 50\n";
        JsonNode chosen = Json("analyze", Spec(Sensor)),
            fir = Json("analyze", Spec(Sensor + "linear_phase = true"));

        Assert.Equal("iir", (string?)chosen["stages"]![0]!["kind"]);
        Assert.True((double)chosen["cost"]!["built_in_xtensa"]! < (double)fir["cost"]!["built_in_xtensa"]!);
    }

    [Fact]
    public void Auto_PrefersAShortFir_ToThreeBiquadsThatCostFarMore()
    {
        const string Textbook =
            "rate = 1000\ntype = 'lowpass'\npass = 250\nstop = 300\nripple_db = 0.3\nattenuation_db = 30\n";
        JsonNode chosen = Json("analyze", Spec(Textbook)),
            iir = Json("analyze", Spec(Textbook + "method = 'elliptic'"));

        Assert.Equal("fir", (string?)chosen["stages"]![0]!["kind"]);
        Assert.True(
            1.15 * (double)chosen["cost"]!["table_driven_xtensa"]! < (double)iir["cost"]!["table_driven_xtensa"]!
        );
    }

    [Theory]
    [InlineData("taps = 11", 1, "asked at least 40 dB")]
    [InlineData("order = 2", 1, "spec.toml:5")]
    [InlineData("tapz = 11", 2, "spec.toml:7")]
    public void FailedDesign_LeavesTheEarlierFile(string key, int exitCode, string mention)
    {
        File.WriteAllText(Output, "earlier");
        Assert.Empty(_workspace.Run("design", Spec(Lowpass + key), "-o", Output).Expect(exitCode, mention).Out);
        Assert.Equal("earlier", File.ReadAllText(Output));
        Assert.Equal(2, Directory.GetFiles(_workspace.Folder).Length);
    }

    [Fact]
    public void Design_RefusesToReplaceItsSpec_AndReportsAnOutputItCannotWrite()
    {
        string spec = Spec(Lowpass);
        _workspace.Run("design", spec, "-o", spec).Expect(2, "replace");
        _workspace.Run("design", spec, "-o", Path.Combine(spec, "out.json")).Expect(3, "could not be written");
        Assert.Equal(Lowpass, File.ReadAllText(spec));
    }

    [Fact]
    public void PassbandThatNoSampleFallsIn_IsRefused_NotDesignedAsSilence()
    {
        string spec = Spec(
            "rate = 1000\ntype = 'bandpass'\nmethod = 'frequency-sampling'\ncutoff = [20, 90]\ntaps = 5"
        );
        _workspace.Run("design", spec).Expect(1, "every tap is 0");
    }

    [Fact]
    public void IdealFilter_CanBeAnalyzed_ButNotRun()
    {
        _workspace.Run("design", Spec(Lowpass), "-o", Output, "--ideal").Expect(0);
        Assert.False((bool)Json("analyze", Output)["quantized"]!);
        _workspace.Run("run", Output, "tone:10", "-o", _workspace.PathOf("y.csv")).Expect(2, "--ideal");
    }

    [Fact]
    public void Analyze_JudgesTheIntegersInTheFile_NotWhatTheFileClaims()
    {
        _workspace.Run("design", Spec(Lowpass + "linear_phase = true"), "-o", Output).Expect(0);
        JsonNode band = Json("analyze", Output)["stages"]![0]!["bands"]![1]!;
        Assert.Equal((double)band["integers"]! - 40, (double)band["integers_margin"]!, 1e-4);

        JsonNode file = JsonNode.Parse(File.ReadAllText(Output))!;
        file["stages"]![0]!["taps"]![3] = 9000;
        File.WriteAllText(Output, file.ToJsonString());
        Assert.Contains("does NOT meet", _workspace.Run("analyze", Output).Expect(1).Out);
    }

    [Fact]
    public void Compare_ListsEveryMethod_AndAutoIsTheCheapestOfThem()
    {
        string spec = Spec(Lowpass.Replace("150", "220").Replace("= 40", "= 30"));
        JsonArray rows = Json("compare", spec)["stages"]![0]!.AsArray();
        Assert.Equal(
            "equiripple window least-squares frequency-sampling butterworth chebyshev1 chebyshev2 elliptic "
                + "bessel single-pole iterative minimum-phase",
            string.Join(' ', rows.Select(row => row!["method"]))
        );
        Assert.Equal(
            ["bessel", "single-pole"],
            rows.Where(row => !(bool)row!["met"]!).Select(row => $"{row!["method"]}")
        );
        Assert.Equal(
            rows.Min(row => (double?)row!["cost"]?["table_driven_instructions"]),
            (double)Json("analyze", spec)["cost"]!["table_driven_instructions"]!
        );
    }

    [Fact]
    public void Compare_KeepsToTheSizeThatTheSpecFixes()
    {
        string table = _workspace
            .Run("compare", Spec("rate = 1000\ntype = 'lowpass'\npass = 100\nstop = 200\ntaps = 21"))
            .Expect(0)
            .Out;
        Assert.Equal(4, table.Split('\n').Count(line => line.Contains("| 21 taps")));
        Assert.DoesNotContain("order", table);
    }

    [Theory]
    [InlineData("desing", "design?")]
    [InlineData("design x.toml --idel", "--ideal?")]
    [InlineData("design", "design --help")]
    [InlineData("design absent.toml", "no such file")]
    public void BadUsage_IsExitTwo(string commandLine, string mention) =>
        _workspace.Run(commandLine.Split(' ')).Expect(2, mention);

    public void Dispose() => _workspace.Dispose();

    private string Spec(string text) => _workspace.Write("spec.toml", text);

    private JsonNode Json(params string[] args) => JsonNode.Parse(_workspace.Run([.. args, "--json"]).Expect(0).Out)!;
}
