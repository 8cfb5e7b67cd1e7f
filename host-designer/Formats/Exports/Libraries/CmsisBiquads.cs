using NanoFilter.Design;
using NanoFilter.Design.Specs;
using static NanoFilter.Formats.Exports.Libraries.LibraryMath;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>CMSIS-DSP's biquad cascades. They add the feedback terms, so a1 and a2 are stored negated.</summary>
/// <remarks>The Q31 ones wrap, so their input is shifted down until no signal can overflow a section.</remarks>
internal sealed class CmsisBiquads : LibraryKernel
{
    private const int Q15Shift = 15,
        Q31Shift = 31,
        Q15Attempts = 2,
        MostGuardBits = 24;

    private readonly Form _form;
    private readonly int _postShift,
        _guardBits;
    private readonly double[][] _rows;

    private CmsisBiquads(IirStage iir, Form form, int guardBits = 0)
        : base(iir, form.Function)
    {
        (_form, _guardBits) = (form, guardBits);
        _postShift = form == Form.Float ? 0 : PostShift(iir);
        _rows =
        [
            .. Rows(iir).Select(row => row.Select(c => Math.ScaleB(c * form.Format.FullScale, -_postShift)).ToArray()),
        ];
    }

    public static IEnumerable<LibraryKernel> For(IirStage iir, Target target, SampleFormat format)
    {
        if (format == SampleFormat.F32)
        {
            return [new CmsisBiquads(iir, Form.Float)];
        }

        if (format == SampleFormat.Q15)
        {
            // The search can lift a coefficient to the next power of two, which costs a bit of shift.
            return Enumerable
                .Range(PostShift(iir), 2)
                .SelectMany(postShift =>
                    Requantizer
                        .In16Bits(target, iir, maxShift: Q15Shift - postShift)
                        .Where(coarse => PostShift(coarse) <= postShift)
                )
                .Take(Q15Attempts)
                .Select(coarse => new CmsisBiquads(coarse, Form.Q15));
        }

        // The margin covers the rounding noise that rides on the largest signal.
        return NoiseProbe.LargestGain(iir) is { } gain && Halvings([1.01 * gain]) is <= MostGuardBits and var guardBits
            ? [new CmsisBiquads(iir, Form.Q31, guardBits), new CmsisBiquads(iir, Form.Q31Wide, guardBits)]
            : [];
    }

    public override double[] Run(double[] input)
    {
        if (_form == Form.Float)
        {
            return _rows.Aggregate(input, Transposed);
        }

        double[] lowered = [.. input.Select(x => Math.Floor(Math.ScaleB(x, -_guardBits)))];
        return
        [
            .. _rows.Aggregate(lowered, DirectForm1).Select(y => _form.Format.Saturate(Math.ScaleB(y, _guardBits))),
        ];
    }

    public override LibraryCode Code(StageNames names, string block)
    {
        string stage = names.Field;
        SampleFormat format = _form.Format;
        double[][] rows = _form == Form.Q15 ? [.. _rows.Select(c => new[] { c[0], 0, c[1], c[2], c[3], c[4] })] : _rows;
        string layout = _form == Form.Q15 ? "b0, 0, b1, b2, -a1, -a2" : "b0, b1, b2, -a1, -a2";
        string scale = _form == Form.Float ? "" : $", times 2^{Math.ILogB(format.FullScale) - _postShift}";
        int history = rows.Length * (_form == Form.Float ? 2 : 4);
        string call = $"{Function}(&state->{stage}, from, to, count);";
        call = _form.LeastBlock > 1 ? WithShortBlocks(call, names, rows[0].Length) : call;
        return new LibraryCode(
            $"/* A row for each section: {layout}{scale}. */\n"
                + Table(
                    $"const {format.CType} {names.Symbol}_sections",
                    rows.Length * rows[0].Length,
                    SourceText.Rows(rows.Select(row => row.Select(format.Literal)), 4)
                ),
            $"{_form.Instance} {stage};\n{_form.StateType} {stage}_history[{history}];",
            $"{_form.Init}(&state->{stage}, {rows.Length}, {names.Symbol}_sections, state->{stage}_history"
                + (_form == Form.Float ? ");" : $", {_postShift});"),
            _guardBits == 0
                ? call
                : $"""
                /* The cascade wraps on overflow. Scaled down it cannot, and the shift back up saturates. */
                arm_shift_q31(from, -{_guardBits}, from, count);
                {call}
                arm_shift_q31(to, {_guardBits}, to, count);
                """
        );
    }

    /// <summary>Runs a block that is too short for the library in plain C, on the library's documented state.</summary>
    private string WithShortBlocks(string call, StageNames names, int rowLength)
    {
        string type = _form.Format.CType;
        int b1 = rowLength - 4;
        string output = _form == Form.Q15 ? "y > INT16_MAX ? INT16_MAX : y < INT16_MIN ? INT16_MIN : y" : "y";
        return $$"""
            if (count >= {{_form.LeastBlock}}) {
                {{call}}
            } else {
                /* Helium's kernel overruns memory on a block this short. These are the portable kernel's sums. */
                for (uint32_t n = 0; n < count; n++) {
                    {{type}} x = from[n];
                    for (int k = 0; k < {{_rows.Length}}; k++) {
                        const {{type}} *c = {{names.Symbol}}_sections + {{rowLength}} * k;
                        {{type}} *z = state->{{names.Field}}_history + 4 * k;
                        int64_t y = (int64_t)c[0] * x;
                        for (int i = 0; i < 4; i++) {
                            y += (int64_t)c[{{b1}} + i] * z[i];
                        }
                        y >>= {{Math.ILogB(_form.Format.FullScale) - _postShift}};
                        z[1] = z[0];
                        z[0] = x;
                        z[3] = z[2];
                        z[2] = x = ({{type}})({{output}});
                    }
                    to[n] = x;
                }
            }
            """;
    }

    private static IEnumerable<double[]> Rows(IirStage iir) =>
        iir.Values().Select(s => new[] { s.B0, s.B1, s.B2, 0 - s.A1, 0 - s.A2 });

    private static int PostShift(IirStage iir) => Halvings(Rows(iir).SelectMany(row => row));

    private static double[] Transposed(double[] input, double[] row)
    {
        float[] c = [.. row.Select(value => (float)value)];
        float d1 = 0,
            d2 = 0;
        return Array.ConvertAll(input, sample =>
        {
            float x = (float)sample,
                y = c[0] * x + d1;
            (d1, d2) = (c[1] * x + d2 + c[3] * y, c[2] * x + c[4] * y);
            return (double)y;
        });
    }

    private double[] DirectForm1(double[] input, double[] row)
    {
        long[] c = [.. row.Select(value => (long)value)];
        long x1 = 0,
            x2 = 0,
            y1 = 0,
            y2 = 0;
        return Array.ConvertAll(input, sample =>
        {
            long x = (long)sample,
                forward = c[0] * x + c[1] * x1 + c[2] * x2;
            long y =
                _form == Form.Q31Wide ? (forward + HighProduct(y1, c[3]) + HighProduct(y2, c[4])) << (_postShift + 1)
                : _form == Form.Q31 ? (int)((forward + c[3] * y1 + c[4] * y2) >> (Q31Shift - _postShift))
                : (long)SampleFormat.Q15.Saturate((forward + c[3] * y1 + c[4] * y2) >> (Q15Shift - _postShift));
            (x2, x1, y2, y1) = (x1, x, y1, y);
            return (double)(_form == Form.Q31Wide ? y >> 32 : y);
        });

        static long HighProduct(long wide, long coefficient) => (long)((Int128)wide * coefficient >> 32);
    }

    /// <summary>One function. LeastBlock is the fewest samples that its Helium version can take in a call.</summary>
    private sealed record Form(
        SampleFormat Format,
        string Function,
        string Init,
        string Instance,
        string StateType,
        int LeastBlock = 1
    )
    {
        public static readonly Form Q15 = new(
            SampleFormat.Q15,
            "arm_biquad_cascade_df1_q15",
            "arm_biquad_cascade_df1_init_q15",
            "arm_biquad_casd_df1_inst_q15",
            "int16_t",
            LeastBlock: 4
        );

        public static readonly Form Q31 = new(
            SampleFormat.Q31,
            "arm_biquad_cascade_df1_q31",
            "arm_biquad_cascade_df1_init_q31",
            "arm_biquad_casd_df1_inst_q31",
            "int32_t",
            LeastBlock: 2
        );

        /// <summary>Feeds back 64 bits, which poles close to the unit circle need.</summary>
        public static readonly Form Q31Wide = new(
            SampleFormat.Q31,
            "arm_biquad_cas_df1_32x64_q31",
            "arm_biquad_cas_df1_32x64_init_q31",
            "arm_biquad_cas_df1_32x64_ins_q31",
            "int64_t"
        );

        public static readonly Form Float = new(
            SampleFormat.F32,
            "arm_biquad_cascade_df2T_f32",
            "arm_biquad_cascade_df2T_init_f32",
            "arm_biquad_cascade_df2T_instance_f32",
            "float"
        );
    }
}
