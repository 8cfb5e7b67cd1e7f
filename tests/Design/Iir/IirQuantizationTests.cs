using NanoFilter.Design.Analysis;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Tests.Design.Iir;

public sealed class IirQuantizationTests
{
    private static readonly StageSpec LowCorner = new(FilterType.Highpass) { Order = 2, CutoffHz = [0.1] };

    [Fact]
    public void RandomSpecs_AddAlmostNoNoise_AndReturnToExactlyZero()
    {
        var random = new Random(11);
        for (int trial = 0; trial < 25; trial++)
        {
            (double noiseLsb, bool goesQuiet) = IirSpecs.Exercise(IirSpecs.Design(IirSpecs.Random(random)));
            Assert.InRange(noiseLsb, 0.27, 0.35);
            Assert.True(goesQuiet, $"Trial {trial} never goes quiet.");
        }
    }

    [Fact]
    public void ALongBandstop_WhoseGainAt0HzIsHeld_IsAsQuiet()
    {
        var spec = new StageSpec(FilterType.Bandstop)
        {
            Method = DesignMethod.Chebyshev1,
            PassHz = [2.69368, 15.28123],
            StopHz = [3.02965, 8.59107],
            RippleDb = 0.36281,
            AttenuationDb = 54.857,
        };

        IirStage stage = IirSpecs.Design(spec);

        Assert.Equal(24, stage.Order);
        Assert.InRange(IirSpecs.Exercise(stage).NoiseLsb, 0.27, 0.35);
    }

    [Fact]
    public void Zeros_StayExactlyOnTheUnitCircle()
    {
        var random = new Random(12);
        for (int trial = 0; trial < 25; trial++)
        {
            StageSpec spec = IirSpecs.Random(random);
            bool atEndsOnly =
                spec.Method is DesignMethod.Butterworth or DesignMethod.Chebyshev1 && spec.Type != FilterType.Bandstop;
            Assert.All(IirSpecs.Design(spec).Sections, s => Assert.True(
                    s.B2 == 0 ? Math.Abs(s.B1) == Math.Abs(s.B0)
                        : s.B2 == -s.B0 ? s.B1 == 0
                        : s.B2 == s.B0
                            && (
                                atEndsOnly
                                    ? Math.Abs(s.B1) == 2L * Math.Abs(s.B0)
                                    : Math.Abs(s.B1) <= 2L * Math.Abs(s.B0)
                            ),
                    $"Trial {trial}: {s}"
                ));
        }
    }

    [Fact]
    public void Search_MeetsSpecsThatRoundingMisses()
    {
        var random = new Random(13);
        int rescued = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            StageSpec spec = IirSpecs.Random(random);
            IirStage ideal = IirSpecs.Design(spec, ideal: true);
            IEnumerable<bool> met = IirQuantizer
                .Candidates(spec.TargetAt(IirSpecs.RateHz), [.. ideal.Ideal], bits: 16)
                .Select(sections =>
                    DenseReference.Meets(ideal with { Sections = [.. sections] }, spec, IirSpecs.RateHz)
                );
            rescued += !met.First() && met.Last() ? 1 : 0;
        }

        Assert.InRange(rescued, 4, 60);
    }

    [Fact]
    public void WhereSixteenBitsCannot_ThirtyTwoAreUsed_AndTheReasonIsGiven()
    {
        IirStage stage = IirSpecs.Design(LowCorner);
        Assert.Equal(32, stage.Bits);
        Assert.Contains("16-bit", Assert.Single(stage.Notes));
        Assert.Equal(Math.Sqrt(0.5), DenseReference.Gain(stage, 0.1, IirSpecs.RateHz), 0.008);
        Assert.Contains(
            "bits = 32",
            Assert.Throws<RequirementException>(() => IirSpecs.Design(LowCorner with { Bits = 16 })).Fix
        );
    }

    [Fact]
    public void Sections_AreScaledSoThatNoInnerGainIsFarFromOne()
    {
        IirStage stage = IirSpecs.Design(new StageSpec(FilterType.Lowpass) { Order = 24, CutoffHz = [5] });
        for (int count = 1; count <= stage.Sections.Length; count++)
        {
            Assert.InRange(new IirResponse(stage.Values()[..count]).Peak().Value, 0.9, 1.1);
            Assert.InRange(
                DenseReference.Gain(stage with { Sections = stage.Sections[..count] }, 0, IirSpecs.RateHz),
                0.1,
                1.1
            );
        }
    }

    [Fact]
    public void OrderPastTheLimit_StatesWhatWasReached()
    {
        RequirementException error = Assert.Throws<RequirementException>(() =>
            IirSpecs.Design(
                new StageSpec(FilterType.Lowpass)
                {
                    Method = DesignMethod.Butterworth,
                    PassHz = [100],
                    StopHz = [101],
                    RippleDb = 0.1,
                    AttenuationDb = 80,
                }
            )
        );
        Assert.Matches(@"order 64[\s\S]*asked at least 80 dB, reached \d+[\s\S]*elliptic", error.Message);
    }
}
