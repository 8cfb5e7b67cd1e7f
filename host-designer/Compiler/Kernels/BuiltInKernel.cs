using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>
/// Compiles a filter to a firmware kernel: a sample in, a sample out, with its state in locals throughout.
/// </summary>
internal static class BuiltInKernel
{
    /// <summary>The firmware's BuiltInFilter.cs without a filter.</summary>
    public const string None = """
        namespace NanoFilter.Firmware;

        /// <summary>The filter in this build: none, until `nanofilter build-in` replaces this file.</summary>
        internal static class BuiltInFilter
        {
            /// <summary>A lone channel's kernel, if one was generated for the integers with this checksum.</summary>
            public static Kernel? For(int _) => null;

            /// <summary>The state of one of several channels, if one was generated for them.</summary>
            public static TableStage? StateFor(int _) => null;
        }

        """;

    private static readonly Expr Input = Expr.Variable("x", isLong: false);

    /// <summary>The rest of the assembly belongs to the firmware, and to what its user adds.</summary>
    public static KernelShape Shape { get; } =
        new(
            MaxBytes: 24_000,
            Read: _ => Input,
            Write: (pass, _, y) => Exchange(pass, y),
            LoopWork: new IlWork(Price.Plain, 0)
        )
        {
            IsPaced = true,
        };

    /// <summary>The firmware's BuiltInFilter.cs, which offers the kernel for the integers with this checksum.</summary>
    public static GeneratedFile Compile(Filter filter, int checksum, ITablePrices tables) =>
        GeneratedFile.Of(filter, Shape, tables, "NanoFilter.Firmware", (writer, code) =>
            writer.Block("internal static class BuiltInFilter", () =>
            {
                ChannelKernel? channel = ChannelKernel.For(filter, tables);
                if (filter.Decimation > 1)
                {
                    writer.Lines(["private const int NoOutput = TableStage.NoOutput;", ""]);
                }

                writer.Lines([$"public static Kernel? For(int checksum) => {New("Compiled")};", ""]);
                string state = channel is null ? "null" : New(ChannelKernel.ClassName);
                writer.Lines([$"public static TableStage? StateFor(int checksum) => {state};", ""]);
                writer.Block("private sealed class Compiled : Kernel", () =>
                {
                    foreach (LocalDeclaration local in code.Declarations.Where(d => d.Lifetime == Lifetime.Object))
                    {
                        writer.Lines([local.Field, ""]);
                    }

                    writer.Block("public override void Run(SamplePort port)", () => WriteRun(writer, code));
                });
                if (channel is not null)
                {
                    writer.Line();
                    channel.Write(writer);
                }

                writer.Lines(KernelCode.HelperLines(channel is null ? [code] : [code, channel.Code]));

                string New(string type) => $"checksum == {Expr.Int(checksum).Text} ? new {type}() : null";
            })
        );

    private static void Exchange(LoopPass pass, Expr y)
    {
        Expr next = Expr.Call("port", "Next", y.As(isLong: false), bodyInstructions: 0).StoredIn(Input);
        pass.Add(
            $"if ({next.Text} == SamplePort.End) return;",
            next.Work + new IlWork(Price.Plain + Price.BranchOnComparison, 9)
        );
    }

    private static void WriteRun(SourceWriter writer, KernelCode code)
    {
        writer.Lines(code.Declarations.Select(local => local.Statement(fromField: local.Lifetime == Lifetime.Object)));
        writer.Lines(["int x = port.First();", "if (x == SamplePort.End) return;", ""]);
        writer.Block("while (true)", () => writer.Lines(code.Main.Lines));
    }
}
