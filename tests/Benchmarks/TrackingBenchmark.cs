namespace NanoFilter.Benchmarks;

/// <summary>Prices the IL that a flashed tracking notch runs, against that of as many biquads as it may cost.</summary>
internal static class TrackingBenchmark
{
    private const int BiquadsPerHarmonic = 3;

    public static Filter Notch(int harmonics) =>
        Designer.Design(
            new FilterSpec(
                "hum",
                1000,
                [new(FilterType.Notch) { AtHz = 50, WidthHz = 2, TrackHz = 1, Harmonics = harmonics }]
            )
        );

    public static bool Run()
    {
        Console.WriteLine(
            "| Harmonics | Instructions: mean | Worst tick | Aim: three biquads each |\n|--:|--:|--:|--:|"
        );
        bool holds = true;
        foreach (int harmonics in (int[])[1, 2, 3, 8])
        {
            (_, double mean, long worst) = IlMeter.Measure(KernelUnderTest.TableDriven, Notch(harmonics));
            Filter biquads = RandomFilters.Of(ReferenceFilters.Butterworth(BiquadsPerHarmonic * harmonics));
            double aim = IlMeter.Measure(KernelUnderTest.TableDriven, biquads).Instructions;
            Console.WriteLine($"| {harmonics} | {mean:N0} | {worst:N0} | {aim:N0} |");
            holds &= mean <= aim;
        }

        return holds;
    }
}
