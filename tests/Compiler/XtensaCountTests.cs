namespace NanoFilter.Tests.Compiler;

/// <summary>Holds the prices to the instructions that QEMU counted for a sample on a real ESP32 image.</summary>
public sealed class XtensaCountTests
{
    private const double Tolerance = 0.15;

    /// <summary>The call to the port that fed the kernels which were counted. An exported class has none.</summary>
    private const int Port = 2250;

    [Theory]
    [InlineData("63 taps, Q15", KernelUnderTest.BuiltIn, 10_260)]
    [InlineData("63 taps, Q15", KernelUnderTest.Exported, 6535)]
    [InlineData("four biquads", KernelUnderTest.TableDriven, 21_087)]
    [InlineData("four biquads", KernelUnderTest.BuiltIn, 8840)]
    [InlineData("four biquads", KernelUnderTest.Exported, 6259)]
    [InlineData("400 taps", KernelUnderTest.Exported, 63_217)]
    public void AKernelThatWasCounted(string name, KernelUnderTest kernel, double counted) =>
        Assert.Equal(1, PriceOf(kernel, ReferenceFilters.ForCosts[name]) / counted, Tolerance);

    [Theory]
    [InlineData(KernelUnderTest.TableDriven)]
    [InlineData(KernelUnderTest.BuiltIn)]
    [InlineData(KernelUnderTest.Exported)]
    public void AMovingAverage_CostsTheSameAtAnyLength(KernelUnderTest kernel) =>
        Assert.Equal(
            1,
            PriceOf(kernel, Firmware.Boards.Average(1000, 100)) / PriceOf(kernel, Firmware.Boards.Average(500, 100)),
            0.05
        );

    [Theory]
    [InlineData("63 taps, Q15", 179_345)]
    [InlineData("four biquads", 51_439)]
    public void TheTextbookLoop(string name, double counted)
    {
        const string Probe = """
            public static class Probe
            {
                public static long[] Run()
                {
                    var loop = new Textbook();
                    Counter.Instructions = 0;
                    loop.Step(1);
                    return new[] { Counter.Instructions };
                }
            }
            """;

        long[] priced = IlMeter.RunProbe([Probe, TextbookLoop.For(ReferenceFilters.ForCosts[name].Stages[0])], type =>
            type == "Textbook"
        );

        Assert.Equal(1, priced[0] / counted, Tolerance);
    }

    private static double PriceOf(KernelUnderTest kernel, Filter filter) =>
        IlMeter.Measure(kernel, filter).Instructions + (kernel == KernelUnderTest.Exported ? 0 : Port);
}
