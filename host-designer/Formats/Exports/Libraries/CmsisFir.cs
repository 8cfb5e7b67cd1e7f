using NanoFilter.Design;
using NanoFilter.Design.Specs;
using static NanoFilter.Formats.Exports.Libraries.LibraryMath;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>arm_fir_q15, arm_fir_q31 and arm_fir_f32, and the arm_fir_decimate functions that sum as they do.</summary>
/// <remarks>
/// The integer ones truncate, and hold only taps below 1, so larger taps are halved and the output doubled again.
/// arm_fir_q31 wraps, so its taps are halved until no input can overflow it.
/// </remarks>
internal sealed class CmsisFir : LibraryKernel
{
    private const int Q15Shift = 15,
        Q31Shift = 31,
        LeastQ15Taps = 4,
        MostUnrolledQ15Taps = 32,
        UnrolledDecimatorTaps = 4,
        HeliumLanes = 8;

    private readonly SampleFormat _format;
    private readonly int _halvings;
    private readonly double[] _taps;

    private CmsisFir(FirStage fir, SampleFormat format, int halvings)
        : base(fir, $"arm_fir_{(fir.Decimation > 1 ? "decimate_" : "")}{format.Name}") =>
        (_format, _halvings, _taps) = (
            format,
            halvings,
            [.. fir.Values().Select(tap => Math.ScaleB(tap * format.FullScale, -halvings))]
        );

    public static IEnumerable<LibraryKernel> For(FirStage fir, Target target, SampleFormat format)
    {
        if (format == SampleFormat.Q15)
        {
            FirStage coarse = fir.Shift > Q15Shift ? Requantizer.AtShift(target, fir, Q15Shift) : fir;
            coarse = fir with { Taps = coarse.Taps, Shift = coarse.Shift };
            return [new CmsisFir(coarse, format, Halvings(coarse.Values()))];
        }

        return [new CmsisFir(fir, format, format == SampleFormat.F32 ? 0 : Halvings([fir.Values().Sum(Math.Abs)]))];
    }

    public override double[] Run(double[] input) =>
        _format == SampleFormat.F32
            ? FloatFir(_taps, input, Stage.Factor)
            :
            [
                .. Sums([.. _taps.Select(tap => (long)tap)], input, Stage.Factor)
                    .Select(sum =>
                        _format.Saturate(
                            Math.ScaleB(
                                _format.Saturate(sum >> (_format == SampleFormat.Q15 ? Q15Shift : Q31Shift)),
                                _halvings
                            )
                        )
                    ),
            ];

    public override LibraryCode Code(StageNames names, string block)
    {
        LibraryCode code = Stage.Factor > 1 ? Decimating(names, block) : AtOneRate(names, block);
        return _halvings > 0
            ? code with { Process = $"{code.Process}\narm_shift_{_format.Name}(to, {_halvings}, to, count);" }
            : code;
    }

    private string TapTable(StageNames names, int count) =>
        $"/* In reverse order: any padding leads, where it adds no delay. Helium reads zeros past tap {count}. */\n"
        + Table(
            $"const {_format.CType} {names.Symbol}_taps",
            RoundUp(count, HeliumLanes),
            SourceText.Wrap(Reversed(_taps, count).Select(_format.Literal), 4)
        );

    /// <remarks>
    /// Merely delaying the input would give the right outputs too, but each one only after M − 1 further inputs.
    /// </remarks>
    private LibraryCode Decimating(StageNames names, string block)
    {
        (string stage, string type, int factor) = (names.Field, _format.CType, Stage.Factor);
        int count = RoundUp(Math.Max(_taps.Length, factor), UnrolledDecimatorTaps);
        var periods = new WholePeriods(stage, factor);
        return new LibraryCode(
            TapTable(names, count),
            $"""
            arm_fir_decimate_instance_{_format.Name} {stage};
            {type} {stage}_history[{count + HeliumLanes} + {periods.Most(block)}];
            {periods.Fields(type, block, spare: factor - 1 + HeliumLanes)}
            """,
            $$"""
            if (arm_fir_decimate_init_{{_format.Name}}(&state->{{stage}}, {{count}}, {{factor}}, {{names.Symbol}}_taps,
                    state->{{stage}}_history, {{periods.Most(block)}}) != ARM_MATH_SUCCESS) {
                return 0;
            }
            """,
            periods.Around(
                $"""
                /*
                 * Of every {factor} outputs the library keeps the first, and this filter the last. So the call starts {factor
                    - 1} in,
                 * and the inputs before that go straight into the history. There they replace the {factor
                    - 1} that the last
                 * call read past its end and did not use.
                 */
                memcpy(state->{stage}_history + {count - factor}, {periods.Inputs}, {factor - 1} * sizeof *from);
                {Function}(&state->{stage}, {periods.Inputs} + {factor - 1}, to, count * {factor});
                """
            )
        );
    }

    private LibraryCode AtOneRate(StageNames names, string block)
    {
        string type = _format.CType,
            name = _format.Name,
            stage = names.Field;
        int count = _format == SampleFormat.Q15 ? Math.Max(RoundUp(_taps.Length, 2), LeastQ15Taps) : _taps.Length;
        string init =
            $"arm_fir_init_{name}(&state->{stage}, {count}, {names.Symbol}_taps, state->{stage}_history, {block})";
        (string fields, string setUp, string process) =
            _format == SampleFormat.Q15 ? InFoursAndOnes(stage, count, init) : AtOneOffset(stage, count, init, block);
        return new LibraryCode(
            TapTable(names, count),
            $"arm_fir_instance_{name} {stage};\n"
                + $"{type} {stage}_history[{RoundUp(count, HeliumLanes)} + 3 * {block}];{fields}",
            setUp,
            process
        );
    }

    private (string Fields, string SetUp, string Process) InFoursAndOnes(string stage, int taps, string init) =>
        (
            "",
            $"if ({init} != ARM_MATH_SUCCESS) {{\n    return 0;\n}}",
            taps <= MostUnrolledQ15Taps
                ? $"{Function}(&state->{stage}, from, to, count);"
                : $$"""
                /* Helium's kernel for this many taps is wrong when count % 4 is 2 or 3, so the rest go singly. */
                for (uint32_t at = 0, part; at < count; at += part) {
                    part = count - at < 4 ? 1 : count - count % 4;
                    {{Function}}(&state->{{stage}}, from + at, to + at, part);
                }
                """
        );

    /// <remarks>
    /// The layout is asked of the library at run time and not of its macros, because a library that was built
    /// elsewhere may have had other ones.
    /// </remarks>
    private (string Fields, string SetUp, string Process) AtOneOffset(string stage, int taps, string init, string block)
    {
        string unusedScratch =
            _format == SampleFormat.F32 ? $"{block} - count" : $"2 * ({block} - (count + 3) / 4 * 4)";
        return (
            $"\nint {stage}_has_scratch;",
            $"""
            /* Only a library that keeps scratch space before the history clears this far. */
            state->{stage}_history[{taps} + {block}] = 1;
            {init};
            state->{stage}_has_scratch = state->{stage}_history[{taps} + {block}] < 1;
            """,
            $$"""
            /* Helium seeks the history after scratch space that grows with count. This keeps it in one place. */
            if (state->{{stage}}_has_scratch) {
                state->{{stage}}.pState = state->{{stage}}_history + ({{unusedScratch}});
            }
            {{Function}}(&state->{{stage}}, from, to, count);
            """
        );
    }
}
