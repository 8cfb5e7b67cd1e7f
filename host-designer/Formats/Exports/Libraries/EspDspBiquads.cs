using NanoFilter.Design;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>dsps_biquad_f32 for each section: direct form II, with the feedback terms subtracted.</summary>
internal sealed class EspDspBiquads(IirStage iir) : LibraryKernel(iir, "dsps_biquad_f32")
{
    private float[][] Rows =>
        [.. iir.Values().Select(s => new[] { (float)s.B0, (float)s.B1, (float)s.B2, (float)s.A1, (float)s.A2 })];

    public override double[] Run(double[] input) => Rows.Aggregate(input, (signal, c) =>
        {
            float w1 = 0,
                w2 = 0;
            return Array.ConvertAll(signal, x =>
            {
                float w = (float)x - c[3] * w1 - c[4] * w2,
                    y = c[0] * w + c[1] * w1 + c[2] * w2;
                (w2, w1) = (w1, w);
                return (double)y;
            });
        });

    public override LibraryCode Code(StageNames names, string block) =>
        new(
            "/* A row for each section: b0, b1, b2, a1, a2. */\n"
                + Table(
                    $"float {names.Symbol}_sections",
                    5 * Rows.Length,
                    SourceText.Rows(Rows.Select(row => row.Select(c => SampleFormat.F32.Literal(c))), 4)
                ),
            $"float {names.Field}_history[{Rows.Length}][2];",
            SetUp: "",
            $$"""
            for (int i = 0; i < {{Rows.Length}}; i++) {
                {{Function}}(i == 0 ? from : to, to, count,
                    {{names.Symbol}}_sections + 5 * i, state->{{names.Field}}_history[i]);
            }
            """
        );
}
