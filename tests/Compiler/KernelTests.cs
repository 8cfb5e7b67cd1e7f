using NanoFilter.Tests.IlRules;

namespace NanoFilter.Tests.Compiler;

/// <summary>
/// Holds each kernel, compiled against nanoFramework's mscorlib, to the exact model and to the IL rules.
/// </summary>
public sealed class KernelTests
{
    /// <summary>Lengths that take every loop of an exported filter, starting at every kind of place.</summary>
    private static readonly int[] BlockLengths = [1, 64, 7, 0, 131, 33, 2];

    private static readonly KernelUnderTest[] Generated = [KernelUnderTest.Exported, KernelUnderTest.BuiltIn];

    public static MatrixTheoryData<KernelUnderTest, string> HardCases => new(Generated, HardFilters.All.Keys);

    public static TheoryData<KernelUnderTest> Kernels => [.. Generated];

    /// <summary>
    /// Starting the converter is slow, so these are the fewest that take every form and reach every limit.
    /// </summary>
    public static TheoryData<KernelUnderTest, string> InterpreterCases =>
        new()
        {
            { KernelUnderTest.Exported, "63 taps, Q15" },
            { KernelUnderTest.Exported, "sums that just fit 32 bits" },
            { KernelUnderTest.Exported, "taps at the rail" },
            { KernelUnderTest.Exported, "the largest coefficients" },
            { KernelUnderTest.Exported, "255 taps" },
            { KernelUnderTest.Exported, "16 short stages" },
            { KernelUnderTest.Exported, "16 stages of 200 taps" },
            { KernelUnderTest.BuiltIn, "63 taps, shift 17" },
            { KernelUnderTest.BuiltIn, "65 antisymmetric taps" },
            { KernelUnderTest.BuiltIn, "runs of equal taps" },
            { KernelUnderTest.BuiltIn, "a resonance that clamps" },
            { KernelUnderTest.BuiltIn, "16 short stages" },
            { KernelUnderTest.TableDriven, "16 short stages" },
            { KernelUnderTest.TableDriven, "63 taps, shift 17" },
            { KernelUnderTest.TableDriven, "65 antisymmetric taps" },
            { KernelUnderTest.TableDriven, "shift 1 and shift 30" },
            { KernelUnderTest.TableDriven, "a resonance that clamps" },
            { KernelUnderTest.TableDriven, "the largest coefficients" },
        };

    [Theory]
    [MemberData(nameof(HardCases))]
    public void AHardFilter_IsExact_OnTheDesktop(KernelUnderTest kernel, string name) =>
        RequireExactOnDesktop(kernel, HardFilters.All[name]);

    [Theory]
    [MemberData(nameof(Kernels))]
    public void RandomChains_AreExact_OnTheDesktop(KernelUnderTest kernel)
    {
        var random = new Random(6);
        for (int trial = 0; trial < 10; trial++)
        {
            RequireExactOnDesktop(kernel, RandomFilters.Chain(random));
        }
    }

    [Theory]
    [MemberData(nameof(InterpreterCases))]
    public void AHardFilter_IsExact_OnNanoClr(KernelUnderTest kernel, string name)
    {
        NanoClr.Require();
        Filter filter = HardFilters.All[name];
        RequireExactOnNanoClr(kernel, filter, ExactModel.HardSignal(filter));
    }

    [Fact]
    public void TheLongestChain_IsExact_OnTheDesktop()
    {
        short[] input = [.. Noise(Limits.MaxTaps + 50)];
        using var program = new KernelProgram(KernelUnderTest.Exported, HardFilters.Longest);
        NanoRules.Require(program.Path);
        short[] output = new short[input.Length];
        program.Start()(input, output, input.Length);
        new FilterProcessor(HardFilters.Longest).Process(input);
        Assert.Equal(input, output);
    }

    [Fact]
    public void TheLongestChain_IsExact_OnNanoClr()
    {
        NanoClr.Require();
        RequireExactOnNanoClr(KernelUnderTest.Exported, HardFilters.Longest, [.. Noise(100)]);
    }

    private static IEnumerable<short> Noise(int count)
    {
        var random = new Random(1);
        return Enumerable.Range(0, count).Select(_ => (short)random.Next(-2000, 2000));
    }

    private static int[] BlocksFor(KernelUnderTest kernel, int total)
    {
        List<int> blocks = [];
        for (int left = total; left > 0; left -= blocks[^1])
        {
            blocks.Add(
                kernel == KernelUnderTest.Exported
                    ? Math.Min(left, BlockLengths[blocks.Count % BlockLengths.Length])
                    : left
            );
        }

        return [.. blocks];
    }

    private static void RequireExactOnDesktop(KernelUnderTest kernel, Filter filter)
    {
        using var program = new KernelProgram(kernel, filter);
        NanoRules.Require(program.Path);
        KernelProgram.Process process = program.Start();
        short[] input = ExactModel.HardSignal(filter);
        List<short> output = [];
        foreach (int count in BlocksFor(kernel, input.Length))
        {
            short[] block = input[output.Count..(output.Count + count)];
            process(block, block, count);
            output.AddRange(block);
        }

        Assert.Equal(ExactModel.Run(filter, input), output);
    }

    private static void RequireExactOnNanoClr(KernelUnderTest kernel, Filter filter, short[] input)
    {
        using var program = new KernelProgram(
            kernel,
            filter,
            $$"""
            static class Driver
            {
                static void Main()
                {
                    short[] input = {{KernelProgram.ArrayOf("short", input)}}, block = new short[input.Length];
                    var subject = new Subject();
                    int at = 0;
                    foreach (int count in {{KernelProgram.ArrayOf("int", BlocksFor(kernel, input.Length))}})
                    {
                        System.Array.Copy(input, at, block, 0, count);
                        subject.Process(block, block, count);
                        for (int i = 0; i < count; i++) System.Console.WriteLine("y " + block[i]);
                        at += count;
                    }

                    System.Console.WriteLine("done");
                }
            }
            """
        );
        Assert.Equal(
            ExactModel.Run(filter, input).Select(y => (int)y),
            NanoClr.Labelled("y", NanoClr.Run("done", program.Path))
        );
    }
}
