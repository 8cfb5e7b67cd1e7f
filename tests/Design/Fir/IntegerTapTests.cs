using NanoFilter.Design.Specs;
using static NanoFilter.Tests.Design.Fir.FirCases;

namespace NanoFilter.Tests.Design.Fir;

public class IntegerTapTests
{
    // Kodek's filters A45/8, B35/9, C45/8, D35/9 and E35/8; the limits are 0.1% over the best known errors.
    [Theory]
    [InlineData(45, 8, 0.029657, new[] { 0, 0.4, 1, 1, 0.5, 1, 0, 1 })]
    [InlineData(35, 9, 0.07725, new[] { 0, 0.4, 1, 1, 0.5, 1, 0, 10 })]
    [InlineData(45, 8, 0.016112, new[] { 0, 0.24, 1, 1, 0.4, 0.68, 0, 1, 0.84, 1, 1, 1 })]
    [InlineData(35, 9, 0.032576, new[] { 0, 0.24, 1, 1, 0.4, 0.68, 0, 10, 0.84, 1, 1, 1 })]
    [InlineData(35, 8, 0.033031, new[] { 0.02, 0.42, 1, 1, 0.52, 0.98, 0, 1 })]
    public void TheWordlengthBenchmark_IsMatched(int taps, int bits, double limit, double[] bands)
    {
        StageSpec spec = Bands(taps, bands) with { Bits = bits, Shift = bits - 1 };
        FirStage stage = Make(spec);

        Assert.Equal(bits - 1, stage.Shift);
        Assert.InRange(Error(stage, spec), 0, limit);
    }

    [Theory]
    [InlineData(2, 7)]
    [InlineData(3, 7)]
    [InlineData(3, 8)]
    [InlineData(4, 6)]
    public void TinyProblems_MatchTryingEveryFilter(int bits, int taps)
    {
        StageSpec spec = Bands(taps, 0, 0.25, 1, 1, 0.55, 1, 0, 2) with { Bits = bits, Shift = bits };
        int largest = (1 << (bits - 1)) - 1;
        IEnumerable<short[]> halves =
        [
            [],
        ];
        for (int k = 0; k < (taps + 1) / 2; k++)
        {
            halves = halves.SelectMany(
                _ => Enumerable.Range(-largest, 2 * largest + 1),
                (half, tap) => (short[])[.. half, (short)tap]
            );
        }

        double best = halves.Min(half =>
            Error(new FirStage { Taps = [.. half, .. half.Reverse().Skip(taps % 2)], Shift = bits }, spec)
        );
        Assert.Equal(best, Error(Make(spec), spec), 1e-5);
    }

    [Fact]
    public void EveryWidth_StaysInRange_AndBeatsOrEqualsRounding()
    {
        for (int bits = 2; bits <= 16; bits += 2)
        {
            StageSpec spec = Bands(24, 0, 0.2, 1, 1, 0.45, 1, 0, 20) with { Bits = bits };
            FirStage stage = Make(spec);
            int shift = (int)Math.Floor(Math.Log2(((1 << (bits - 1)) - 0.5) / stage.Ideal.Max()));

            Assert.InRange(stage.Taps.Max(tap => Math.Abs(tap)), 1, (1 << (bits - 1)) - 1);
            Assert.InRange(Error(stage, spec), 0, Error(Rounded(stage, shift), spec) * 1.0001);
        }
    }

    [Fact]
    public void OneHundredDb_TakesAtMostATenthMoreTaps_AndTheSameEveryTime()
    {
        StageSpec spec = Lowpass(0.2, 0.3, 0.1, 100) with { IsDcGainFree = true };
        FirStage stage = Make(spec);

        Assert.True(DenseReference.Meets(stage, spec, RateHz));
        Assert.InRange(stage.Length, 1, 1.1 * Make(spec, ideal: true).Length);
        Assert.Equal<short>(stage.Taps, Make(spec).Taps);
    }

    [Fact]
    public void OneHundredDb_IsReached_WithTheGainAt0HzHeld()
    {
        // Taps that sum to exactly 2^17 get no further than 98 dB.
        StageSpec spec = Lowpass(0.2, 0.3, 0.1, 100) with { Taps = 101 };
        FirStage stage = Make(spec);

        Assert.True(DenseReference.Meets(stage, spec, RateHz));
        Assert.Equal(1, DenseReference.Gain(stage, 0, RateHz), 1e-4);
    }

    [Fact]
    public void ALongFilter_HasItsNoiseShaped()
    {
        StageSpec spec = Lowpass(0.2, 0.21, 0.1, 78) with { Taps = 801, IsDcGainFree = true };
        FirStage stage = Make(spec);
        FirStage rounded = Rounded(stage, stage.Shift);

        Assert.True(DenseReference.Meets(stage, spec, RateHz));
        Assert.InRange(DenseReference.Figures(rounded, spec, RateHz).AttenuationDb, 0, 74);
    }

    [Fact]
    public void AnEasySpec_SkipsTheSearch()
    {
        List<SearchProgress> steps = [];
        StageSpec spec = new(FilterType.Hilbert) { PassHz = [0.1, 0.9], PassTolerance = 0.02 };
        Designer.Design(new FilterSpec("easy", RateHz, [spec]), new DesignOptions { OnSearch = steps.Add });

        Assert.NotEmpty(steps);
        Assert.DoesNotContain(steps, step => step.Phase == SearchPhase.Integers);
    }

    [Fact]
    public void TheDcGain_IsExact_WhereItCostsNothing()
    {
        StageSpec lowpass = Lowpass(0.2, 0.3, 0.25, 50);
        StageSpec highpass = lowpass with { Type = FilterType.Highpass, PassHz = [0.3], StopHz = [0.2], Taps = 51 };
        StageSpec windowed = new(FilterType.Lowpass)
        {
            CutoffHz = [0.2],
            Taps = 40,
            Normalize = true,
        };

        Assert.Equal((47, 1), (Make(lowpass).Length, Make(lowpass).Values().Sum()));
        Assert.Equal(1, Make(lowpass with { Method = DesignMethod.Window, Taps = 65 }).Values().Sum());
        Assert.Equal(0, Make(highpass).Values().Sum());
        Assert.Equal(1, Make(windowed).Values().Sum());
    }

    [Fact]
    public void AMovingAverage_IsSymmetric_AndHasAGainOfExactly1() => Assert.All([1, 2, 3, 5, 6, 7, 100, 1001], taps =>
        {
            FirStage stage = Make(new(FilterType.MovingAverage) { Taps = taps });

            Assert.Equal(1, stage.Values().Sum());
            Assert.Equal(stage.Taps, stage.Taps.Reverse());
            AssertNear(Enumerable.Repeat(1.0 / taps, taps), stage.Values(), 1e-4 / taps);
        });

    [Fact]
    public void GivenTaps_KeepTheirGain_OrAreRefused()
    {
        StageSpec spec = new(FilterType.Coefficients) { B = [-8, 2, 12, 1], A = [2] };

        Assert.Equal([-4, 1, 6, 0.5], Make(spec).Values());
        Assert.Contains("shift = 12", Assert.Throws<RequirementException>(() => Make(spec with { Shift = 15 })).Fix);
        Assert.Contains(
            "rounding to 4 bits",
            Assert.Single(Make(spec with { B = [0.7, 0.1, 0.03], Bits = 4 }).Warnings)
        );
    }

    [Fact]
    public void APeakTooHighForIntegers_IsLowered()
    {
        StageSpec spec = Bands(101, 0, 0.2, 0, 1, 0.26, 0.4, 1, 1, 0.8, 1, 0, 1);
        FirStage stage = Make(spec);

        Assert.InRange(Make(spec, ideal: true).Ideal.Max(Math.Abs), 1e5, double.MaxValue);
        Assert.InRange(Error(stage, spec), 0, 0.003);
        Assert.Contains(stage.Notes, note => note.Contains("held down"));
    }

    [Fact]
    public void Requantizing_KeepsTheLength_AndSearchesAtTheGivenShift()
    {
        StageSpec spec = Lowpass(0.2, 0.3, 0.1, 80) with { Taps = 79 };
        FirStage stage = Requantizer.AtShift(spec.TargetAt(RateHz), Make(spec), shift: 15);

        Assert.Equal((79, 15), (stage.Length, stage.Shift));
        Assert.True(DenseReference.Meets(stage, spec, RateHz));
    }
}
