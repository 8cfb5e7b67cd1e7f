using static NanoFilter.Tests.Design.Fir.FirCases;

namespace NanoFilter.Tests.Design.Fir;

public class LengthSearchTests
{
    [Theory]
    [InlineData(DesignMethod.Equiripple, false, 15)]
    [InlineData(DesignMethod.Equiripple, true, 15)]
    [InlineData(DesignMethod.Window, false, 6)]
    [InlineData(DesignMethod.LeastSquares, false, 8)]
    [InlineData(DesignMethod.FrequencySampling, false, 6)]
    public void RandomSpecs_AreMet_AndNotByTheNextSmallerSizes(DesignMethod method, bool ideal, int count)
    {
        var random = new Random(10 * (int)method + (ideal ? 1 : 0));
        for (int i = 0; i < count; i++)
        {
            StageSpec spec = Random(random, method, leastDb: 20, mostDb: ideal ? 140 : 70);
            FirStage stage = Make(spec, ideal);

            Assert.True(DenseReference.Meets(stage, spec, RateHz), $"case {i}");
            Assert.Equal(stage.Values(), stage.Values().Reverse());
            Assert.ThrowsAny<NanoFilterException>(() => Make(spec with { Taps = stage.Length - 1 }, ideal));
            Assert.Throws<RequirementException>(() => Make(spec with { Taps = stage.Length - 2 }, ideal));
        }
    }

    // Oppenheim and Schafer's examples, at the book's length or under it.
    [Theory]
    [InlineData(DesignMethod.Equiripple, 0.4, 0.6, 0.01, 0.001, 28)]
    [InlineData(DesignMethod.Window, 0.4, 0.6, 0.001, 0.001, 38)]
    [InlineData(DesignMethod.Window, 0.25, 0.35, 0.05, 0.1, 25)]
    public void TextbookSpecs_TakeNoMoreTaps(
        DesignMethod method,
        double pass,
        double stop,
        double passTolerance,
        double stopTolerance,
        int taps
    )
    {
        StageSpec spec = Lowpass(pass, stop) with { PassTolerance = passTolerance, StopTolerance = stopTolerance };
        FirStage stage = Make(spec with { Method = method }, ideal: true);

        Assert.InRange(stage.Length, 1, taps);
        Assert.InRange(DenseReference.Gains(stage, 0, pass, RateHz).Max(gain => Math.Abs(gain - 1)), 0, passTolerance);
        Assert.InRange(DenseReference.Gains(stage, stop, 1, RateHz).Max(), 0, stopTolerance);
    }

    [Theory]
    [InlineData(FilterType.Hilbert, DesignMethod.Equiripple, 0.1, 0.9)]
    [InlineData(FilterType.Hilbert, DesignMethod.Equiripple, 0.1, 0.4)]
    [InlineData(FilterType.Hilbert, DesignMethod.Window, 0.1, 1)]
    [InlineData(FilterType.Differentiator, DesignMethod.Equiripple, 0, 1)]
    [InlineData(FilterType.Differentiator, DesignMethod.Window, 0, 0.7)]
    [InlineData(FilterType.Differentiator, DesignMethod.LeastSquares, 0, 0.8)]
    public void AntisymmetricSpecs_AreMetWithTheRightSign(FilterType type, DesignMethod method, double low, double high)
    {
        StageSpec spec = new(type)
        {
            Method = method,
            PassHz = [low, high],
            PassTolerance = 0.01,
        };
        FirStage stage = Make(spec);

        Assert.InRange(Error(stage, spec), 0, 0.01);
        Assert.Equal(stage.Taps.Select(tap => -tap), stage.Taps.Reverse().Select(tap => (int)tap));
        Assert.Throws<RequirementException>(() => Make(spec with { Taps = stage.Length - 2 }));
    }

    [Fact]
    public void ABandWithNoTolerance_GivesWayToOneThatHasOne()
    {
        FirStage stage = Make(Lowpass(0.2, 0.3, attenuationDb: 70) with { Taps = 45 });

        Assert.InRange(DenseReference.Gains(stage, 0.3, 1, RateHz).Max(), 0, Math.Pow(10, -3.5));
        Assert.InRange(DenseReference.Gains(stage, 0, 0.2, RateHz).Min(), 0.8, 1);
    }

    [Theory]
    [InlineData(FilterType.Highpass, 26, "25 or 27")]
    [InlineData(FilterType.Differentiator, 15, "14 or 16")]
    [InlineData(FilterType.Hilbert, 1, "Use 2 taps")]
    public void ALengthThatTheTypeCannotHave_IsRefusedWithTheNearest(FilterType type, int taps, string nearest)
    {
        StageSpec spec = type == FilterType.Highpass ? new(type) { CutoffHz = [0.4] } : new(type) { PassHz = [0.1, 1] };
        InputException error = Assert.Throws<InputException>(() => Make(spec with { Taps = taps }));

        Assert.Equal("taps", error.Key);
        Assert.Contains(nearest, error.Fix);
    }

    [Fact]
    public void AHilbertTransformerFrom0Hz_IsRefused() =>
        Assert.Equal(
            "pass",
            Assert.Throws<InputException>(() => Make(new(FilterType.Hilbert) { PassHz = [0, 0.5], Taps = 21 })).Key
        );

    [Fact]
    public void ASpecOutOfReach_SaysWhatWasReached_AndWhatToChange()
    {
        string Refusal(StageSpec spec) => Assert.Throws<RequirementException>(() => Make(spec)).Message;

        Assert.Matches(@"(?s)16 bits.*at least 200 dB, reached 10\d.*two stages", Refusal(Lowpass(0.2, 0.3, 0.5, 200)));
        Assert.Matches(
            "(?s)11 taps.*at least 40 dB.*Leave out taps",
            Refusal(Lowpass(0.2, 0.3, 0.5, 40) with { Taps = 11 })
        );
        Assert.Contains("more bits", Refusal(Lowpass(0.2, 0.3, 0.5, 60) with { Bits = 6 }));
        Assert.Contains("limit is 8191", Refusal(Lowpass(0.2, 0.2001, 0.1, 80)));
        Assert.Contains(
            "gap between the bands at 0.3 Hz",
            Refusal(
                Bands(null) with
                {
                    Bands = [new(0, 0.3, 1, 1) { Tolerance = 0.1 }, new(0.3, 1, 0, 0) { Tolerance = 0.1 }],
                }
            )
        );
    }
}
