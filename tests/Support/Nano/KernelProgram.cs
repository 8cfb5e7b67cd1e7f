using System.Runtime.Loader;
using NanoFilter.Compiler;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.Support;

/// <summary>
/// A kernel compiled against nanoFramework's mscorlib, behind one class, Subject, with a Process method.
/// </summary>
/// <remarks>A firmware kernel runs once, so its Subject takes one call to Process.</remarks>
internal sealed class KernelProgram : IDisposable
{
    private const string PortSource = """
        using NanoFilter.Firmware;
        sealed class ArrayPort(short[] input, short[] output, int count) : SamplePort
        {
            int _at;
            public int Made;
            public override int First() => count == 0 ? End : input[0];
            public override int Next(int y)
            {
                if (y != NoOutput) output[Made++] = (short)y;
                return ++_at == count ? End : input[_at];
            }
        }
        public sealed class Subject
        {
            readonly Kernel _kernel = KERNEL;
            public int Process(short[] input, short[] output, int count)
            {
                var port = new ArrayPort(input, output, count);
                _kernel.Run(port);
                return port.Made;
            }
        }
        sealed class Stepper(TableStage state) : Kernel
        {
            public override void Run(SamplePort port)
            {
                for (int x = port.First(); x != SamplePort.End;) x = port.Next(state.Step(x));
            }
        }
        """;

    private readonly Workspace _workspace = new();

    /// <summary>Compiles the kernel together with any further sources, such as a Main that uses it.</summary>
    public KernelProgram(KernelUnderTest kernel, Filter filter, params string[] sources)
    {
        SubjectName = kernel == KernelUnderTest.Exported ? "NanoFilter.Generated.CompiledFilter" : "Subject";
        Path = NanoCompiler.Compile(_workspace.PathOf("Probe.dll"), [.. SourcesOf(kernel, filter), .. sources]);
    }

    public delegate int Process(short[] input, short[] output, int count);

    public string Path { get; }

    private string SubjectName { get; }

    /// <summary>The C# for an array of these numbers.</summary>
    public static string ArrayOf<T>(string type, IEnumerable<T> values)
        where T : IFormattable =>
        $"new {type}[] {{ {string.Join(", ", values.Select(value => FormattableString.Invariant($"{value}")))} }}";

    /// <summary>What the cost model expects a sample to take.</summary>
    public static KernelCost Predicted(KernelUnderTest kernel, Filter filter) =>
        kernel switch
        {
            KernelUnderTest.Exported => BlockKernel.Compile(filter, TableCost.Prices).Code.Cost,
            KernelUnderTest.BuiltIn => new LoadEstimate(filter, new()).Cost(KernelKind.Compiled),
            KernelUnderTest.FurtherChannel => new LoadEstimate(filter, new()).StepCost(KernelKind.Compiled),
            _ => TableCost.OfKernel(filter.Stages),
        };

    /// <summary>
    /// A new instance of the kernel on desktop .NET, from this program or from a rewritten copy of it.
    /// </summary>
    public Process Start(byte[]? rewritten = null)
    {
        using var image = new MemoryStream(rewritten ?? File.ReadAllBytes(Path));
        Type subject = new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(image).GetType(SubjectName)!;
        return subject.GetMethod("Process")!.CreateDelegate<Process>(Activator.CreateInstance(subject));
    }

    public void Dispose() => _workspace.Dispose();

    private static string[] SourcesOf(KernelUnderTest kernel, Filter filter)
    {
        if (kernel == KernelUnderTest.Exported)
        {
            string source = BlockKernel.Compile(filter, TableCost.Prices).Text;
            return [source, "global using Subject = NanoFilter.Generated.CompiledFilter;"];
        }

        string[] firmware = [.. RuntimePackage.Sources.Values.Select(System.Text.Encoding.UTF8.GetString)];
        string image = $"new FilterImage({ArrayOf("int", BoardImage.Of(filter).Content)})";
        return kernel switch
        {
            KernelUnderTest.BuiltIn => [.. firmware, BuiltIn(), With("BuiltInFilter.For(-7)")],
            KernelUnderTest.FurtherChannel =>
            [
                .. firmware,
                BuiltIn(),
                With($"new Stepper(BuiltInFilter.StateFor(-7) ?? TableChain.Of({image}.ReadCoefficients()))"),
            ],
            _ => [.. firmware, With($"{image}.CreateTableKernel()")],
        };

        string BuiltIn() => BuiltInKernel.Compile(filter, checksum: -7, TableCost.Prices).Text;

        static string With(string kernel) => PortSource.Replace("KERNEL", kernel, StringComparison.Ordinal);
    }
}
