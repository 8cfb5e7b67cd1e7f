using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>A filter as a firmware stage with its state in fields. Each of several channels has an instance.</summary>
internal sealed class ChannelKernel
{
    public const string ClassName = "Channel";

    private readonly StepMethods _methods;
    private readonly int _sampleBits;

    private ChannelKernel(KernelCode code, int sampleBits) =>
        (Code, _methods, _sampleBits) = (code, new StepMethods(code), sampleBits);

    public KernelCode Code { get; }

    /// <summary>A call to its step, without the call itself.</summary>
    public KernelCost Cost => _methods.Cost;

    /// <summary>Null where the table-driven state is better: it is faster, or shares a long stage's table.</summary>
    public static ChannelKernel? For(Filter filter, ITablePrices tables)
    {
        KernelCode code = KernelPlanner.Cheapest(filter, KernelShape.Step with { IsPaced = true }, tables);
        var kernel = new ChannelKernel(code, filter.SampleBits);
        bool isBetter =
            code.Tables.All(table => table.DataBytes == 0)
            && kernel.Cost.Instructions < tables.OfStep(filter.Stages);
        return isBetter ? kernel : null;
    }

    public void Write(SourceWriter writer) =>
        writer.Block($"private sealed class {ClassName} : TableStage", () =>
        {
            writer.Lines([.. Code.Fields, "", $"public {ClassName}() : base({_sampleBits}) {{ }}", ""]);
            writer.Block("public override int Step(int sample)", () => _methods.WriteStep(writer));
            writer.Line();
            writer.Block("public override int Prime(int sample)", () =>
            {
                _methods.WritePrime(writer);
                writer.Line($"return (int){StageCode.Level};");
            });
        });
}
