using Xunit.Sdk;

namespace NanoFilter.Tests.Compiler;

public sealed class NanoClrTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void TheRunner_IsTheRealInterpreter_WithItsFaults() =>
        Assert.Equal(
            "9223372036854774834",
            Run("ushort u = ushort.Parse(\"100\"); Console.WriteLine((((long)u - 2048) >> 1).ToString());")[^1]
        );

    [Fact]
    public void AProgramThatDiesSilently_FailsTheTest()
    {
        NanoClr.Require();
        XunitException failure = Assert.ThrowsAny<XunitException>(() => Run("int.Parse(\"x\");"));
        Assert.Contains("stopped before", failure.Message, StringComparison.Ordinal);
    }

    private string[] Run(string statements) =>
        NanoClr.Run(
            "end",
            NanoCompiler.Compile(
                _workspace.PathOf("Probe.dll"),
                [
                    $$"""using System; static class P { static void Main() { {{statements}} Console.WriteLine("end"); } }""",
                ]
            )
        );
}
