using System.Numerics;

namespace NanoFilter.Tests.Design.Iir;

/// <summary>Notches, single poles, given coefficients and iterative fits.</summary>
public sealed class OtherIirTests
{
    private static readonly StageSpec Curve = new(FilterType.Multiband)
    {
        Method = DesignMethod.Iterative,
        Bands =
        [
            new(0, 100, 1, 0.5) { Tolerance = 0.03 },
            new(170, 250, 0, 0) { Tolerance = 0.01 },
            new(320, 500, 0.2, 0.8) { Tolerance = 0.03 },
        ],
    };

    [Theory]
    [InlineData(1000, 50, 2, 5)]
    [InlineData(48000, 60, 1, 2)]
    [InlineData(300, 50, 1, 3)]
    public void Notch_IsDeepAtEachHarmonic_AndAsWideAsAsked(double rateHz, double atHz, double widthHz, int harmonics)
    {
        IirStage stage = IirSpecs.Design(
            new StageSpec(FilterType.Notch)
            {
                AtHz = atHz,
                WidthHz = widthHz,
                Harmonics = harmonics,
            },
            rateHz: rateHz
        );
        Assert.Equal(harmonics, stage.Sections.Length);
        for (int k = 1; k <= harmonics; k++)
        {
            Assert.InRange(DenseReference.Gain(stage, k * atHz, rateHz), 0, 0.01);
            Assert.Equal(Math.Sqrt(0.5), DenseReference.Gain(stage, k * atHz - widthHz / 2, rateHz), 0.015);
        }
    }

    [Theory]
    [InlineData(FilterType.Lowpass, 0.3, 0)]
    [InlineData(FilterType.Lowpass, 200, 0)]
    [InlineData(FilterType.Highpass, 10, 500)]
    public void SinglePole_IsThreeDbDownAtItsCutoff(FilterType type, double cutoffHz, double passedHz)
    {
        IirStage stage = IirSpecs.Design(
            new StageSpec(type) { Method = DesignMethod.SinglePole, CutoffHz = [cutoffHz] }
        );
        Assert.Equal(1, stage.Order);
        Assert.Equal(Math.Sqrt(0.5), DenseReference.Gain(stage, cutoffHz, IirSpecs.RateHz), 0.008);
        Assert.Equal(1, DenseReference.Gain(stage, passedHz, IirSpecs.RateHz), type == FilterType.Lowpass ? 0 : 1e-4);
    }

    [Fact]
    public void SinglePole_MeetsAMildSpec_AndRefusesASteepOne()
    {
        var spec = new StageSpec(FilterType.Lowpass)
        {
            Method = DesignMethod.SinglePole,
            PassHz = [2],
            StopHz = [100],
            RippleDb = 1,
            AttenuationDb = 25,
        };
        Assert.True(DenseReference.Meets(IirSpecs.Design(spec), spec, IirSpecs.RateHz));
        Assert.Throws<RequirementException>(() => IirSpecs.Design(spec with { AttenuationDb = 40 }));
    }

    [Theory]
    [InlineData(new[] { 1, 0.5, 0.25 }, new[] { 1, -1.5, 0.625 })]
    [InlineData(new[] { 40.0, -12 }, new[] { 2, 0.5 })]
    [InlineData(new[] { 0, 0, 0.5, 0.25, -0.3, 0.1 }, new[] { 1, -0.5 })]
    [InlineData(new[] { -0.1 }, new[] { 1, 0, 0, 0, 0, -0.6 })]
    [InlineData(
        new[] { 0.001, 0.008, 0.028, 0.056, 0.07, 0.056, 0.028, 0.008, 0.001 },
        new[] { 1, -2, 1.5, -0.5, 0.0625 }
    )]
    public void GivenPolynomials_KeepTheirGainAndPhase(double[] b, double[] a)
    {
        IirStage stage = IirSpecs.Design(new StageSpec(FilterType.Coefficients) { B = [.. b], A = [.. a] });
        Assert.All(stage.Sections, section => Assert.True(section.FitsKernel));
        foreach (double omega in (double[])[0, 0.3, 1, 2.5])
        {
            Complex Value(double[] c) => DenseReference.Response(new FirStage { Ideal = [.. c] }, omega);
            Complex wanted = Value(b) / Value(a);
            Assert.Equal(
                0,
                (DenseReference.Response(stage with { Sections = [] }, omega) / wanted - 1).Magnitude,
                1e-9
            );
            Assert.Equal(
                0,
                (DenseReference.Response(stage, omega) - wanted).Magnitude,
                0.005 * Math.Max(1, wanted.Magnitude)
            );
        }
    }

    [Fact]
    public void GivenSections_WithAllTheGainInTheFirst_AreRescaled()
    {
        // scipy.signal.butter(4, 0.002, output="sos")
        var spec = new StageSpec(FilterType.Coefficients)
        {
            Sos =
            [
                new(9.66139663e-11, 1.93227933e-10, 9.66139663e-11, -1.98841802, 0.988457268),
                new(1, 2, 1, -1.99516324, 0.995202625),
            ],
        };
        IirStage stage = IirSpecs.Design(spec);
        Assert.Equal(Math.Sqrt(0.5), DenseReference.Gain(stage, 1, IirSpecs.RateHz), 0.008);
        Assert.Contains(stage.Notes, note => note.Contains("rescaled"));
    }

    [Theory]
    [InlineData(new[] { 1, -1.0 })]
    [InlineData(new[] { 1, -1.5, -0.625 })]
    [InlineData(new[] { 1, 0, 0, 0, -1.01 })]
    [InlineData(new[] { 1, 0, 0, 0, -1.0 })]
    [InlineData(new[] { 1, -0.5, 1, -0.5 })]
    public void GivenCoefficients_AreRefusedIfUnstable(double[] a) =>
        Assert.Contains(
            "unstable",
            Assert
                .Throws<InputException>(() =>
                    IirSpecs.Design(new StageSpec(FilterType.Coefficients) { B = [1], A = [.. a] })
                )
                .Message
        );

    [Fact]
    public void Iterative_FollowsASlopedCurve_AndOneOrderLessDoesNot()
    {
        IirStage stage = IirSpecs.Design(Curve);
        foreach (BandSpec band in Curve.Bands)
        {
            Assert.All(Enumerable.Range(0, 201), i =>
                Assert.Equal(
                    double.Lerp(band.StartGain, band.EndGain, i / 200.0),
                    DenseReference.Gain(stage, double.Lerp(band.FromHz, band.ToHz, i / 200.0), IirSpecs.RateHz),
                    band.Tolerance!.Value
                )
            );
        }

        Assert.Throws<RequirementException>(() => IirSpecs.Design(Curve with { Order = stage.Order - 1 }));
    }

    [Fact]
    public void Auto_BeatsTheElliptic_WhereOneTransitionIsFarWider()
    {
        var spec = new StageSpec(FilterType.Bandpass)
        {
            PassHz = [40, 100],
            StopHz = [1, 115],
            RippleDb = 0.5,
            AttenuationDb = 40,
        };
        IirStage stage = IirSpecs.Design(spec);
        Assert.True(DenseReference.Meets(stage, spec, IirSpecs.RateHz));
        Assert.True(
            stage.Sections.Length < IirSpecs.Design(spec with { Method = DesignMethod.Elliptic }).Sections.Length
        );
    }

    [Fact]
    public void Iterative_FindsTheEllipticOrder_ForAPlainLowpass()
    {
        var spec = new StageSpec(FilterType.Lowpass)
        {
            Method = DesignMethod.Iterative,
            PassHz = [250],
            StopHz = [300],
            RippleDb = 0.3,
            AttenuationDb = 30,
        };
        IirStage stage = IirSpecs.Design(spec);
        Assert.Equal(5, stage.Order);
        Assert.True(DenseReference.Meets(stage, spec, IirSpecs.RateHz));
    }
}
