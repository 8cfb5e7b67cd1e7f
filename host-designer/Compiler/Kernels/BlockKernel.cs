using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>Compiles a filter to a class for a user's own program, which needs only nanoFramework's mscorlib.</summary>
internal sealed class BlockKernel
{
    /// <summary>With its set-up and any table-driven kernels, the class leaves a third of an assembly free.</summary>
    private const int MaxBytes = 32_000;

    private static readonly Expr Position = Expr.Variable("i", isLong: false);

    private readonly Filter _filter;
    private readonly KernelCode _code;
    private readonly SourceWriter _writer;

    private BlockKernel(Filter filter, KernelCode code, SourceWriter writer) =>
        (_filter, _code, _writer) = (filter, code, writer);

    private bool Decimates => _filter.Decimation > 1;

    private string SampleType => IsWide(_filter) ? "int" : "short";

    public static GeneratedFile Compile(
        Filter filter,
        ITablePrices tables,
        ClassName? name = null,
        string[]? channelNames = null
    )
    {
        name ??= new ClassName();
        return GeneratedFile.Of(filter, ShapeFor(filter), tables, name.Namespace, (writer, code) =>
            new BlockKernel(filter, code, writer).WriteClass(name, channelNames)
        );
    }

    private static bool IsWide(Filter filter) => filter.SampleBits > Limits.NarrowSampleBits;

    private static Expr Index(int phase) => phase == 0 ? Position : Position + Expr.Int(phase);

    private static KernelShape ShapeFor(Filter filter) =>
        new(
            MaxBytes,
            Read: phase => Expr.Element("input", Index(phase), isLong: false),
            Write: (pass, phase, y) =>
                pass.SetElement(
                    "output",
                    filter.Decimation > 1 ? Expr.Counting("made") : Index(phase),
                    IsWide(filter) ? y.As(isLong: false) : y.AsShort()
                ),
            LoopWork: new IlWork(5 * Price.Plain + Price.Light + Price.BranchOnComparison, 0)
        )
        {
            WorksOnBlocks = true,
            LimitsInput = IsWide(filter),
        };

    private void WriteClass(ClassName name, string[]? channelNames)
    {
        var methods = new StepMethods(_code.AsStep());
        bool stepsItself = methods.Fits && methods.Bytes + _code.Bytes <= MaxBytes;
        string samples = IsWide(_filter) ? "signed 24-bit samples, and saturates wider ones" : "Q15 samples";
        _writer.Lines([
            .. name.IsLowerCase ? ["#pragma warning disable CS8981"] : Array.Empty<string>(),
            $"/// <summary>Filters {samples}. It starts from rest, and keeps its state between calls.</summary>",
            "/// <remarks>Each signal needs its own instance. Only the constructor allocates.</remarks>",
        ]);
        _writer.Block($"public sealed class {name.Name}", () =>
        {
            _writer.Lines([
                "/// <summary>The inputs that it takes for each output.</summary>",
                $"public const int Decimation = {_filter.Decimation};",
                "",
                "/// <summary>What Step returns for an input whose output is not kept.</summary>",
                "public const int NoOutput = int.MinValue + 1;",
                "",
                .. GeneratedFile.Constants(_filter, channelNames, name),
                .. _code.Fields,
                .. stepsItself
                    ? Array.Empty<string>()
                    : [$"private readonly {SampleType}[] _one = new {SampleType}[1];"],
                "",
                "/// <summary>Filters count samples, in place if you like. Returns the number of outputs.</summary>",
                Decimates
                    ? "/// <remarks>The output needs room for count / Decimation, rounded up.</remarks>"
                    : $"/// <remarks>Fastest on long blocks. It takes samples {_code.Main.Length} at a time.</remarks>",
            ]);
            _writer.Block($"public int Process({SampleType}[] input, {SampleType}[] output, int count)", WriteProcess);
            string orNone = Decimates ? " or NoOutput" : "";
            _writer.Lines(["", $"/// <summary>Filters one sample, and returns the output{orNone}.</summary>"]);
            _writer.Block($"public int Step({SampleType} sample)", () =>
            {
                if (stepsItself)
                {
                    methods.WriteStep(_writer);
                }
                else
                {
                    _writer.Lines(["_one[0] = sample;", "return Process(_one, _one, 1) == 0 ? NoOutput : _one[0];"]);
                }
            });
            _writer.Lines([
                "",
                "/// <summary>Returns to rest.</summary>",
                "public void Reset() => Prime(0);",
                "",
                "/// <summary>Sets the state as if this sample had always been the input.</summary>",
                .. Decimates ? ["/// <remarks>Decimation starts its count again.</remarks>"] : Array.Empty<string>(),
            ]);
            _writer.Block($"public void Prime({SampleType} sample)", () => methods.WritePrime(_writer));
            _writer.Lines(KernelCode.HelperLines(_code));
            _writer.Lines(TableSources.For(_code.Tables));
        });
    }

    private void WriteProcess()
    {
        string room = Decimates ? "(count + Decimation - 1) / Decimation" : "count";
        _writer.Block($"if (count < 0 || count > input.Length || {room} > output.Length)", () =>
            _writer.Line("throw new System.ArgumentOutOfRangeException(nameof(count));")
        );
        _writer.Line();
        _writer.Lines(_code.Declarations.Select(local => local.Statement(fromField: local.Lifetime != Lifetime.Call)));
        _writer.Lines([Decimates ? "int i = 0, made = 0;" : "int i = 0;", ""]);
        foreach (LoopPass pass in _code.Passes)
        {
            _writer.Block($"for (int last = count - {pass.Length}; i <= last; i += {pass.Length})", () =>
                _writer.Lines(pass.Lines)
            );
            _writer.Line();
        }

        _writer.Lines(
            _code
                .Declarations.Where(local => local.Lifetime == Lifetime.State)
                .Select(local => $"_{local.Name} = {local.Name};")
        );
        _writer.Line(Decimates ? "return made;" : "return count;");
    }
}
