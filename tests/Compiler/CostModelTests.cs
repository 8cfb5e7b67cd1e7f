using NanoFilter.Compiler;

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
        Assert.InRange(KernelProgram.PredictedInstructions(kernel, filter), 0.96 * priced, 1.04 * priced);
    }

    [Fact]
    public void ADesignWithoutIntegers_CostsWhatItsIntegersWill()
    {
        FirStage fir = ReferenceFilters.Lowpass(63, shift: 17);
        IirStage iir = ReferenceFilters.Butterworth(sections: 3);
        double[] nearlySymmetric = [.. fir.Values().Select((tap, i) => tap + 1e-17 * i)];
        FilterCost quantized = CostModel.Of(RandomFilters.Of(fir, iir));
        FilterCost ideal = CostModel.Of(
            RandomFilters.Of(new FirStage { Ideal = [.. nearlySymmetric] }, new IirStage { Ideal = [.. iir.Values()] })
        );
        Assert.Equal(quantized.TableDriven, ideal.TableDriven);
        Assert.Equal(1, ideal.BuiltIn.Instructions / quantized.BuiltIn.Instructions, 0.02);
    }

    [Fact]
    public void ARateOutOfReach_IsWarnedOf_AsAnEstimate()
    {
        FilterCost cost = CostModel.Of(ReferenceFilters.FirQ15);
        Assert.Null(cost.RateWarning(0.99 * cost.TableDriven.EstimatedMaxRateHz));
        Assert.Contains(
            "estimate",
            cost.RateWarning(1.01 * cost.TableDriven.EstimatedMaxRateHz),
            StringComparison.Ordinal
        );
    }
}
