using NanoFilter.Design;
using static NanoFilter.Formats.Exports.SourceText;

namespace NanoFilter.Formats.Exports;

/// <summary>The pieces that one stage adds to a <see cref="CExport"/>.</summary>
/// <param name="Step">Statements that replace "x" with its output. A decimator's "continue" when there is none.</param>
/// <param name="Prime">Statements that settle a zeroed "state" on the input "x", and make it the output.</param>
/// <param name="Helpers">The functions that it shares with other stages, each after those that it calls.</param>
internal sealed record CStage(string Step, string Prime, string[] Helpers)
{
    /// <summary>Its members of the state structure.</summary>
    public string? Fields { get; private init; }

    /// <summary>Its own tables and functions.</summary>
    public string? Definitions { get; private init; }

    public static CStage Of(Stage stage, StageNames names, CHelpers helpers) =>
        stage.Match(
            fir => fir is { Length: 1, Decimation: 1 } ? Gain(fir, names, helpers) : Fir(fir, names, helpers),
            iir => Iir(iir, names, helpers),
            other => Parametric(other, names, helpers)
        );

    private static long Half(FirStage fir) => 1L << (fir.Shift - 1);

    private static string SumType(FirStage fir) =>
        (fir.Taps.Sum(tap => Math.Abs((long)tap)) << (fir.SampleBits - 1)) + Half(fir) <= int.MaxValue
            ? "int32_t"
            : "int64_t";

    /// <summary>What a FIR makes of an input that fills its window.</summary>
    private static string Scale(FirStage fir, StageNames names) =>
        $"x = {names.Export}_saturate((({SumType(fir)})x * {Number(fir.Taps.Sum(tap => (long)tap))} + {Half(fir)})"
        + $" >> {fir.Shift});";

    private static CStage Gain(FirStage fir, StageNames names, CHelpers helpers) =>
        new(
            $"{Scale(fir, names)} /* A gain of {Number(fir.DcGain)}. */",
            Scale(fir, names),
            [helpers.Saturate]
        );

    private static CStage Fir(FirStage fir, StageNames names, CHelpers helpers)
    {
        (string name, string stage, string sample) = (names.Export, names.Field, helpers.Sample);
        int count = fir.Length;
        bool decimates = fir.Decimation > 1;
        string skip = $$"""
            if (++state->{{stage}}_count < {{fir.Decimation}}) {
                continue;
            }
            state->{{stage}}_count = 0;

            """;
        return new CStage(
            $"{name}_store(state->{stage}_history, &state->{stage}_newest, {count}, x);\n"
                + (decimates ? skip : "")
                + $"x = {names.Symbol}_output(state->{stage}_history + state->{stage}_newest);",
            $"{name}_fill(state->{stage}_history, {2 * count}, x);\n{Scale(fir, names)}",
            [helpers.Saturate, helpers.Fill, helpers.Store]
        )
        {
            Fields =
                $"{sample} {stage}_history[{2 * count}];\nint {stage}_newest;"
                + (decimates ? $"\nint32_t {stage}_count;" : ""),
            Definitions = $$"""
                /* {{Describe(fir)}}. The taps are times 2^{{fir.Shift}}, and the first weighs the newest sample. */
                static const int16_t {{names.Symbol}}_taps[{{count}}] = {
                {{Wrap(fir.Taps.Select(tap => Number(tap)), 4)}}
                };

                static {{sample}} {{names.Symbol}}_output(const {{sample}} *window)
                {
                    {{SumType(fir)}} sum = {{Half(fir)}};
                    for (int i = 0; i < {{count}}; i++) {
                        sum += ({{helpers.Product}}){{names.Symbol}}_taps[i] * window[i];
                    }
                    return {{name}}_saturate(sum >> {{fir.Shift}});
                }
                """,
        };
    }

    private static CStage Iir(IirStage iir, StageNames names, CHelpers helpers)
    {
        string arguments = $"{names.Symbol}_sections, state->{names.Field}, {iir.Sections.Length}, x";
        return new CStage(
            $"x = {names.Export}_cascade({arguments});",
            $"x = {names.Export}_settle({arguments});",
            [helpers.Saturate, helpers.Cascade]
        )
        {
            Fields = $"int32_t {names.Field}[{iir.Sections.Length}][5];",
            Definitions = $$"""
                /* {{Describe(iir)}}. */
                static const int32_t {{names.Symbol}}_sections[{{iir.Sections.Length}}][5] = {
                {{Indent(iir.Sections.Select(Row), 4)}}
                };
                """,
        };
    }

    private static string Row(Section section) => $"{{ {string.Join(", ", section.ToQ29().Select(c => Number(c)))} }},";

    private static CStage Parametric(ParametricStage stage, StageNames names, CHelpers helpers)
    {
        string kind = $"nfl_{stage.Kind.Replace('-', '_')}",
            state = stage.NativeStateWords > 0 ? $"state->{names.Field}" : "NULL",
            arguments = $"&{names.Symbol}_parameters, {state}, x",
            words = stage.Parameters.IsEmpty ? "NULL" : $"{names.Symbol}_words",
            values = string.Join(", ", stage.Parameters.Select(word => CInteger(word))),
            table = stage.Parameters.IsEmpty ? "" : $"static const int32_t {words}[] = {{ {values} }};\n",
            members = $"{words}, {stage.Parameters.Length}, {stage.SampleBits}";
        string step =
            stage.Factor == 1
                ? $"x = ({helpers.Sample}){kind}_step({arguments});"
                : $$"""
                    const int32_t {{names.Field}} = {{kind}}_step({{arguments}});
                    if ({{names.Field}} == NFL_NO_OUTPUT) {
                        continue;
                    }
                    x = ({{helpers.Sample}}){{names.Field}};
                    """;
        return new CStage(
            step,
            $"x = ({helpers.Sample}){kind}_prime({arguments});",
            [CHelpers.Embedded("nfl_kind"), CHelpers.Embedded(kind)]
        )
        {
            Fields = stage.NativeStateWords > 0 ? $"int32_t {names.Field}[{stage.NativeStateWords}];" : null,
            Definitions = $$"""
                /* {{Describe(stage)}}. */
                {{table}}static const nfl_parameters {{names.Symbol}}_parameters = { {{members}} };
                """,
        };
    }
}
