using System.Globalization;

namespace NanoFilter.Benchmarks;

/// <summary>
/// Races each kernel against the textbook loop on nanoCLR. They take turns, so both meet the same load.
/// </summary>
internal static class NanoClrSpeedBenchmark
{
    private const string Race = """
        using System;
        static class Race
        {
            static void Main()
            {
                short[] input = new short[256], output = new short[256], expected = new short[256];
                for (int i = 0, noise = 1; i < 256; i++) input[i] = (short)((noise = noise * 69069 + 1) >> 18);
                for (int turn = 0; turn < 200; turn++)
                {
                    var textbook = new Textbook();
                    var subject = new Subject();
                    long start = DateTime.UtcNow.Ticks;
                    for (int i = 0; i < 256; i++) expected[i] = (short)textbook.Step(input[i]);
                    long middle = DateTime.UtcNow.Ticks;
                    subject.Process(input, output, 256);
                    long end = DateTime.UtcNow.Ticks;
                    for (int i = 0; i < 256; i++) if (output[i] != expected[i]) return;
                    Console.WriteLine("textbook " + (middle - start));
                    Console.WriteLine("kernel " + (end - middle));
                }

                Console.WriteLine("same bits");
            }
        }
        """;

    private static readonly (string Name, Filter Filter, KernelUnderTest Kernel, double AtLeast)[] Rows =
    [
        ("63 taps, Q15", ReferenceFilters.FirQ15, KernelUnderTest.Exported, 16),
        ("63 taps, shift 17", ReferenceFilters.FirShift17, KernelUnderTest.Exported, 15),
        ("four biquads", ReferenceFilters.FourBiquads, KernelUnderTest.Exported, 5),
        ("63 taps, Q15", ReferenceFilters.FirQ15, KernelUnderTest.BuiltIn, 9),
        ("63 taps, shift 17", ReferenceFilters.FirShift17, KernelUnderTest.BuiltIn, 9),
        ("four biquads", ReferenceFilters.FourBiquads, KernelUnderTest.BuiltIn, 1),
        ("63 taps, Q15", ReferenceFilters.FirQ15, KernelUnderTest.TableDriven, 3.5),
        ("63 taps, shift 17", ReferenceFilters.FirShift17, KernelUnderTest.TableDriven, 3.5),
        ("four biquads", ReferenceFilters.FourBiquads, KernelUnderTest.TableDriven, 1),
    ];

    private static readonly (string Name, Filter Filter, double AtLeast)[] NativeRows =
    [
        ("63 taps, Q15", ReferenceFilters.FirQ15, 200),
        ("63 taps, shift 17", ReferenceFilters.FirShift17, 200),
        ("four biquads", ReferenceFilters.FourBiquads, 50),
    ];

    public static bool Run()
    {
        if (!NanoClr.IsAvailable)
        {
            Console.WriteLine($"Not measured: {NanoClr.AbsenceReason}");
            return true;
        }

        bool allReached = true;
        Console.WriteLine("Times the speed of the textbook loop, nanoCLR on this PC: the best of 200 turns each");
        foreach ((string name, Filter filter, KernelUnderTest kernel, double atLeast) in Rows)
        {
            using var program = new KernelProgram(kernel, filter, Race, TextbookLoop.For(filter.Stages[0]));
            allReached &= Report($"{kernel}", name, NanoClr.Run("same bits", program.Path), atLeast);
        }

        if (!NanoClr.HasEngine)
        {
            Console.WriteLine("Native: not measured, since the runner lacks the engine.");
            return allReached;
        }

        foreach ((string name, Filter filter, double atLeast) in NativeRows)
        {
            string subject = $$"""
                sealed class Subject
                {
                    readonly NanoFilter.Native.NativeFilter _filter = new({{KernelProgram.ArrayOf(
                    "int",
                    BoardImage.Of(filter).Content
                )}});
                    public void Process(short[] from, short[] to, int count) => _filter.Process(from, to, count);
                }
                """;
            string[] sources =
            [
                Race.Replace("static void Main", "public static void Run"),
                TextbookLoop.For(filter.Stages[0]),
                subject,
            ];
            string[] lines = NanoClr.RunWithInterop("Race.Run();", sources);
            Assert.Contains("same bits", lines);
            allReached &= Report("Native", name, lines, atLeast);
        }

        return allReached;
    }

    private static bool Report(string kernel, string name, string[] lines, double atLeast)
    {
        // Other load interrupts the longer run more often, so a mean or a median would flatter the kernel.
        double ratio = (double)NanoClr.Labelled("textbook", lines).Min() / NanoClr.Labelled("kernel", lines).Min();
        Console.WriteLine(
            string.Create(CultureInfo.InvariantCulture, $"{kernel,-12} {name,-18} {ratio,5:0.0}, at least {atLeast}")
        );
        return ratio >= atLeast;
    }
}
