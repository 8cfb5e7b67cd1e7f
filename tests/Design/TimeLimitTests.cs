using NanoFilter.Design.Analysis;

namespace NanoFilter.Tests.Design;

public sealed class TimeLimitTests
{
    private const double RateHz = 600;

    private static readonly StageSpec Scale = new(FilterType.Lowpass)
    {
        PassHz = [5],
        StopHz = [60],
        RippleDb = 1,
        AttenuationDb = 40,
    };

    [Theory]
    [InlineData(null, 1.5, null, false)]
    [InlineData(null, 0.0, null, true)]
    [InlineData(null, 2.0, 0.05, false)]
    [InlineData(0.014, null, null, false)]
    [InlineData(0.025, 1.0, 0.06, true)]
    public void Limits_HoldOnTheIntegers(double? delayS, double? overshootPercent, double? settlingS, bool isFir)
    {
        StageSpec spec = Scale with
        {
            MaxDelaySeconds = delayS,
            MaxOvershootPercent = overshootPercent,
            MaxSettlingSeconds = settlingS,
            LinearPhase = isFir ? true : null,
        };
        Filter filter = Design(spec);

        (double overshoot, double settling) = TimeReference.Step(filter);
        Assert.True(DenseReference.Meets(filter.Stages[0], spec, RateHz));
        Assert.InRange(TimeReference.DelaySeconds(filter, 0, 5), 0, delayS * 1.0001 ?? 1);
        Assert.InRange(overshoot, 0, overshootPercent + 0.001 ?? 100);
        Assert.InRange(settling, 0, settlingS + 1e-9 ?? 5);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void SettlingWithin_NarrowsTheBand_OfAStageOrOfTheWholeFilter(bool isFir, bool isRequired)
    {
        const double Seconds = 0.09;
        StageSpec stage = Scale with { LinearPhase = isFir ? true : null };
        FilterSpec Spec(double? percent) =>
            isRequired
                ? new("scale", RateHz, [stage, new(FilterType.MovingAverage) { Taps = 2 }])
                {
                    Requirement = new() { MaxSettlingSeconds = Seconds, SettlingWithinPercent = percent },
                }
                : new("scale", RateHz, [stage with { MaxSettlingSeconds = Seconds, SettlingWithinPercent = percent }]);

        Filter filter = FilterFiles.Parse(FilterFiles.ToText(Designer.Design(Spec(0.01))));
        double settling = TimeReference.Step(filter, within: 1e-4).SettlingSeconds;
        Assert.InRange(settling, 0, Seconds + 1e-9);
        Assert.Equal(settling, FilterAnalysis.Of(filter).Chain!.Step!.SettlingSamples / RateHz, 1.01 / RateHz);
        Assert.True(isFir || TimeReference.Step(Designer.Design(Spec(null)), within: 1e-4).SettlingSeconds > Seconds);
        Assert.Equal(Spec(0.01), SpecFiles.Parse(SpecFiles.ToText(Spec(0.01))));
    }

    [Fact]
    public void SettlingWithin_WithNoLimitOnSettling_IsRefused() =>
        Assert.Equal(
            "settling_within",
            Assert.Throws<InputException>(() => Design(Scale with { SettlingWithinPercent = 0.1 })).Key
        );

    [Fact]
    public void Minimize_BuysSpeed_WithinTheSameMask()
    {
        Filter cheapest = Design(Scale),
            prompt = Design(Scale with { Minimize = TimeFigure.Delay }),
            steady = Design(Scale with { Minimize = TimeFigure.Settling });

        Assert.All([prompt, steady], filter => Assert.True(DenseReference.Meets(filter.Stages[0], Scale, RateHz)));
        Assert.InRange(TimeReference.DelaySeconds(prompt, 0, 5) / TimeReference.DelaySeconds(cheapest, 0, 5), 0, 0.6);
        Assert.InRange(
            TimeReference.Step(steady).SettlingSeconds / TimeReference.Step(cheapest).SettlingSeconds,
            0,
            0.5
        );
    }

    [Fact]
    public void ALimitOutOfReach_NamesOneThatCanBeMet()
    {
        string message = Assert
            .Throws<RequirementException>(() => Design(Scale with { MaxDelaySeconds = 0.0005 }))
            .Message;

        string offered = System
            .Text.RegularExpressions.Regex.Match(message, "max_delay = \"([0-9.]+) ms")
            .Groups[1]
            .Value;
        double limitS = double.Parse(offered, System.Globalization.CultureInfo.InvariantCulture) / 1000;
        Assert.InRange(
            TimeReference.DelaySeconds(Design(Scale with { MaxDelaySeconds = limitS }), 0, 5),
            0,
            limitS * 1.0001
        );
    }

    [Fact]
    public void ADecimatorsSettling_IncludesTheWait_WhereverTheStepFalls()
    {
        const int Factor = 8;
        StageSpec spec = new(FilterType.Decimate) { Factor = Factor, PassHz = [3.75], StopHz = [37.5] };
        Filter filter = Design(spec with { RippleDb = 0.5, AttenuationDb = 50, MaxSettlingSeconds = 38 / RateHz });

        int slowest = Enumerable
            .Range(0, Factor)
            .Max(start =>
            {
                int[] readings = ExactModel.Run(filter, Enumerable.Range(0, 200).Select(n => n < start ? 0 : 20000));
                int settled = Array.FindLastIndex(readings, reading => Math.Abs(reading - 20000) > 200) + 1;
                return settled * Factor + Factor - 1 - start;
            });
        Assert.InRange(slowest, 1, 38);
        Assert.Equal(slowest, FilterAnalysis.Of(filter).Chain!.Step!.SettlingSamples);

        // A file from before the wait counted keeps its verdict.
        StageSpec older = filter.Stages[0].Spec! with { MaxSettlingSeconds = (slowest - Factor + 1) / RateHz };
        Stage stored = filter.Stages[0] with { Spec = older };
        Assert.True(FilterAnalysis.Of(filter with { Stages = filter.Stages.SetItem(0, stored) }).Met);
    }

    [Fact]
    public void AHopelessSpec_IsRefusedWithinItsWork()
    {
        StageSpec spec = Scale with { StopHz = [15], MaxDelaySeconds = 1e-9, MaxOvershootPercent = 0 };
        using var search = new DesignOptions().OpenSearch();
        using var allowance = SearchScope.Work.Allow(0.2);

        Assert.Matches("(?s)delay.*work", Assert.Throws<RequirementException>(() => Design(spec)).Message);
        Assert.InRange(SearchScope.Work.Done, 0.2, 1);
    }

    private static Filter Design(StageSpec spec) => Designer.Design(new("test", RateHz, [spec]));
}
