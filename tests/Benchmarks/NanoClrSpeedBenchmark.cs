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
            using var program = new KernelProgram(kernel, filter, Race, Textbook(filter.Stages[0]));
            string[] lines = NanoClr.Run("same bits", program.Path);

            // Other load interrupts the longer run more often, so a mean or a median would flatter the kernel.
            double ratio = (double)NanoClr.Labelled("textbook", lines).Min() / NanoClr.Labelled("kernel", lines).Min();
            Console.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{kernel,-12} {name,-18} {ratio,5:0.0}, at least {atLeast}"
                )
            );
            allReached &= ratio >= atLeast;
        }

        return allReached;
    }

    /// <summary>
    /// The loop that one writes first: state in fields, a modulo for each tap, a call for each sample.
    /// </summary>
    private static string Textbook(Stage stage) =>
        stage is FirStage fir
            ? $$"""
                sealed class Textbook
                {
                    readonly short[] _taps = {{KernelProgram.ArrayOf(
                    "short",
                    fir.Taps
                )}}, _line = new short[{{fir.Length}}];
                    int _newest;
                    public int Step(int x)
                    {
                        _line[_newest] = (short)x;
                        long sum = {{1 << (fir.Shift - 1)}};
                        for (int i = 0; i < _taps.Length; i++)
                            sum += (long)_taps[i] * _line[(_newest + _line.Length - i) % _line.Length];
                        _newest = (_newest + 1) % _line.Length;
                        sum >>= {{fir.Shift}};
                        return sum < -32768 ? -32768 : sum > 32767 ? 32767 : (int)sum;
                    }
                }
                """
            : $$"""
                sealed class Textbook
                {
                    readonly int[] _k = {{KernelProgram.ArrayOf(
                    "int",
                    ((IirStage)stage).Sections.SelectMany(s => s.ToQ29())
                )}};
                    readonly int[] _state = new int[{{5 * ((IirStage)stage).Sections.Length}}];
                    static int Limit(long value, int size) => value < -size ? -size : value >= size ? size - 1 : (int)value;
                    public int Step(int x)
                    {
                        int v = x << 13;
                        for (int i = 0; i < _k.Length; i += 5)
                        {
                            long sum = (long)_k[i] * v + (long)_k[i + 1] * _state[i] + (long)_k[i + 2] * _state[i + 1]
                                - (long)_k[i + 3] * _state[i + 2] - (long)_k[i + 4] * _state[i + 3] + _state[i + 4];
                            long exact = (sum + (1 << 28)) >> 29;
                            int w = Limit(exact, 1 << 30);
                            _state[i + 1] = _state[i];
                            _state[i] = v;
                            _state[i + 3] = _state[i + 2];
                            _state[i + 2] = v = w;
                            _state[i + 4] = w == exact ? (int)(sum - (exact << 29)) : 0;
                        }

                        return Limit((v + (1 << 12)) >> 13, 1 << 15);
                    }
                }
                """;
}
