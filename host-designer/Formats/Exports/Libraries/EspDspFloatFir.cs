using NanoFilter.Design;
using static NanoFilter.Formats.Exports.Libraries.LibraryMath;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>
/// dsps_fir_f32 and dsps_fird_f32. Unlike their integer sibling they take the taps reversed on every chip.
/// </summary>
internal sealed class EspDspFloatFir(FirStage fir)
    : LibraryKernel(fir, fir.Decimation > 1 ? "dsps_fird_f32" : "dsps_fir_f32")
{
    private const int VectorLanes = 4;

    public override double[] Run(double[] input) => FloatFir(fir.Values(), input, fir.Decimation);

    public override LibraryCode Code(StageNames names, string block)
    {
        string stage = names.Field;
        int count = RoundUp(fir.Length, VectorLanes);
        (string fields, string call) = EspDspCall.Of(this, stage, SampleFormat.F32, block);
        (string init, string factor) =
            fir.Decimation > 1 ? ("dsps_fird_init_f32", $", {fir.Decimation}") : ("dsps_fir_init_f32", "");
        return new LibraryCode(
            "/* In reverse order, padded to a multiple of 4 at the front, where that adds no delay. */\n"
                + Table(
                    $"__attribute__((aligned(16))) float {names.Symbol}_taps",
                    count,
                    SourceText.Wrap(Reversed(fir.Values(), count).Select(SampleFormat.F32.Literal), 4)
                ),
            $"fir_f32_t {stage};\n/* The library clears 4 more than the taps. */\n"
                + $"__attribute__((aligned(16))) float {stage}_history[{count} + 4];{fields}",
            $$"""
            if ({{init}}(&state->{{stage}}, {{names.Symbol}}_taps,
                    state->{{stage}}_history, {{count}}{{factor}}) != ESP_OK) {
                return 0;
            }
            """,
            call
        );
    }
}
