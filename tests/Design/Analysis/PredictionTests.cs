using System.Numerics;
using NanoFilter.Design.Analysis;
using NanoFilter.Tests.Design.Iir;

namespace NanoFilter.Tests.Design.Analysis;

/// <summary>Holds each figure of an analysis against a run of the integer kernel.</summary>
public sealed class PredictionTests
{
    private const double RateHz = 1000;

    private static readonly StageSpec Edges = new(FilterType.Lowpass)
    {
        PassHz = [60],
        StopHz = [100],
        RippleDb = 0.5,
        AttenuationDb = 40,
    };

    private static readonly Dictionary<string, Lazy<FilterAnalysis>> Analyses = new()
    {
        ["fir"] = Analyze(Edges with { Method = DesignMethod.Equiripple }),
        ["iir"] = Analyze(Edges with { Method = DesignMethod.Elliptic }),
        ["chain"] = Analyze(
            new StageSpec(FilterType.Highpass) { Order = 2, CutoffHz = [5] },
            new StageSpec(FilterType.Notch) { AtHz = 50, WidthHz = 4 },
            Edges with
            {
                LinearPhase = true,
            }
        ),
    };

    public static TheoryData<string> Filters => ["fir", "iir", "chain"];

    [Theory]
    [MemberData(nameof(Filters))]
    public void RoundingNoise_IsWhatTheKernelAdds(string name)
    {
        FilterAnalysis analysis = Analyses[name].Value;
        double measured = MeasuredNoise(analysis);
        Assert.Equal(measured, analysis.Chain!.Noise!.RoundingLsb, measured * 0.02);
        Assert.All(analysis.Filter.Stages, stage => Assert.DoesNotContain("tone", string.Concat(stage.Warnings)));
    }

    [Fact]
    public void AToneOverTheStopband_IsRefused_ButAPoleNear0HzRingsOut()
    {
        StageSpec high = new(FilterType.Highpass) { PassHz = [499.8], StopHz = [499.5], RippleDb = 0.5 };
        high = high with { AttenuationDb = 60, Method = DesignMethod.Elliptic };
        Assert.Contains("lasting tone", Assert.Throws<RequirementException>(() => Analyze(high).Value).Message);

        // Other integers miss the ripple by a little, which is not the cause.
        StageSpec deep = high with { PassHz = [498], StopHz = [496], RippleDb = 0.1, AttenuationDb = 90 };
        Assert.Contains("lasting tone", Assert.Throws<RequirementException>(() => Analyze(deep).Value).Message);

        // The bound alone would refuse this one.
        StageSpec low = high with { Type = FilterType.Lowpass, PassHz = [0.2], StopHz = [0.5], AttenuationDb = 95 };
        Filter filter = Analyze(low).Value.Filter;
        Assert.InRange(NoiseFigures.LockedTone((IirStage)filter.Stages[0]).Value, 0.6, 100);
        Assert.All(ExactModel.Run(filter, [16384, .. new int[150_000]])[^5000..], sample => Assert.Equal(0, sample));
    }

    [Fact]
    public void PolesNearHalfTheRate_AreWarnedOf_AndTheirToneStaysUnderItsBound()
    {
        FilterAnalysis analysis = Analyze(new StageSpec(FilterType.Highpass) { Order = 4, CutoffHz = [499] }).Value;
        var stage = (IirStage)analysis.Filter.Stages[0];
        Assert.Contains("tone", Assert.Single(stage.Warnings));
        double steadyLsb = analysis.Chain!.Noise!.RoundingLsb;
        Assert.InRange(MeasuredNoise(analysis), steadyLsb, NoiseFigures.LockedTone(stage).Value);
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void ResponseAt_IsTheProductOfTheStages(string name)
    {
        Filter filter = Analyses[name].Value.Filter;
        Complex expected = filter.Stages.Aggregate(
            Complex.One,
            (product, stage) => product * DenseReference.Response(stage, 2 * Math.PI * 30 / RateHz)
        );
        Assert.Equal(0, (filter.ResponseAt(30) - expected).Magnitude, 1e-9);
    }

    [Fact]
    public void WholeNumberTaps_AddNoNoise()
    {
        var whole = new StageSpec(FilterType.Coefficients) { B = [1, -2, 1] };
        Assert.Equal(0, Analyze(whole).Value.Chain!.Noise!.RoundingLsb);
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void SafeLevel_SurvivesTheWorstInput_AndOnePercentMoreDoesNot(string name)
    {
        FilterAnalysis analysis = Analyses[name].Value;
        long Clipped(double level) =>
            Enumerable
                .Range(1, analysis.Filter.Stages.Length)
                .Sum(count =>
                {
                    Filter head = analysis.Filter with { Stages = analysis.Filter.Stages[..count] };
                    var processor = new FilterProcessor(head);
                    processor.Process(
                        (short[])
                            [
                                .. FloatingPoint(FilterAnalysis.Of(head), (double[])[1, .. new double[4000]])
                                    .Reverse()
                                    .Select(h => (short)(Math.Sign(h) * level * 32768)),
                            ]
                    );
                    return processor.ClippedSamples;
                });
        Assert.Equal(0, Clipped(analysis.Chain!.Headroom.AnySignal!.Value));
        Assert.NotEqual(0, Clipped(1.01 * analysis.Chain!.Headroom.AnySignal.Value));
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Step_OvershootsAndSettlesAsPredicted(string name)
    {
        const double Height = 20000;
        FilterAnalysis analysis = Analyses[name].Value;
        double[] step = [.. Run(analysis, Enumerable.Repeat((short)Height, 5000)).Select(y => y / Height)];
        double final = step[^1],
            way = final > 0.5 ? final : step.Max();
        Assert.Equal(final, analysis.Chain!.Step!.FinalValue, 1e-4);
        Assert.Equal(
            100 * (final > 0.5 ? step.Max() - final : -step.Min()) / way,
            analysis.Chain!.Step.OvershootPercent,
            0.02
        );
        Assert.Equal(
            Array.FindLastIndex(step, y => Math.Abs(y - final) > way / 100) + 1,
            analysis.Chain!.Step.SettlingSamples,
            1.0
        );
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Delays_AreThoseOfRealTones(string name)
    {
        const double Apart = 0.002;
        FilterAnalysis analysis = Analyses[name].Value;
        Complex Measured(double omega)
        {
            short[] output = Run(
                analysis,
                Enumerable.Range(0, 30000).Select(n => (short)Math.Round(15000 * Math.Cos(omega * n)))
            );
            return Enumerable
                .Range(5000, 25000)
                .Aggregate(Complex.Zero, (sum, n) =>
                    sum
                    + Complex.FromPolarCoordinates(
                        output[n] * (1 - Math.Cos(2 * Math.PI * (n - 5000) / 25000)),
                        -omega * n
                    )
                );
        }

        DelayFigures delay = analysis.Chain!.Delay;
        double at = Math.Tau * delay.AtHz / analysis.Filter.RateHz;
        Assert.Equal(
            -(Measured(at + Apart) / Measured(at - Apart)).Phase / (2 * Apart),
            delay.GroupSamples,
            0.02
        );
        Assert.Equal(
            0,
            (Measured(at) * Complex.FromPolarCoordinates(1, at * delay.PhaseSamples)).Phase,
            1e-3
        );
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void SnrAtThePin_IsWhatTheConvertersLeave(string name)
    {
        FilterAnalysis analysis = Analyses[name].Value;
        double omega = Math.Max(analysis.Chain!.Response.Peak().Omega, 0.0123),
            amplitude = 0.98 * 32768 * analysis.Chain!.Headroom.SteadySine;
        double[] volts = [.. Enumerable.Range(0, 60000).Select(n => amplitude * Math.Sin(omega * n + 1e-9 * n * n))];
        short[] output = Run(analysis, volts.Select(v => ExactModel.FromAdc(2048 + (int)Math.Round(v / 16))));
        double[] exact = FloatingPoint(analysis, volts)[5000..];
        double noise = Rms(output[5000..].Zip(exact, (y, wanted) => (ExactModel.ToDac(y) - 128) * 256 - wanted));
        Assert.Equal(20 * Math.Log10(Rms(exact) / noise), analysis.Chain!.Noise!.PinSnrDb, 0.5);
    }

    [Fact]
    public void PolesAndZeros_RebuildTheResponse_AndSetTheDecay()
    {
        foreach (
            StageAnalysis stage in (StageAnalysis[])[Analyses["fir"].Value.Stages[0], Analyses["iir"].Value.Stages[0]]
        )
        {
            double Shape(double omega) =>
                Complex.FromPolarCoordinates(1, omega) is var z
                    ? stage.Zeros!.Value.Aggregate(1.0, (g, zero) => g * (z - zero).Magnitude)
                        / stage.Poles.Aggregate(1.0, (g, pole) => g * (z - pole).Magnitude)
                    : 0;
            Assert.Equal(
                1,
                DenseReference.Response(stage.Stage, 0.5).Magnitude
                    / DenseReference.Response(stage.Stage, 0).Magnitude
                    * Shape(0)
                    / Shape(0.5),
                1e-6
            );
        }

        FilterAnalysis iir = Analyses["iir"].Value;
        double[] ring = [.. Run(iir, [32767, .. new short[400]]).Select(y => (double)y)];
        Assert.Equal(
            1 - Math.Pow(Rms(ring[130..180]) / Rms(ring[80..130]), 1 / 50.0),
            iir.Stages[0].StabilityMargin,
            0.003
        );
    }

    [Theory]
    [InlineData(new[] { 1, 2, 1.0 }, "I")]
    [InlineData(new[] { 1, 1.0 }, "II")]
    [InlineData(new[] { 1, 0, -1.0 }, "III")]
    [InlineData(new[] { 1, -1.0 }, "IV")]
    [InlineData(new[] { 1, 0.5 }, null)]
    public void LinearPhaseType_FollowsTheSymmetry(double[] taps, string? type) =>
        Assert.Equal(type, new StageAnalysis(new FirStage { Ideal = [.. taps] }, RateHz).LinearPhaseType);

    [Fact]
    public void SpecFinerThanTheConverters_IsPointedOut()
    {
        Assert.Empty(Analyses["iir"].Value.ConverterLimits);
        Assert.Collection(
            Analyze(Edges with { AttenuationDb = 80, RippleDb = 0.01 }).Value.ConverterLimits,
            limit => Assert.Matches("80 dB.*DAC.*ADC", limit),
            limit => Assert.Contains("passband", limit)
        );
    }

    private static Lazy<FilterAnalysis> Analyze(params StageSpec[] stages) =>
        new(() => FilterAnalysis.Of(Designer.Design(new FilterSpec("probe", RateHz, [.. stages]))));

    private static double MeasuredNoise(FilterAnalysis analysis)
    {
        var random = new Random(1);
        short[] input = [.. Enumerable.Range(0, 50_000).Select(_ => (short)random.Next(-6000, 6000))];
        return Rms(Run(analysis, input).Zip(FloatingPoint(analysis, input), (y, exact) => y - exact));
    }

    private static short[] Run(FilterAnalysis analysis, IEnumerable<short> input)
    {
        short[] samples = [.. input];
        new FilterProcessor(analysis.Filter).Process(samples);
        return samples;
    }

    private static double[] FloatingPoint(FilterAnalysis analysis, short[] input) =>
        FloatingPoint(analysis, Array.ConvertAll(input, x => (double)x));

    private static double[] FloatingPoint(FilterAnalysis analysis, double[] input) =>
        analysis.Filter.Stages.Aggregate(input, (x, stage) =>
            stage is FirStage fir && fir.Values() is { } taps
                ? [.. x.Select((_, n) => taps.Take(n + 1).Select((tap, k) => tap * x[n - k]).Sum())]
                : IirSpecs.FloatingPoint(((IirStage)stage).Values(), x)
        );

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
