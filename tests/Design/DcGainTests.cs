using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Filters;

namespace NanoFilter.Tests.Design;

/// <summary>A steady input reads true, on the integers.</summary>
public sealed class DcGainTests
{
    private const double RateHz = 1000;

    private static readonly StageSpec Lowpass = new(FilterType.Lowpass)
    {
        PassHz = [100],
        StopHz = [170],
        RippleDb = 1,
        AttenuationDb = 40,
    };

    [Theory]
    [InlineData(DesignMethod.Equiripple, 1)]
    [InlineData(DesignMethod.Equiripple, 0.7)]
    [InlineData(DesignMethod.Window, 1)]
    [InlineData(DesignMethod.LeastSquares, 2)]
    [InlineData(DesignMethod.Chebyshev1, 1)]
    [InlineData(DesignMethod.Chebyshev2, 0.7)]
    [InlineData(DesignMethod.Elliptic, 1)]
    [InlineData(DesignMethod.Elliptic, 2)]
    public void AskedGain_IsHeld_WithThePassbandAboutIt(DesignMethod method, double gain)
    {
        Stage stage = Design(Lowpass with { Method = method, DcGain = gain });
        double[] pass = DenseReference.Gains(stage, 0, 100, RateHz);
        Assert.Equal(1, pass[0] / gain, 1e-4);
        Assert.InRange(20 * Math.Log10(pass.Max() / pass.Min()), 0, 1 + 1e-6);
        Assert.InRange(DenseReference.Gains(stage, 170, 500, RateHz).Max(), 0, 0.01 + 1e-9);
        Assert.Empty(stage.Warnings);
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(100, true)]
    [InlineData(3, false)]
    [InlineData(0.2, false)]
    public void Auto_HoldsOne_AndStoresTheSpecAsWritten(double passHz, bool linearPhase)
    {
        StageSpec lowpass = Lowpass with { PassHz = [passHz], StopHz = [1.7 * passHz], LinearPhase = linearPhase };
        StageSpec bandstop = lowpass with
        {
            Type = FilterType.Bandstop,
            PassHz = [passHz, 4 * passHz],
            StopHz = [1.9 * passHz, 2.4 * passHz],
        };
        foreach (StageSpec spec in (StageSpec[])[lowpass, bandstop])
        {
            Stage stage = Design(spec);
            Assert.Equal(1, DenseReference.Gain(stage, 0, RateHz), 1e-4);
            Assert.True(DenseReference.Meets(stage, spec, RateHz));
            Assert.Equal(spec, stage.Spec);
        }
    }

    [Fact]
    public void LinearTolerance_IsMetAboutAHeldGain_WithFewMoreTaps()
    {
        StageSpec free = Lowpass with { Method = DesignMethod.Equiripple, RippleDb = null, PassTolerance = 0.03 };
        var held = (FirStage)Design(free with { DcGain = 1 });
        Assert.Equal(1, DenseReference.Gain(held, 0, RateHz), 1e-4);
        Assert.All(DenseReference.Gains(held, 0, 100, RateHz), gain => Assert.Equal(1, gain, 0.03));
        Assert.InRange(held.Length - ((FirStage)Design(free with { IsDcGainFree = true })).Length, 0, 3);
    }

    [Theory]
    [InlineData(DesignMethod.Equiripple)]
    [InlineData(DesignMethod.Window)]
    [InlineData(DesignMethod.LeastSquares)]
    [InlineData(DesignMethod.FrequencySampling)]
    [InlineData(DesignMethod.Chebyshev1)]
    [InlineData(DesignMethod.Elliptic)]
    [InlineData(DesignMethod.Iterative)]
    public void NamedMethod_HoldsOne_WithTolerancesOrOnlyASize(DesignMethod method)
    {
        StageSpec named = Lowpass with { Method = method },
            sized = named with { PassHz = [10], StopHz = [30], RippleDb = null, AttenuationDb = null };
        Stage stage = Design(named);
        sized = stage is FirStage ? sized with { Taps = 21 } : sized with { Order = 2 };

        Assert.True(DenseReference.Meets(stage, named, RateHz));
        Assert.All([stage, Design(sized)], one => Assert.Equal(1, DenseReference.Gain(one, 0, RateHz), 1e-4));
    }

    // The middle taps are those of scipy.signal.firwin(21, cutoff, fs=1000), with and without its scaling.
    [Theory]
    [InlineData(FilterType.Lowpass, new[] { 10.0 }, 0.0929249423, 0.02)]
    [InlineData(FilterType.Highpass, new[] { 490.0 }, 0.0929249423, 0.02)]
    [InlineData(FilterType.Bandpass, new[] { 100.0, 120 }, 0.1845240141, 0.04)]
    [InlineData(FilterType.Bandstop, new[] { 40.0, 200 }, 0.9210075962, 0.68)]
    public void WindowByCutoff_IsScaledAsFirwin(FilterType type, double[] cutoffHz, double scaled, double unscaled)
    {
        StageSpec spec = new(type) { CutoffHz = [.. cutoffHz], Taps = 21 };
        Assert.Equal(scaled, ((FirStage)Design(spec)).Ideal[10], 1e-9);
        Assert.Equal(unscaled, ((FirStage)Design(spec with { Normalize = false })).Ideal[10], 1e-9);
    }

    [Fact]
    public void TooFewTapsForACutoff_AreRefusedIfScalingAmplifies_AndNamedIfNothingIsStopped()
    {
        // firwin's taps for this have a gain of 19.66 dB in the upper passband.
        StageSpec lifted = new(FilterType.Bandstop) { CutoffHz = [5, 100], Taps = 21 },
            open = new(FilterType.Highpass) { CutoffHz = [1], Taps = 21 };
        Assert.Matches(@"19\.7 dB.*too few", Assert.Throws<RequirementException>(() => Design(lifted)).Message);
        Assert.Contains("too few", Assert.Single(Design(open).Warnings));
        Assert.Empty(Design(open with { CutoffHz = [100] }).Warnings);
    }

    [Fact]
    public void OrderAndAttenuationAlone_KeepThePassband()
    {
        // A Butterworth of this order meets the attenuation too, but is 13.8 dB down at the passband's edge.
        StageSpec spec = new(FilterType.Lowpass) { PassHz = [50], StopHz = [80], Order = 4, AttenuationDb = 30 };
        Assert.InRange(DenseReference.Gains(Design(spec), 0, 50, RateHz).Min(), Math.Pow(10, -3.0 / 20), 1);
    }

    [Fact]
    public void IirNamedWithItsCutoff_IsTheTextbooks_AndAFreeGainIsNoWarning()
    {
        StageSpec open = new(FilterType.Lowpass) { CutoffHz = [50], Order = 4, RippleDb = 1 };
        Stage named = Design(open with { Method = DesignMethod.Chebyshev1 });
        Assert.Equal(Math.Pow(10, -0.05), DenseReference.Gain(named, 0, RateHz), 0.005);
        Assert.Contains("dc_gain", Assert.Single(named.Warnings));
        Assert.Empty(Design(open with { IsDcGainFree = true }).Warnings);
        Assert.Equal(1, DenseReference.Gain(Design(open), 0, RateHz), 1e-4);
    }

    [Fact]
    public void FileWhoseStageLacksTheDefault_KeepsItsVerdict()
    {
        StageSpec spec = new(FilterType.Lowpass) { CutoffHz = [50], Order = 4, RippleDb = 1 };
        Stage stage = Design(spec with { IsDcGainFree = true }) with { Spec = spec };
        Filter read = FilterFileReader.Parse(FilterFileWriter.ToText(new Filter("old", RateHz, [stage])), "old.json");
        Assert.True(FilterAnalysis.Of(read).Met);
        Assert.False(Judge.Of(spec.TargetAt(read.RateHz) with { IsStrict = true }, read.Stages[0]).Met);
    }

    [Fact]
    public void StageThatStopsZeroHz_RefusesTheKey()
    {
        StageSpec highpass = new(FilterType.Highpass) { CutoffHz = [50], Order = 2, DcGain = 1 };
        Assert.Throws<InputException>(() => Design(highpass));
        Assert.Throws<InputException>(() => Design(new(FilterType.Coefficients) { B = [1, -1], DcGain = 1 }));
        Assert.Throws<InputException>(() => Design(Lowpass with { DcGain = 0 }));
    }

    private static Stage Design(StageSpec spec) => Designer.Design(new FilterSpec("dc", RateHz, [spec])).Stages[0];
}
