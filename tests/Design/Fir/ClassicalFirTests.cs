using NanoFilter.Design.Approximation;
using static NanoFilter.Tests.Design.Fir.FirCases;

namespace NanoFilter.Tests.Design.Fir;

public class ClassicalFirTests
{
    // Gains at 0.11, 0.24 and 0.43 of SciPy's firwin(67, 0.25, window, scale=False).
    [Theory]
    [InlineData(WindowKind.Rectangular, 1.00222638, 0.813161018, 0.0210914233)]
    [InlineData(WindowKind.Bartlett, 0.969464848, 0.655133133, 0.0135897188)]
    [InlineData(WindowKind.Hann, 0.999936933, 0.661212104, 0.000227998388)]
    [InlineData(WindowKind.Hamming, 1.00012009, 0.673368017, 0.00147755535)]
    [InlineData(WindowKind.Blackman, 0.999978572, 0.636113545, 6.90632952e-05)]
    [InlineData(WindowKind.Kaiser, 0.999619865, 0.66540245, 0.0002147672)]
    [InlineData(WindowKind.Dpss, 0.999985093, 0.634486142, 5.19251045e-06)]
    public void Windows_MatchSciPy(WindowKind window, double pass, double edge, double stop)
    {
        FirStage stage = Make(
            ByCutoff(FilterType.Lowpass, 67, 0.25) with
            {
                Window = window,
                Normalize = false,
                Beta = window == WindowKind.Kaiser ? 5.653 : null,
                Nw = window == WindowKind.Dpss ? 3 : null,
            },
            ideal: true
        );
        AssertNear([pass, edge, stop], Gains(stage, 0.11, 0.24, 0.43), 1e-8);
    }

    [Theory]
    [InlineData(2, 0.5)]
    [InlineData(32, 2.5)]
    [InlineData(101, 4)]
    public void TheDpss_IsAnEigenvectorOfTheSincKernel(int length, double nw)
    {
        double[] window = Slepian.First(length, nw);
        double Kernel(int lag) => lag == 0 ? 2 * nw / length : double.SinPi(2 * nw * lag / length) / (Math.PI * lag);
        double[] image = [.. window.Select((_, i) => window.Select((value, j) => value * Kernel(i - j)).Sum())];

        Assert.Equal(1, window.Max());
        Assert.True(window.Min() > 0);
        AssertNear(window, image.Select(value => value / image.Max()), 1e-10);
    }

    [Theory]
    [InlineData(FilterType.Lowpass, new[] { 0.3 }, 0)]
    [InlineData(FilterType.Highpass, new[] { 0.3 }, 1)]
    [InlineData(FilterType.Bandpass, new[] { 0.3, 0.5 }, 0.4)]
    [InlineData(FilterType.Bandstop, new[] { 0.3, 0.5 }, 0)]
    public void TapsAreRescaled_UnlessThatIsDeclined(FilterType type, double[] cutoffs, double hz)
    {
        StageSpec spec = ByCutoff(type, 15, cutoffs);
        Assert.NotEqual(1, Gains(Make(spec with { Normalize = false }, ideal: true), hz)[0], 1e-4);
        Assert.Equal(1, Gains(Make(spec, ideal: true), hz)[0], 1e-12);
    }

    [Fact]
    public void AnAttenuation_ShapesAKaiserWindow()
    {
        FirStage stage = Make(ByCutoff(FilterType.Lowpass, 101, 0.4) with { AttenuationDb = 80 }, ideal: true);
        Assert.InRange(20 * Math.Log10(DenseReference.Gains(stage, 0.455, 1, RateHz).Max()), -82, -78.5);
    }

    [Fact]
    public void HilbertAndDifferentiator_StartFromTheirIdealResponses()
    {
        StageSpec spec = new(FilterType.Hilbert)
        {
            Window = WindowKind.Rectangular,
            Taps = 7,
            PassHz = [0.2, 0.8],
        };
        double c = 2 / Math.PI;
        AssertNear([-c / 3, 0, -c, 0, c, 0, c / 3], Make(spec, ideal: true).Ideal, 1e-14);

        spec = spec with { Type = FilterType.Differentiator, Gain = 6 };
        AssertNear([2, -3, 6, 0, -6, 3, -2], Make(spec, ideal: true).Ideal, 1e-13);
    }

    // The first two are 0.1 dB short of the best that the free samples can give.
    [Theory]
    [InlineData(40, 42.6)]
    [InlineData(60, 66.7)]
    [InlineData(500, 180)]
    public void FrequencySampling_PassesThroughItsSamples_AndOptimizesTheRest(int taps, double leastDb)
    {
        StageSpec spec = Lowpass(0.2, 0.3) with { Method = DesignMethod.FrequencySampling, Taps = taps };
        FirStage stage = Make(spec, ideal: true);
        double[] hz =
        [
            .. Enumerable.Range(0, taps / 2 + 1).Select(k => 2.0 * k / taps).Where(f => f is <= 0.2 or >= 0.3),
        ];

        AssertNear(hz.Select(f => f <= 0.2 ? 1.0 : 0), Gains(stage, hz), 1e-12);
        Assert.InRange(-20 * Math.Log10(DenseReference.Gains(stage, 0.3, 1, RateHz).Max()), leastDb, 400);
    }

    [Fact]
    public void ACurve_IsSampledDensely_AndWindowed()
    {
        const int Taps = 31,
            Points = 20000;
        StageSpec spec = Bands(Taps) with
        {
            Method = DesignMethod.FrequencySampling,
            Bands = [new(0, 0.3, 1, 0.4), new(0.5, 1, 0, 0)],
        };
        double Curve(double hz) => Math.Max(0, 1 - 2 * hz);
        double Tap(int n) =>
            (0.54 + 0.46 * double.CosPi(n / 15.0))
            * Enumerable
                .Range(0, Points)
                .Select(i => (i + 0.5) / Points)
                .Average(hz => Curve(hz) * double.CosPi(n * hz));

        AssertNear(Enumerable.Range(-15, Taps).Select(Tap), Make(spec, ideal: true).Ideal, 1e-8);
    }

    [Fact]
    public void ACurveWithTolerances_KeepsItsCornersOutOfTheBands()
    {
        StageSpec spec = new(FilterType.Multiband)
        {
            Method = DesignMethod.FrequencySampling,
            Bands = [new(0, 0.3, 1, 1) { Tolerance = 0.001 }, new(0.5, 1, 0, 0) { Tolerance = 0.001 }],
        };
        FirStage stage = Make(spec);

        Assert.InRange(Error(stage, spec), 0, 0.001);
        Assert.InRange(stage.Length, 1, 50);
    }

    [Theory]
    [InlineData(FilterType.Multiband, 21)]
    [InlineData(FilterType.Multiband, 20)]
    [InlineData(FilterType.Hilbert, 21)]
    [InlineData(FilterType.Differentiator, 21)]
    [InlineData(FilterType.Differentiator, 12)]
    public void LeastSquares_LeavesAnErrorOrthogonalToEveryTap(FilterType type, int taps)
    {
        const int Points = 4000;
        BandSpec[] bands =
            type == FilterType.Multiband
                ? [new(0, 0.3, 1, 0.5) { Weight = 1 }, new(0.45, 1, 0, 0) { Weight = 30 }]
                : [new(type == FilterType.Hilbert ? 0.1 : 0, 0.85, 1, 1) { Weight = 1 }];
        StageSpec spec =
            type == FilterType.Multiband
                ? new(type) { Bands = [.. bands] }
                : new(type) { PassHz = [bands[0].FromHz, bands[0].ToHz] };
        double[] h = Make(spec with { Method = DesignMethod.LeastSquares, Taps = taps }, ideal: true).Values();

        double Product(BandSpec band, double share, double offset)
        {
            double hz = double.Lerp(band.FromHz, band.ToHz, share),
                omega = Math.PI * hz;
            return type switch
            {
                FilterType.Hilbert => (Centred(h, hz).Imaginary + 1) * Math.Sin(offset * omega),
                FilterType.Differentiator => (Centred(h, hz).Imaginary / omega - 1) * Math.Sin(offset * omega) / omega,
                _ => (Centred(h, hz).Real - double.Lerp(band.StartGain, band.EndGain, share))
                    * Math.Cos(offset * omega),
            };
        }

        Assert.All(Enumerable.Range(0, taps / 2).Select(n => (taps - 1) / 2.0 - n), offset =>
            Assert.Equal(
                0,
                bands.Sum(band =>
                    band.Weight!.Value
                    * (band.ToHz - band.FromHz)
                    * Enumerable.Range(0, Points).Average(i => Product(band, (i + 0.5) / Points, offset))
                ),
                2e-7
            )
        );
    }

    private static StageSpec ByCutoff(FilterType type, int taps, params double[] cutoffs) =>
        new(type)
        {
            Method = DesignMethod.Window,
            Taps = taps,
            CutoffHz = [.. cutoffs],
        };

    private static double[] Gains(FirStage stage, params double[] hz) =>
        [.. hz.Select(f => DenseReference.Gain(stage, f, RateHz))];
}
