using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Tests.Design.Iir;

namespace NanoFilter.Tests.Design.Judging;

public sealed class JudgeTests
{
    private static readonly StageSpec Lowpass = new(FilterType.Lowpass)
    {
        PassHz = [10],
        StopHz = [490],
        RippleDb = 1,
        AttenuationDb = 20,
    };

    [Fact]
    public void Figures_MatchADenseSweep_AndAreNeverKinder()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 30; trial++)
        {
            StageSpec spec = IirSpecs.Random(random);
            Stage stage =
                trial % 2 == 0 ? IirSpecs.Design(spec, ideal: true) : RandomFilters.Fir(random, random.Next(2, 40), 0);
            Verdict verdict = Judge.Of(spec.TargetAt(IirSpecs.RateHz), stage);
            (double rippleDb, double attenuationDb, _) = DenseReference.Figures(stage, spec, IirSpecs.RateHz);
            Assert.InRange(verdict.Checks[0].Achieved, rippleDb - 1e-6, rippleDb * 1.02 + 1e-4);
            Assert.InRange(verdict.Checks[1].Achieved, attenuationDb - 0.01, attenuationDb + 1e-6);
        }
    }

    [Fact]
    public void FlatPassband_AwayFromZeroDb_MissesItsRipple()
    {
        Assert.True(Judge.Of(Lowpass.TargetAt(1000), new FirStage { Ideal = [0.46, 0.46] }).Met);
        Assert.False(Judge.Of(Lowpass.TargetAt(1000), new FirStage { Ideal = [0.44, 0.44] }).Met);
    }

    [Fact]
    public void Resonance_FarNarrowerThanAnyGrid_IsFoundBetweenTheBands()
    {
        static (double, double) Pair(double radius) => (-2 * radius * Math.Cos(1.2345), radius * radius);
        ((double b1, double b2), (double a1, double a2)) = (Pair(1 - 1e-6), Pair(1 - 1e-7));
        var stage = new IirStage { Ideal = [new Biquad(0.5, 0.5, 0, 0, 0), new Biquad(1, b1, b2, a1, a2)] };
        Verdict verdict = Judge.Of(Lowpass.TargetAt(1000), stage);
        Assert.Equal(Judge.PeakBetweenBands, Assert.Single(verdict.Checks, check => !check.Met).Name);
        Assert.Equal(20 * Math.Log10(10 * Math.Cos(1.2345 / 2)), verdict.PeakDb!.Value.Value, 0.001);
    }

    [Fact]
    public void UnstableStage_Misses_ThoughItsGainsFit()
    {
        var stage = new IirStage { Ideal = [new Biquad(0.5, 0.5, 0, 0, 0), new Biquad(2, 1, 0, 2, 0)] };
        Assert.Equal(
            Judge.PoleRadius,
            Assert.Single(Judge.Of(Lowpass.TargetAt(1000), stage).Checks, check => !check.Met).Name
        );
    }

    [Theory]
    [InlineData(1.011, true)]
    [InlineData(1.012, false)]
    public void StageWithOnlyASize_MustFollowItsDesignWithinATenthOfADb(double gain, bool isMet)
    {
        var spec = new StageSpec(FilterType.Lowpass) { Order = 2, CutoffHz = [100] };
        IirStage stage = IirSpecs.Design(spec);
        Assert.Equal(isMet, Judge.Of(spec.TargetAt(1000), stage with { Ideal = [stage.Ideal[0].Times(gain)] }).Met);
    }
}
