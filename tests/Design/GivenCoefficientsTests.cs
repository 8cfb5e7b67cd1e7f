using System.Numerics;

namespace NanoFilter.Tests.Design;

/// <summary>A user's own coefficients keep their response, or the user is told.</summary>
public sealed class GivenCoefficientsTests
{
    private const double RateHz = 1000;

    private static readonly StageSpec Given = new(FilterType.Coefficients);

    [Theory]
    [InlineData(FilterType.Lowpass, new[] { 130.0 }, new[] { 260.0 })]
    [InlineData(FilterType.Highpass, new[] { 260.0 }, new[] { 130.0 })]
    [InlineData(FilterType.Bandpass, new[] { 240.0, 260 }, new[] { 110.0, 390 })]
    [InlineData(FilterType.Bandstop, new[] { 110.0, 390 }, new[] { 240.0, 260 })]
    public void Stopband_IsSearchedForUnasked_AndAMaskHoldsIt(FilterType type, double[] passHz, double[] stopHz)
    {
        StageSpec taps = Given with { B = [.. Kaiser(type, passHz.Zip(stopHz, (pass, stop) => (pass + stop) / 2))] };
        var kept = (FirStage)Design(taps);
        StageSpec edges = new(type) { PassHz = [.. passHz], StopHz = [.. stopHz] };
        (double rippleDb, double attenuationDb, _) = DenseReference.Figures(kept, edges, RateHz);
        Assert.InRange(rippleDb, 0, 0.07);
        Assert.InRange(attenuationDb, 94, 200);
        Assert.Equal(kept.Taps.Reverse(), kept.Taps);

        StageSpec mask = taps with { PassHz = [.. passHz], StopHz = [.. stopHz], RippleDb = 0.1, AttenuationDb = 94 };
        foreach (int sign in (int[])[1, -1])
        {
            var stage = (FirStage)Design(mask with { B = [.. taps.B.Select(tap => sign * tap)] });
            Assert.True(DenseReference.Meets(stage, mask with { Type = type }, RateHz));
            Assert.Equal(taps.B.Length, stage.Length);
            Assert.Empty(stage.Warnings);
        }
    }

    [Fact]
    public void PassbandWithNoTolerance_StaysWhereItWas()
    {
        double[] taps = [.. Kaiser(FilterType.Lowpass, [195]).Select(tap => 0.8 * tap)];
        Stage stage = Design(Given with { B = [.. taps], PassHz = [130], StopHz = [260], AttenuationDb = 94 });
        Assert.All(DenseReference.Gains(stage, 0, 130, RateHz), gain => Assert.Equal(0.8, gain, 0.005));
        Assert.InRange(DenseReference.Gains(stage, 260, 500, RateHz).Max(), 0, Math.Pow(10, -94 / 20.0));
    }

    [Theory]
    [InlineData(61, 94)]
    [InlineData(301, 88)]
    public void TapsWithNoSymmetry_AreSearchedToo(int length, double db)
    {
        double[] even = Kaiser(FilterType.Lowpass, [195], length);
        StageSpec taps = Given with { B = [.. even.Append(0).Zip(even.Prepend(0), (a, b) => 0.99 * a + 0.01 * b)] };
        StageSpec mask = taps with { PassHz = [130], StopHz = [260], RippleDb = 0.1, AttenuationDb = db };
        Assert.InRange(DenseReference.Gains(Design(taps), 260, 500, RateHz).Max(), 0, Math.Pow(10, -db / 20));
        Assert.True(DenseReference.Meets(Design(mask), mask with { Type = FilterType.Lowpass }, RateHz));
    }

    [Fact]
    public void AStopbandThatWouldBeLost_IsRefusedWhereSamplesShowIt_UnlessTheWidthIsStated()
    {
        StageSpec taps = Given with { B = [.. Kaiser(FilterType.Lowpass, [195], taps: 81, beta: 13)] };
        static Stage Wide(StageSpec spec) =>
            Designer.Design(new FilterSpec("given", RateHz, [spec]) { SampleBits = 24 }).Stages[0];
        static double Leak(Stage stage) => DenseReference.Gains(stage, 260, 500, RateHz).Max();

        Assert.InRange(Leak(Design(taps)), 0, 1.0 / 32768);
        Assert.Contains("bits = 16", Assert.Throws<RequirementException>(() => Wide(taps)).Fix);
        Assert.Contains("stopband at", Assert.Single(Wide(taps with { Bits = 16 }).Warnings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(500)]
    public void ManySmallTaps_WhichAllRoundOneWay_KeepTheirResponse(int large)
    {
        // Plain rounding turns each 1.5 steps into 2, which adds 1.5% at 0 Hz.
        double[] taps = [.. Enumerable.Range(0, 1001).Select(n => n == large ? 0.9 : 1.5 / 32768)];
        var stage = (FirStage)Design(Given with { B = [.. taps] });
        double[] wanted = [.. DenseReference.Gains(stage with { Taps = [] }, 0, 500, RateHz)];
        Assert.Equal(wanted, DenseReference.Gains(stage, 0, 500, RateHz), (a, b) => Math.Abs(a - b) < 0.003);
        Assert.Empty(stage.Warnings);
        Assert.Equal(large == 500, stage.Taps.SequenceEqual(stage.Taps.Reverse()));
    }

    [Fact]
    public void MaskThatTheTapsMiss_OrThatLacksAnEdge_IsRefused()
    {
        StageSpec mask = Given with { B = [0.25, 0.5, 0.25], PassHz = [10], StopHz = [300], AttenuationDb = 40 };
        Assert.Contains("floating point", Assert.Throws<RequirementException>(() => Design(mask)).Message);
        Assert.Throws<InputException>(() => Design(mask with { StopHz = [] }));
        Assert.Throws<InputException>(() => Design(mask with { StopHz = [300, 400] }));
    }

    [Theory]
    [InlineData(100, new[] { 1.0, -1 })]
    [InlineData(8, new[] { 1, -1.4142135623730951, 1 })]
    [InlineData(10, new[] { 1, -1.5, 0.5 })]
    public void CombOverPolesOnTheCircle_HasTheResponseOfItsFormula(int delay, double[] a)
    {
        double[] b = [1.0 / delay, .. new double[delay - 1], -1.0 / delay];
        Stage stage = Design(Given with { B = [.. b], A = [.. a] });
        foreach (double omega in (double[])[0.01, 0.3, 1, 2.2])
        {
            Complex At(double[] c) =>
                c.Select((value, n) => Complex.FromPolarCoordinates(value, -omega * n)).Aggregate(Complex.Add);
            Assert.Equal(0, (DenseReference.Response(stage, omega) - At(b) / At(a)).Magnitude, 1e-3);
        }
    }

    [Fact]
    public void Cic_IsItsMovingSumsInARow()
    {
        const int Delay = 50;
        double[] b = new double[4 * Delay + 1];
        (b[0], b[Delay], b[2 * Delay], b[3 * Delay], b[^1]) = (1, -4, 6, -4, 1);
        Stage stage = Design(Given with { B = [.. b.Select(c => c / Math.Pow(Delay, 4))], A = [1, -4, 6, -4, 1] });
        foreach (double omega in (double[])[0.01, 0.05, 0.19, 1])
        {
            double wanted = Math.Pow(Math.Sin(Delay * omega / 2) / Math.Sin(omega / 2) / Delay, 4);
            Assert.Equal(wanted, DenseReference.Response(stage, omega).Magnitude, 2e-5);
        }
    }

    [Fact]
    public void PoleThatIsOnlyNearlyCancelled_IsStillUnstable() =>
        Assert.Contains(
            "unstable",
            Assert.Throws<InputException>(() => Design(Given with { B = [1, -0.99999], A = [1, -1] })).Message
        );

    private static double[] Kaiser(FilterType type, IEnumerable<double> cutoffHz, int taps = 61, double beta = 11)
    {
        StageSpec spec = new(type) { CutoffHz = [.. cutoffHz], Taps = taps, Window = WindowKind.Kaiser, Beta = beta };
        return [.. ((FirStage)Design(spec)).Ideal];
    }

    private static Stage Design(StageSpec spec) => Designer.Design(new FilterSpec("given", RateHz, [spec])).Stages[0];
}
