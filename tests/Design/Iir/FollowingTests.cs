using NanoFilter.Design.Analysis;

namespace NanoFilter.Tests.Design.Iir;

/// <summary>An IIR stage with no tolerances keeps the shape of its floating-point design.</summary>
public sealed class FollowingTests
{
    private const double RateHz = 48000;

    private static readonly StageSpec AWeighting = new(FilterType.Coefficients)
    {
        Sos =
        [
            new(0.23430059286647212, 0.46860118573294424, 0.23430059286647212, -0.224558458059779, 0.0126066252715464),
            new(1, -2, 1, -1.8938704947230707, 0.8951597690946617),
            new(1, -2, 1, -1.9946144559930215, 0.9946217070140843),
        ],
    };

    [Fact]
    public void Skirts_AreFollowed_WithTheNarrowestCoefficientsThatCan()
    {
        StageSpec gentle = new(FilterType.Lowpass) { CutoffHz = [6000], Order = 4 };
        foreach ((StageSpec spec, int bits) in new[] { (AWeighting, 32), (gentle, 16) })
        {
            IirStage stage = Design(spec);
            double[] ideal = DenseReference.Gains(stage with { Sections = [] }, 0, RateHz / 2, RateHz);
            double floor = 3e-5 * ideal.Max();
            Assert.All(
                ideal.Zip(DenseReference.Gains(stage, 0, RateHz / 2, RateHz)),
                gains => Assert.Equal(gains.First, gains.Second, 0.012 * gains.First + floor)
            );
            Assert.Equal(bits, stage.Bits);
            Assert.Empty(stage.Warnings);
        }
    }

    [Fact]
    public void SixteenBitsThatStray_AreAWarning_AndShowInTheFigures()
    {
        IirStage stage = Design(AWeighting with { Bits = 16 });
        Assert.Matches(@"at [\d.]+ Hz the gain is [\d.]+ dB", Assert.Single(stage.Warnings));

        // IEC 61672 has −50.4 dB at 20 Hz.
        double offDb = Math.Abs(20 * Math.Log10(DenseReference.Gain(stage, 20, RateHz)) + 50.4);
        Check figure = stage.Against(stage.Spec!).Checks.Single(one => one.Name == "distance down to -60 dB");
        Assert.InRange(offDb, 1, figure.Achieved);
    }

    [Theory]
    [InlineData(FilterType.Lowpass, new[] { 900.0 }, 2400, 24000)]
    [InlineData(FilterType.Highpass, new[] { 900.0 }, 0, 330)]
    [InlineData(FilterType.Bandpass, new[] { 480.0, 1920 }, 12000, 24000)]
    [InlineData(FilterType.Bandstop, new[] { 480.0, 1920 }, 900, 1020)]
    public void AttenuationGivenWithACutoff_Holds(FilterType type, double[] cutoffHz, double fromHz, double toHz)
    {
        IirStage stage = Design(new(type) { CutoffHz = [.. cutoffHz], Order = 8, RippleDb = 1, AttenuationDb = 80 });
        Assert.InRange(-20 * Math.Log10(DenseReference.Gains(stage, fromHz, toHz, RateHz).Max()), 79.9, 90);
    }

    [Fact]
    public void DesignBySize_ShowsWhatItReached()
    {
        IirStage stage = Design(new(FilterType.Lowpass) { CutoffHz = [6000], Order = 2 });
        var figures = stage.Against(stage.Spec!).Checks.ToDictionary(check => check.Name, check => check.Achieved);
        Assert.Equal(1, figures["gain at 0 Hz"], 1e-3);
        Assert.Equal(-3.01, figures["gain at 6000 Hz"], 0.01);
        double octaveUpDb = 10 * Math.Log10(1 + Math.Pow(Math.Tan(Math.PI / 8), -4));
        Assert.Equal(octaveUpDb, figures["attenuation, 12000 to 24000 Hz"], 0.01);
    }

    [Fact]
    public void Null_IsNotGivenADepth()
    {
        IirStage stage = Design(new(FilterType.Notch) { AtHz = 12000, WidthHz = 100 });
        Assert.EndsWith("reached over 180 dB", stage.Against(stage.Spec!).Checks[0].ToString());
    }

    private static IirStage Design(StageSpec spec) =>
        (IirStage)Designer.Design(new FilterSpec("follow", RateHz, [spec])).Stages[0];
}
