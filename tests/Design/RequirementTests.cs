using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Filters;

namespace NanoFilter.Tests.Design;

/// <summary>The [require] table.</summary>
public sealed class RequirementTests : IDisposable
{
    private const string Stages = """
        rate = 1000
        [[stage]]
        type = "highpass"
        pass = 60
        stop = 20
        ripple_db = 0.5
        attenuation_db = 30
        [[stage]]
        type = "lowpass"
        pass = 200
        stop = 300
        ripple_db = 0.5
        attenuation_db = 30

        """;

    private readonly Workspace _workspace = new();

    private string Output => _workspace.PathOf("filter.json");

    [Theory]
    [InlineData("")]
    [InlineData("linear_phase = true")]
    public void Tolerances_AreShared_UntilTheChainHolds(string key)
    {
        const string Require = """
            bands = [{ from = 60, to = 200, min_db = -0.1, max_db = 0.1 }, { from = 300, to = 500, max_db = "-50 dB" }]
            """;
        Outcome outcome = Design(Require, Stages.Replace("ripple_db", $"{key}\nripple_db")).Expect(0);

        Filter filter = FilterFiles.Load(Output);
        Assert.All(GainsDb(filter, 60, 200), db => Assert.InRange(db, -0.1, 0.1));
        Assert.InRange(GainsDb(filter, 300, 500).Max(), -60, -50);
        Assert.All(filter.Stages, stage => Assert.Equal(0.5, stage.Spec!.RippleDb));
        Assert.All(filter.Stages, stage => Assert.True(DenseReference.Meets(stage, stage.Spec!, 1000)));
        Assert.Contains("To meet [require], it is designed for", outcome.Out);
        Assert.True(FilterAnalysis.Of(filter).Verdict!.Met);
    }

    [Theory]
    [InlineData(60, 200, -0.2, 0, "")]
    [InlineData(60, 200, -0.2, 0, "linear_phase = true")]
    [InlineData(60, 200, 0.1, 0.3, "")]
    [InlineData(45, 240, -0.3, 0.3, "")]
    public void AWindowOffCentre_OrOverATransition_IsMet(int fromHz, int toHz, double minDb, double maxDb, string key)
    {
        Design(
                FormattableString.Invariant(
                    $"bands = [{{ from = {fromHz}, to = {toHz}, min_db = {minDb}, max_db = {maxDb} }}]"
                ),
                Stages.Replace("ripple_db", $"{key}\nripple_db")
            )
            .Expect(0);

        Filter filter = FilterFiles.Load(Output);
        Assert.All(GainsDb(filter, fromHz, toHz), db => Assert.InRange(db, minDb, maxDb));
        Assert.All(filter.Stages, stage => Assert.True(DenseReference.Meets(stage, stage.Spec!, 1000)));
    }

    [Fact]
    public void ALowpassKeepsItsGainAt0Hz_WhereTheOtherStageCanGiveWay()
    {
        StageSpec highpass = new(FilterType.Highpass) { PassHz = [50], StopHz = [25], RippleDb = 1 };
        highpass = highpass with { AttenuationDb = 40 };
        StageSpec lowpass = highpass with { Type = FilterType.Lowpass, PassHz = [200], StopHz = [280] };
        Filter filter = Designer.Design(
            new FilterSpec("x", 1000, [highpass, lowpass]) { Requirement = new() { Bands = [new(50, 200, -0.3, 0.3)] } }
        );

        Assert.All(GainsDb(filter, 50, 200), db => Assert.InRange(db, -0.3, 0.3));
        Assert.Equal(1, DenseReference.Gain(filter.Stages[1], 0, 1000), 1e-4);
    }

    [Fact]
    public void Compare_ListsOnlyWhatMeetsIt_TheFastestFirst()
    {
        StageSpec lowpass = new(FilterType.Lowpass) { PassHz = [100], StopHz = [250], RippleDb = 1 };
        var spec = new FilterSpec("x", 1000, [lowpass with { AttenuationDb = 25, Taps = 13 }])
        {
            Requirement = new() { Bands = [new(250, 500, null, -40)], MaxDelaySeconds = 0.0059 },
        };
        StageComparison stage = new MethodComparison(spec, new DesignOptions(), new()).Stages[0];

        Filter[] filters = [.. stage.Ranked.Select(stage.InChain)];
        Assert.Contains(stage.Methods, one => one is { Method: "equiripple", Result: null });
        Assert.NotEmpty(filters);
        Assert.All(filters, filter => Assert.InRange(GainsDb(filter, 250, 500).Max(), -300, -40));
        Assert.All(filters, filter => Assert.InRange(TimeReference.DelaySeconds(filter, 0, 100), 0, 0.00591));
        double[] ratesHz = [.. filters.Select(filter => new LoadEstimate(filter, new()).FlashedRateHz)];
        Assert.Equal(ratesHz.OrderDescending(), ratesHz);
    }

    [Fact]
    public void ALimitInTime_IsOnTheWholeChain()
    {
        string stages = Stages.Replace("highpass", "lowpass").Replace("pass = 60\nstop = 20", "pass = 10\nstop = 100");
        _workspace.Run("design", _workspace.Write("free.toml", stages), "-o", Output).Expect(0);
        double limitS = 0.75 * TimeReference.DelaySeconds(FilterFiles.Load(Output), 0, 10);

        Design(FormattableString.Invariant($"max_delay = {limitS}\nmax_overshoot = 5"), stages).Expect(0);

        Assert.InRange(TimeReference.DelaySeconds(FilterFiles.Load(Output), 0, 10), 0, limitS * 1.0001);
        Assert.InRange(TimeReference.Step(FilterFiles.Load(Output)).OvershootPercent, 0, 5.001);
    }

    [Fact]
    public void ItIsKept_AndJudgedAgain()
    {
        Design("bands = [{ from = 60, to = 200, min_db = -2 }]\nmax_settling = '2 s'").Expect(0);
        FilterSpec spec = SpecFiles.Load(_workspace.PathOf("spec.toml"));
        Filter filter = FilterFiles.Load(Output);

        Assert.Equal(spec, SpecFiles.Parse(SpecFiles.ToText(spec)));
        Assert.Equal(spec.Requirement, filter.Requirement);
        Filter edited = filter with { Requirement = new() { Bands = [new(60, 200, 1, null)] } };
        string report = _workspace.PathOf("report.html");
        Outcome outcome = _workspace.Run(
            "analyze",
            _workspace.Write("edited.json", FilterFileWriter.ToText(edited)),
            "--report",
            report
        );
        Assert.Contains("does NOT meet", outcome.Out);
        Assert.Contains("lowest gain, 60 to 200 Hz of the whole filter", File.ReadAllText(report));
    }

    [Theory]
    [InlineData("bands = [{ from = 10, to = 200, min_db = -1 }]", 1, " Hz, stage 1 has")]
    [InlineData("bands = [{ from = 100, to = 200, max_db = -20 }]", 1, "move an edge")]
    [InlineData(
        "bands = [{ from = 0, to = 600, max_db = 1 }]",
        2,
        "spec.toml:15: The band from 0 to 600 Hz is out of range"
    )]
    [InlineData("bands = [{ from = 0, to = 60 }]", 2, "no bound")]
    [InlineData("bands = [{ from = 0, to = 60, min_db = 1, max_db = -1 }]", 2, "minus sign")]
    [InlineData("max_dely = 1", 2, "Did you mean max_delay")]
    [InlineData("max_delay = -1", 2, "max_delay")]
    [InlineData("", 2, "asks for nothing")]
    [InlineData("max_delay = 1\n[[stage]]\ntype = 'rectify'", 2, "non-linear")]
    public void WhatCannotHold_IsExplained_AndWritesNothing(string require, int exitCode, string mention)
    {
        Design(require).Expect(exitCode, mention);
        Assert.False(File.Exists(Output));
    }

    public void Dispose() => _workspace.Dispose();

    private static double[] GainsDb(Filter filter, double fromHz, double toHz) =>
        filter
            .Stages.Select(stage =>
                DenseReference.Gains(stage, fromHz, toHz, 1000).Select(gain => 20 * Math.Log10(gain)).ToArray()
            )
            .Aggregate((sum, next) => [.. sum.Zip(next, (a, b) => a + b)]);

    private Outcome Design(string require, string stages = Stages) =>
        _workspace.Run("design", _workspace.Write("spec.toml", $"{stages}[require]\n{require}"), "-o", Output);
}
