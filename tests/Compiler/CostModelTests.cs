using NanoFilter.Compiler;

namespace NanoFilter.Tests.Compiler;

public sealed class CostModelTests
{
    public static MatrixTheoryData<KernelUnderTest, string> Cases =>
        new(Enum.GetValues<KernelUnderTest>(), ReferenceFilters.ForCosts.Keys.Where(name => name is not ("3,501 taps" or "average of 500")));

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
        FilterCost ideal = CostModel.Of(RandomFilters.Of(
            new FirStage { Ideal = [.. nearlySymmetric] }, new IirStage { Ideal = [.. iir.Values()] }));
        Assert.Equal(quantized.TableDriven, ideal.TableDriven);
        Assert.Equal(1, ideal.BuiltIn.Instructions / quantized.BuiltIn.Instructions, 0.02);
    }

    [Fact]
    public void ARateOutOfReach_IsWarnedOf_AsAnEstimate()
    {
        FilterCost cost = CostModel.Of(ReferenceFilters.FirQ15);
        Assert.Null(cost.RateWarning(0.99 * cost.TableDriven.EstimatedMaxRateHz));
        Assert.Contains("estimate", cost.RateWarning(1.01 * cost.TableDriven.EstimatedMaxRateHz), StringComparison.Ordinal);
    }
}
