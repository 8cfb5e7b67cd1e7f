using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using static NanoFilter.Tests.Design.Fir.FirCases;

namespace NanoFilter.Tests.Design.Fir;

public class EquirippleTests
{
    // From the bug reports and test suites of SciPy and firpm; the limits are 1% over the known optima.
    [Theory]
    [InlineData(200, 0.0056416, new[] { 0, 0.58, 0, 1, 0.602, 0.72, 1, 1, 0.804, 1, 0, 1 })]
    [InlineData(13, 7.5064e-9, new[] { 0, 0.03257328990228013, 1, 1, 0.964169381107492, 1, 0, 1 })]
    [InlineData(1025, 3.437e-7, new[] { 0, 0.015625, 1, 1, 0.03125, 1, 0, 1 })]
    [InlineData(161, 3.5075e-7, new[] { 0, 0.2, 1, 1, 0.3, 0.5, 0, 1, 0.6, 1, 1, 1 })]
    [InlineData(1041, 1.6229e-7, new[] { 0, 0.99, 1, 1, 1, 1, 0, 1 })]
    [InlineData(201, 4.3887e-8, new[] { 0, 0.15, 0, 10, 0.25, 0.6, 1, 1, 0.7, 1, 0, 5 })]
    [InlineData(101, 0.001065, new[] { 0, 0.00833333, 1, 1, 0.112333, 1, 0, 750 })]
    public void HardCases_ReachTheOptimum_AndAreCertified(int taps, double limit, double[] bands)
    {
        StageSpec spec = Bands(taps, bands);
        FirStage stage = Make(spec, ideal: true);
        double error = Error(stage, spec);

        Assert.InRange(error, 0, limit);
        Assert.True(stage.Certificate!.IsCertified);
        Assert.InRange(stage.Certificate.Error / error, 0.9999, 1.002);
    }

    [Fact]
    public void RandomProblems_OfAllFourTypes_AlternateAsOnlyTheOptimumDoes()
    {
        var random = new Random(3);
        for (int i = 0; i < 120; i++)
        {
            int taps = random.Next(4, 90);
            double gap = Math.Min(0.15, (2 + 8 * random.NextDouble()) / taps),
                at = 0.1 + 0.3 * random.NextDouble();
            StageSpec spec = (i % 4) switch
            {
                0 => new(FilterType.Hilbert) { PassHz = [gap / 2, 1 - gap / 2] },
                1 => new(FilterType.Differentiator) { PassHz = [0, 1 - gap / 2] },
                2 => Bands(taps, 0, at, 1, 1, at + gap, 1, 0, Math.Pow(10, 3 * random.NextDouble())),
                _ => Bands(taps, 0, at, 0, 5, at + gap, at + 2 * gap, 1, 1, at + 3.2 * gap, 1, 0, 0.3),
            };
            spec = spec with { Method = DesignMethod.Equiripple, Taps = taps };
            double[] errors = Errors(Make(spec, ideal: true), spec);
            double largest = errors.Max(Math.Abs);
            int[] signs = [.. errors.Where(error => Math.Abs(error) > 0.998 * largest).Select(Math.Sign)];

            int freeTaps = i % 4 < 2 ? taps / 2 : (taps + 1) / 2;
            Assert.True(signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second) >= freeTaps, $"case {i}");
        }
    }

    [Fact]
    public void SlopedBands_ReachTheKnownOptimum()
    {
        StageSpec spec = Bands(41) with
        {
            Bands = [new(0, 0.3, 1, 0.5), new(0.4, 0.6, 0, 0) { Weight = 3 }, new(0.7, 1, 0.2, 0.8)],
        };
        Assert.InRange(Error(Make(spec, ideal: true), spec), 0.0088, 0.00885);
    }

    [Fact]
    public void AFilterLongerThanDoublesCanUse_IsAShorterOnePadded_AndSaysSo()
    {
        StageSpec spec = Bands(542, 0, 0.31, 1, 1, 0.4, 1, 0, 1);
        FirStage stage = Make(spec, ideal: true);

        Assert.Equal((542, 0), (stage.Length, stage.Ideal[0]));
        Assert.InRange(Error(stage, spec), 0, 1e-11);
        Assert.Contains("not certified", Assert.Single(stage.Warnings));
    }

    [Fact]
    public void AnOptimumTooWildForDoubles_GivesAGoodFilter_AndIsNotPassedOffAsTheBest()
    {
        StageSpec spec = Bands(401, 0, 0.2, 0, 1, 0.22, 0.4, 1, 1, 0.7, 1, 0, 1);
        StageSpec narrowed = Bands(401, 0, 0.2, 0, 1, 0.22, 0.4, 1, 1, 0.42, 1, 0, 1);
        FirStage stage = Make(spec, ideal: true);

        Assert.InRange(Error(stage, spec), 0, Error(Make(narrowed, ideal: true), narrowed));
        Assert.False(stage.Certificate!.IsCertified);
        Assert.Contains(stage.Warnings, warning => warning.Contains("not certified"));
    }

    [Fact]
    public void SingleFrequencies_AreMetExactly()
    {
        StageSpec spec = Bands(21, 0, 0, 1, 1, 0.5, 0.5, 0, 1, 1, 1, 0.3, 1);
        Assert.InRange(Error(Make(spec, ideal: true), spec), 0, 1e-12);
    }

    [Fact]
    public void APeakBetweenBands_IsWarnedOfInTheIdeal_AndRemovedUnderASpec()
    {
        StageSpec spec = new(FilterType.Bandpass)
        {
            Method = DesignMethod.Equiripple,
            PassHz = [0.075, 0.85],
            StopHz = [0.0375, 0.95],
        };
        Assert.Contains(Make(spec with { Taps = 95 }, ideal: true).Warnings, warning => warning.Contains("peak"));

        spec = spec with { RippleDb = 1, AttenuationDb = 50 };
        FirStage stage = Make(spec);
        Assert.True(DenseReference.Meets(stage, spec, RateHz));
        Assert.InRange(stage.Length, 1, 94);
    }

    [Theory]
    [InlineData(DesignMethod.Equiripple, 0.01)]
    [InlineData(DesignMethod.LeastSquares, 0.05)]
    public void IntegersOfAFixedSize_HaveNoPeak_AndKeepTheirBands(DesignMethod method, double mostError)
    {
        StageSpec spec = new(FilterType.Bandpass) { PassHz = [0.58, 0.72], StopHz = [0.52, 0.9], Taps = 81 };
        spec = spec with { Method = method };
        Assert.InRange(DenseReference.Figures(Make(spec, ideal: true), spec, RateHz).PeakDb, 3, 200);

        (double rippleDb, double attenuationDb, double peakDb) = DenseReference.Figures(Make(spec), spec, RateHz);
        Assert.InRange(peakDb, -1, 0.5);
        Assert.InRange(rippleDb, 0, 20 * Math.Log10((1 + mostError) / (1 - mostError)));
        Assert.InRange(attenuationDb, -20 * Math.Log10(mostError), 200);
    }

    [Fact]
    public void AWideTransition_IsNarrowed_WhereTheLengthAllows()
    {
        StageSpec spec = new(FilterType.Bandpass) { PassHz = [0.3, 0.4], StopHz = [0.2, 0.9] };
        spec = spec with { RippleDb = 0.5, AttenuationDb = 60 };
        FirStage stage = Make(spec with { Taps = 61 });

        Assert.True(DenseReference.Meets(stage, spec, RateHz));
        Assert.InRange(DenseReference.Gains(stage with { Taps = [] }, 0.5, 1, RateHz).Max(), 0, 0.001);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(301)]
    public void APeakFarFromNarrowBands_IsRemoved(int? taps)
    {
        StageSpec spec = Bands(taps) with
        {
            Bands = [new(0.05, 0.25, 0, 0) { Tolerance = 0.01 }, new(0.55, 0.55, 1, 1) { Tolerance = 0.004 }],
        };
        FirStage stage = Make(spec);

        Assert.InRange(DenseReference.Gains(stage, 0, 1, RateHz).Max(), 0.996, 1.064);
        Assert.InRange(DenseReference.Gains(stage, 0.05, 0.25, RateHz).Max(), 0, 0.01);
    }

    [Fact]
    public void TheTrace_ShowsTheLevelRisingToTheError()
    {
        StageSpec spec = Lowpass(0.2, 0.3, 0.25, 50);
        FirStage stage = Make(spec);
        ExchangeTrace trace = ExchangeTrace.Of(spec.TargetAt(RateHz), stage)!;

        double[] levels = [.. trace.Steps.Select(step => step.Level)];
        Assert.Equal(levels.Order(), levels);
        Assert.Equal(1, levels[^1] / trace.Final.Curve.Max(point => Math.Abs(point.Error)), 1e-3);
        Assert.Equal((stage.Length + 1) / 2 + 1, trace.Final.Reference.Length);
        Assert.Null(ExchangeTrace.Of((spec with { AttenuationDb = 30 }).TargetAt(RateHz), stage));
    }
}
