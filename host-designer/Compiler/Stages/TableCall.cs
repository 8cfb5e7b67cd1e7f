using System.Collections.Immutable;
using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>A stage that is too long to unroll, run by the firmware's table-driven kernel for its kind.</summary>
internal sealed class TableCall : SaturatingStage
{
    /// <summary>The method that widens a FIR's table, which is stored small to fit the assembly.</summary>
    private const string UnfoldMethod = """
        private static int[] Unfold(short[] stored, int length, int sign)
        {
            int[] taps = new int[length];
            for (int i = 0; i < length; i++)
            {
                taps[i] = i < stored.Length ? stored[i] : sign * stored[length - 1 - i];
            }

            return taps;
        }
        """;

    private readonly string _name;
    private readonly int _instructions;
    private readonly bool _isFir;

    public TableCall(Pass longestPass, string name, Stage stage)
        : base(longestPass, outputIsLong: false, canClip: false)
    {
        (_name, _instructions, _isFir) = (name, TableCost.OfStep(stage), stage is FirStage);
        longestPass.Locals.Object(
            ClassFor(stage),
            name,
            stage is FirStage fir ? Creation(fir) : Creation((IirStage)stage)
        );
    }

    public override string Description => "too long to unroll, so run from a table";

    public override IEnumerable<string> Helpers => _isFir ? [UnfoldMethod] : [];

    public static string ClassFor(Stage stage) => stage is FirStage ? "FirTable" : "BiquadTable";

    /// <summary>The size of a stage's array initializer.</summary>
    public static int DataBytes(Stage stage) =>
        stage is FirStage fir
            ? sizeof(short) * Stored(fir).Length
            : sizeof(int) * 5 * ((IirStage)stage).Sections.Length;

    protected override void Write(Pass pass, int phase, Expr[] inputs, Expr[] outputs)
    {
        foreach ((Expr input, Expr output) in inputs.Zip(outputs))
        {
            pass.Set(output, Expr.Call(_name, "Step", input.As(isLong: false), _instructions));
        }
    }

    private static ImmutableArray<short> Stored(FirStage fir) =>
        TableCost.MirrorSign(fir) == 0 ? fir.Taps : fir.Taps[..((fir.Length + 1) / 2)];

    private static string Creation(FirStage fir) =>
        $"new FirTable(Unfold(new short[] {{ {List(Stored(fir).Select(tap => (long)tap))} }}, "
        + $"{List([fir.Length, TableCost.MirrorSign(fir)])}), {fir.Shift})";

    private static string Creation(IirStage iir) =>
        $"new BiquadTable(new int[] {{ {List(iir.Sections.SelectMany(s => s.ToQ29()))} }}, 0, {iir.Sections.Length})";

    private static string List(IEnumerable<long> values) =>
        string.Join(", ", values.Select(value => Expr.Int((int)value).Text));
}
