using System.Numerics;
using MathNet.Numerics;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Tests.Design.Iir;

public sealed class ClassicalDesignTests
{
    private static readonly double[] Frequencies = [0.03, 0.2, 0.27, 0.43, 0.7];

    private static readonly StageSpec Sixth = new(FilterType.Lowpass) { Method = DesignMethod.Butterworth, Order = 6 };

    // The gains are SciPy's (cheby1, cheby2, ellip, butter and cont2discrete), at a rate of 2.
    private static readonly Dictionary<string, (StageSpec Spec, double[] Gains)> SciPy = new()
    {
        ["chebyshev1"] = (
            new(FilterType.Lowpass)
            {
                Method = DesignMethod.Chebyshev1,
                Order = 4,
                CutoffHz = [0.25],
                RippleDb = 0.12,
            },
            [0.988900233, 0.988998352, 0.906112281, 0.0717698221, 0.00155039043]
        ),
        ["chebyshev2"] = (
            new(FilterType.Highpass)
            {
                Method = DesignMethod.Chebyshev2,
                Order = 5,
                CutoffHz = [0.3],
                AttenuationDb = 45,
            },
            [0.00251382963, 0.001747014, 0.00418110849, 0.426632111, 0.99989789]
        ),
        ["elliptic"] = (
            new(FilterType.Bandstop)
            {
                Method = DesignMethod.Elliptic,
                Order = 8,
                CutoffHz = [0.22, 0.5],
                RippleDb = 0.5,
                AttenuationDb = 60,
            },
            [0.949356845, 0.96155748, 0.0251124468, 0.0279459338, 0.99867362]
        ),
        ["bilinear"] = (
            Sixth with
            {
                CutoffHz = [0.232915],
            },
            [1, 0.937205614, 0.349612559, 0.0119570843, 5.5327128e-05]
        ),
        ["impulse"] = (
            Sixth with
            {
                CutoffHz = [0.223836],
                Transform = Transform.ImpulseInvariance,
            },
            [0.999996745, 0.891249211, 0.30876959, 0.0198846935, 0.00106063233]
        ),
        ["step"] = (
            Sixth with
            {
                CutoffHz = [0.223836],
                Transform = Transform.StepInvariance,
            },
            [0.999629948, 0.876656875, 0.299599641, 0.0184156463, 0.000870260135]
        ),
    };

    public static TheoryData<string> SciPyCases => [.. SciPy.Keys];

    [Theory]
    [MemberData(nameof(SciPyCases))]
    public void ByOrder_HasSciPysResponse(string name)
    {
        IirStage stage = IirSpecs.Design(SciPy[name].Spec, ideal: true, rateHz: 2);
        Assert.All(Frequencies.Zip(SciPy[name].Gains), point =>
            Assert.Equal(point.Second, DenseReference.Gain(stage, point.First, 2), tolerance: 1e-6)
        );
    }

    [Theory]
    [InlineData(DesignMethod.Butterworth, 15)]
    [InlineData(DesignMethod.Chebyshev1, 7)]
    [InlineData(DesignMethod.Chebyshev2, 7)]
    [InlineData(DesignMethod.Elliptic, 5)]
    public void TextbookSpec_GetsTheTextbookOrder(DesignMethod method, int order) =>
        Assert.Equal(
            order,
            IirSpecs
                .Design(
                    new StageSpec(FilterType.Lowpass)
                    {
                        Method = method,
                        PassHz = [250],
                        StopHz = [300],
                        RippleDb = 0.3,
                        AttenuationDb = 30,
                    }
                )
                .Order
        );

    [Fact]
    public void RandomSpecs_AreMetOnTheIntegers_AtTheLowestOrderThatFloatingPointAllows()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 40; trial++)
        {
            StageSpec spec = IirSpecs.Random(random);
            IirStage stage = IirSpecs.Design(spec);
            Assert.True(DenseReference.Meets(stage, spec, IirSpecs.RateHz), $"Trial {trial} misses its spec.");
            Assert.Equal((stage.Order + 1) / 2, stage.Sections.Length);
            int smaller = stage.Order - spec.PassHz.Length;
            if (smaller > 0)
            {
                Assert.Throws<RequirementException>(() => IirSpecs.Design(spec with { Order = smaller }, ideal: true));
            }

            if (spec.PassHz.Length == 1)
            {
                Assert.Equal(FormulaOrder(spec), stage.Order);
            }
        }
    }

    [Theory]
    [InlineData(Transform.ImpulseInvariance)]
    [InlineData(Transform.StepInvariance)]
    [InlineData(Transform.MatchedZ)]
    public void SampledTransforms_ReachEveryBandTypeByTheAllPassMapping(Transform transform)
    {
        var spec = new StageSpec(FilterType.Highpass)
        {
            Method = DesignMethod.Chebyshev1,
            Transform = transform,
            RippleDb = 1,
            AttenuationDb = 30,
        };
        StageSpec[] specs =
        [
            spec with
            {
                PassHz = [60],
                StopHz = [30],
            },
            spec with
            {
                Type = FilterType.Bandpass,
                PassHz = [100, 150],
                StopHz = [70, 200],
            },
            spec with
            {
                Type = FilterType.Bandstop,
                PassHz = [70, 200],
                StopHz = [100, 150],
            },
        ];
        Assert.All(specs, one => Assert.True(DenseReference.Meets(IirSpecs.Design(one), one, IirSpecs.RateHz)));
    }

    [Fact]
    public void ImpulseInvariance_SamplesTheAnalogImpulseResponse()
    {
        double corner = 2 * Math.PI * 20 / IirSpecs.RateHz,
            decay = corner / Math.Sqrt(2);
        IirStage stage = IirSpecs.Design(
            Sixth with
            {
                Order = 2,
                CutoffHz = [20],
                Transform = Transform.ImpulseInvariance,
            },
            ideal: true
        );
        Assert.All(IirSpecs.FloatingPoint(stage.Ideal, [1, .. new double[60]]).Index(), sample =>
            Assert.Equal(
                2 * decay * Math.Exp(-decay * sample.Index) * Math.Sin(decay * sample.Index),
                sample.Item,
                tolerance: 1e-12
            )
        );
    }

    [Fact]
    public void ImpulseInvariance_KeepsItsDigits_WhereThePartialFractionsCancelBy40Decades()
    {
        IirStage stage = IirSpecs.Design(
            Sixth with
            {
                Order = 16,
                CutoffHz = [0.5],
                Transform = Transform.ImpulseInvariance,
            },
            ideal: true
        );
        Assert.All([0.1, 0.5, 1], hz =>
            Assert.Equal(
                1,
                DenseReference.Gain(stage, hz, IirSpecs.RateHz) * Math.Sqrt(1 + Math.Pow(hz / 0.5, 32)),
                1e-6
            )
        );
    }

    [Fact]
    public void MatchedZ_MapsEachPoleByTheExponential_AndKeepsTheDcGain()
    {
        IirStage stage = IirSpecs.Design(
            Sixth with
            {
                Order = 1,
                CutoffHz = [50],
                Transform = Transform.MatchedZ,
            },
            ideal: true
        );
        Assert.Equal(-Math.Exp(-0.1 * Math.PI), Assert.Single(stage.Ideal).A1, 1e-14);
        Assert.Equal(1, DenseReference.Gain(stage, 0, IirSpecs.RateHz), 1e-12);
    }

    [Fact]
    public void PoleOnTheOrigin_StillCountsInTheOrder() =>
        Assert.Equal(3, IirSpecs.Design(Sixth with { Order = 3, CutoffHz = [250] }).Order);

    [Fact]
    public void LinearTolerance_IsUsedOnBothSidesOfOne_WhereThatSavesAnOrder()
    {
        var spec = new StageSpec(FilterType.Lowpass)
        {
            Method = DesignMethod.Butterworth,
            PassHz = [200],
            StopHz = [300],
            PassTolerance = 0.01,
            StopTolerance = 0.001,
            IsDcGainFree = true,
        };
        double[] passed = DenseReference.Gains(
            IirSpecs.Design(spec with { StopTolerance = 0.0013 }),
            0,
            200,
            IirSpecs.RateHz
        );
        Assert.Equal(13, IirSpecs.Design(spec with { StopTolerance = 0.0013 }).Order);
        Assert.InRange(passed.Max(), 1.001, 1.01);
        Assert.InRange(passed.Min(), 0.99, 1);
        Assert.Equal(1, DenseReference.Gain(IirSpecs.Design(spec, ideal: true), 0, IirSpecs.RateHz), 1e-12);
    }

    [Fact]
    public void EllipticModulus_HasTheTabulatedPeriods()
    {
        // K′/K is 1 at k² = 1/2 and √2 at k = √2 − 1; sn(K/2) is 1 / √(1 + k′).
        Assert.Equal(1, EllipticModulus.Of(Math.Sqrt(0.5)).PeriodRatio, 1e-14);
        Assert.Equal(Math.Sqrt(2) - 1, EllipticModulus.WithPeriodRatio(Math.Sqrt(2)).Value, 1e-14);
        Assert.Equal(0, (EllipticModulus.Of(0.8).Sn(0.5) - new Complex(1 / Math.Sqrt(1.6), 0)).Magnitude, 1e-14);
    }

    private static int FormulaOrder(StageSpec spec)
    {
        static double K(double k) =>
            Integrate.GaussLegendre(t => 1 / Math.Sqrt(1 - Math.Pow(k * Math.Sin(t), 2)), 0, Math.PI / 2, 256);
        double[] warped = [.. spec.PassHz.Concat(spec.StopHz).Select(hz => Math.Tan(Math.PI * hz / IirSpecs.RateHz))];
        double edges = warped.Max() / warped.Min();
        double losses = Math.Sqrt(
            (Math.Pow(10, spec.AttenuationDb!.Value / 10) - 1) / (Math.Pow(10, spec.RippleDb!.Value / 10) - 1)
        );
        return (int)
            Math.Ceiling(
                spec.Method switch
                {
                    DesignMethod.Butterworth => Math.Log(losses) / Math.Log(edges),
                    DesignMethod.Elliptic => K(1 / edges)
                        / K(Math.Sqrt(1 - 1 / (edges * edges)))
                        * Math.Log(4 * losses)
                        / (Math.PI / 2),
                    _ => Math.Acosh(losses) / Math.Acosh(edges),
                }
            );
    }
}
