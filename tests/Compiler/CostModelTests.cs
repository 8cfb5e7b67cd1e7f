using NanoFilter.Compiler;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.Compiler;

public sealed class CostModelTests
{
    /// <summary>Each constant of the table-driven kernel, and each form of generated code, in few cases.</summary>
    public static TheoryData<KernelUnderTest, string> Cases =>
        new()
        {
            { KernelUnderTest.TableDriven, "5 taps" },
            { KernelUnderTest.TableDriven, "63 taps, Q15" },
            { KernelUnderTest.TableDriven, "40 lopsided taps" },
            { KernelUnderTest.TableDriven, "400 taps" },
            { KernelUnderTest.TableDriven, "one biquad" },
            { KernelUnderTest.TableDriven, "four biquads" },
            { KernelUnderTest.TableDriven, "chain of three" },
            { KernelUnderTest.BuiltIn, "5 taps" },
            { KernelUnderTest.BuiltIn, "400 taps" },
            { KernelUnderTest.BuiltIn, "chain of three" },
            { KernelUnderTest.Exported, "63 taps, Q15" },
            { KernelUnderTest.Exported, "chain of three" },
        };

    /// <summary>A change to a kernel's code fails here until the model follows it.</summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void TheModel_IsThePriceOfTheIlThatRuns(KernelUnderTest kernel, string name)
    {
        Filter filter = ReferenceFilters.ForCosts[name];
        double priced = IlMeter.Measure(kernel, filter).Instructions;
        Assert.InRange(KernelProgram.Predicted(kernel, filter).MeanInstructions, 0.96 * priced, 1.04 * priced);
    }

    [Theory]
    [InlineData(KernelUnderTest.TableDriven, 0.04)]
    [InlineData(KernelUnderTest.BuiltIn, 0.1)]
    public void APipelinesWorstTick_AndItsMean_AreThePriceOfTheIlThatRuns(KernelUnderTest kernel, double share)
    {
        IirStage iir = ReferenceFilters.Butterworth(sections: 2);
        Stage[][] pipelines =
        [
            [Decimator(32, 8)],
            [new MedianStage(31), new RmsStage(9), iir],
            [iir, new RectifyStage(), Decimator(19, 4), Decimator(33, 2), iir, new MedianStage(7)],
        ];
        Assert.All(pipelines.Select(stages => RandomFilters.Of(stages)), filter =>
        {
            (_, double mean, long worstCase) = IlMeter.Measure(kernel, filter);
            KernelCost model = KernelProgram.Predicted(kernel, filter);
            Assert.Equal(1, model.MeanInstructions / mean, share);
            Assert.Equal(1, model.Instructions / worstCase, share);
        });
    }

    /// <summary>Against the tick that works out the second FIR's sum at once.</summary>
    [Theory]
    [InlineData(KernelUnderTest.TableDriven)]
    [InlineData(KernelUnderTest.BuiltIn)]
    public void ADecimatorsWork_IsAmortizedOverTheTicks(KernelUnderTest kernel)
    {
        FirStage last = Decimator(201, 2);
        long spread = IlMeter.Measure(kernel, RandomFilters.Of(Decimator(15, 16), last)).WorstCase,
            atOnce = IlMeter.Measure(kernel, RandomFilters.Of(last with { Decimation = 1 })).WorstCase;
        Assert.InRange(spread, 1, atOnce / 2);
    }

    [Fact]
    public void ADesignWithoutIntegers_CostsWhatItsIntegersWill()
    {
        FirStage fir = ReferenceFilters.Lowpass(63, shift: 17);
        IirStage iir = ReferenceFilters.Butterworth(sections: 3);
        double[] nearlySymmetric = [.. fir.Values().Select((tap, i) => tap + 1e-17 * i)];
        var quantized = new LoadEstimate(RandomFilters.Of(fir, iir), BoardProfile.Default);
        var ideal = new LoadEstimate(
            RandomFilters.Of(new FirStage { Ideal = [.. nearlySymmetric] }, new IirStage { Ideal = [.. iir.Values()] }),
            BoardProfile.Default
        );
        Assert.Equal(quantized.Cost(KernelKind.Table), ideal.Cost(KernelKind.Table));
        Assert.Equal(1, ideal.Instructions(KernelKind.Compiled) / quantized.Instructions(KernelKind.Compiled), 0.02);
    }

    private static FirStage Decimator(int taps, int factor) =>
        new()
        {
            Taps = [.. Enumerable.Range(0, taps).Select(i => (short)(7 + 3 * Math.Min(i, taps - 1 - i)))],
            Shift = 16,
            Decimation = factor,
        };
}
