using System.Globalization;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Tests.Design;

/// <summary>What a user of the library sees.</summary>
public sealed class DesignerTests
{
    private static readonly StageSpec Lowpass = new(FilterType.Lowpass)
    {
        PassHz = [100.5],
        StopHz = [200],
        RippleDb = 0.5,
        AttenuationDb = 40,
    };

    [Fact]
    public void Library_ChoosesAsTheToolDoes_InCloseContests()
    {
        using var workspace = new Workspace();
        HashSet<string> methods = [];
        foreach (double stopHz in (double[])[130, 150, 175, 200, 250, 400])
        {
            foreach (double attenuationDb in (double[])[15, 40, 70])
            {
                StageSpec stage = Lowpass with { StopHz = [stopHz], AttenuationDb = attenuationDb };
                var spec = new FilterSpec("close", 1000, [stage]);
                workspace.Run("design", workspace.Write("s.toml", SpecFile.ToText(spec)), "-o", workspace.PathOf("f"));
                Filter filter = Designer.Design(spec);
                Assert.Equal(File.ReadAllText(workspace.PathOf("f")), FilterFileWriter.ToText(filter));
                methods.Add(filter.Stages[0].Method);
            }
        }

        Assert.True(methods.Contains("equiripple") && methods.Count > 1, "Both kinds win somewhere.");
    }

    [Fact]
    public void OwnCost_DecidesTheKind()
    {
        Stage Cheapest(Func<Stage, double> cost) =>
            Designer.Design(new FilterSpec("x", 1000, [Lowpass]), new DesignOptions { Cost = cost }).Stages[0];
        Assert.IsType<FirStage>(Cheapest(stage => stage is FirStage ? 1 : 2));
        Assert.IsType<IirStage>(Cheapest(stage => stage is FirStage ? 2 : 1));
    }

    [Fact]
    public void Verdict_GivesTheFiguresAndMargins_AgainstAnySpec()
    {
        // The mean of two samples has the gain cos(πf / rate).
        Stage mean = new Filter("mean", 1000, [new FirStage { Ideal = [0.5, 0.5] }]).Stages[0];
        static double LossDb(double hz) => -20 * Math.Log10(Math.Cos(Math.PI * hz / 1000));
        Verdict verdict = mean.Against(Lowpass);
        (Check ripple, Check attenuation) = (verdict.Checks[0], verdict.Checks[1]);
        Assert.Equal(("ripple", true, false), (ripple.Name, ripple.Met, ripple.IsFloor));
        Assert.Equal(0.5 - LossDb(100.5), ripple.Margin!.Value, 1e-9);
        Assert.Equal(LossDb(200) - 40, attenuation.Margin!.Value, 1e-9);
        Assert.Equal("attenuation: asked at least 40 dB, reached 1.841 dB (missed)", $"{attenuation}");
        Assert.False(verdict.Met);
        Assert.True(mean.Against(Lowpass with { AttenuationDb = 1.8 }).Met);
        Assert.Equal("stop", Assert.Throws<InputException>(() => mean.Against(Lowpass with { StopHz = [1] })).Key);
    }

    [Fact]
    public void Text_IsTheSameInGerman_AndTheCultureIsLeftAsItWas()
    {
        static string[] Texts()
        {
            static FilterSpec Of(StageSpec stage) => new("x", 1000.5, [stage]);
            var notch = new StageSpec(FilterType.Notch) { AtHz = 50.5, WidthHz = 2 };
            return
            [
                .. Designer.Design(Of(Lowpass with { Window = WindowKind.Kaiser })).Stages[0].Notes,
                Assert.Throws<InputException>(() => Designer.Design(Of(Lowpass with { StopHz = [600.5] }))).Message,
                Assert.Throws<RequirementException>(() => Designer.Design(Of(Lowpass with { Taps = 5 }))).Message,
                $"{Designer.Design(Of(notch)).Stages[0].Against(notch)}",
                Comparison.Of(Of(notch), 0, new DesignOptions())[0].Result!.Verdict!.Checks[0].Name,
                SpecFile.ToText(Of(Lowpass)),
            ];
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string[] invariant = Texts();

        // de-DE's separators, which a machine without culture data could not give by name.
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        Assert.Equal(invariant, Texts());
        Assert.Contains("depth at 50.5 Hz", invariant);
        Assert.Same(german, CultureInfo.CurrentCulture);
    }
}
