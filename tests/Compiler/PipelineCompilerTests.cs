using NanoFilter.Compiler;
using NanoFilter.Tests.Firmware;
using NanoFilter.Tests.IlRules;

namespace NanoFilter.Tests.Compiler;

/// <summary>Generated code for decimators, non-linear stages and wide samples, against the exact model.</summary>
public sealed class PipelineCompilerTests
{
    public static TheoryData<string> Plain => ["63 taps, Q15", "runs of equal taps", "255 taps", "16 short stages"];

    [Theory]
    [InlineData(false, 24)]
    [InlineData(true, 6)]
    public void AnExportedClass_IsExact_InBlocksAndSteps_AndAfterResetAndPrime(bool onNanoClr, int trials)
    {
        var random = new Random(onNanoClr ? 2 : 1);
        for (int trial = 0; trial < trials; trial++)
        {
            RequireExported(Pipelines.Small(random), onNanoClr);
        }
    }

    [Theory]
    [MemberData(nameof(Plain))]
    public void SoIsThatOfAPlainFilter(string name) => RequireExported(HardFilters.All[name], onNanoClr: false);

    [Fact]
    public void SoIsOneWithStagesTooLongToUnroll()
    {
        var random = new Random(3);
        Filter filter = RandomFilters.Of(
            Pipelines.Decimator(random, 3100, 3, symmetry: 0),
            new MedianStage(101),
            RandomFilters.Iir(random, 1)
        );
        Assert.Equal(2, BlockKernel.Compile(filter, TableCost.Prices).Code.Tables.Count);
        RequireExported(filter with { SampleBits = 24 }, onNanoClr: false);
    }

    [Theory]
    [InlineData(KernelUnderTest.BuiltIn)]
    [InlineData(KernelUnderTest.FurtherChannel)]
    public void AFirmwareKernel_IsExact(KernelUnderTest kernel)
    {
        var random = new Random(4);
        for (int trial = 0; trial < 16; trial++)
        {
            Filter filter = Pipelines.Any(random) with { SampleBits = 16 };
            using var program = new KernelProgram(kernel, filter);
            NanoRules.Require(program.Path);
            short[] input = ExactModel.HardSignal(filter),
                output = new short[input.Length];
            Assert.Equal(ExactModel.Run(filter, input), output[..program.Start()(input, output, input.Length)]);
        }
    }

    [Fact]
    public void TwoExports_ShareAFolderAndAProgram()
    {
        using var workspace = new Workspace();
        string filter = workspace.Write(RandomFilters.Of(new RmsStage(4)));
        Outcome Export(params string[] flags) =>
            workspace.Run(["export", filter, "--to", "csharp", "-o", workspace.PathOf("out"), .. flags]);
        Export().Expect(0);
        Export("--class", "level", "--namespace", "My.Device").Expect(0);
        Export("--class", "class").Expect(2, "keyword");
        Export("--class", "Step").Expect(2, "member");
        Export("--class", "../Up").Expect(2, "letter");
        Export("--namespace", "My..Device").Expect(2, "namespace");
        workspace.Run("export", filter, "--to", "c", "-o", workspace.Folder, "--class", "A").Expect(2, "--class");

        NanoCompiler.Compile(
            workspace.PathOf("Both.dll"),
            [
                .. Directory.GetFiles(workspace.PathOf("out")).Select(File.ReadAllText),
                "public class Both { public object A = new My.Device.level(), B = new NanoFilter.Generated.CompiledFilter(); }",
            ]
        );
    }

    private static void RequireExported(Filter filter, bool onNanoClr) =>
        StatefulProgram.RequireExact(
            filter,
            "new NanoFilter.Generated.CompiledFilter()",
            [BlockKernel.Compile(filter, TableCost.Prices).Text],
            onNanoClr
        );
}
