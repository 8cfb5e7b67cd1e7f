using NanoFilter.Design;
using NanoFilter.Design.Quantization.Taps;
using NanoFilter.Design.Specs;
using static NanoFilter.Formats.Exports.Libraries.LibraryMath;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>arm_fir_q15, arm_fir_q31 and arm_fir_f32.</summary>
/// <remarks>
/// The integer ones truncate, and hold only taps below 1, so larger taps are halved and the output doubled again.
/// arm_fir_q31 wraps, so its taps are halved until no input can overflow it.
/// </remarks>
internal sealed class CmsisFir : LibraryKernel
{
    private const int Q15Shift = 15,
        Q31Shift = 31,
        LeastQ15Taps = 4,
        HeliumLanes = 8;

    private readonly SampleFormat _format;
    private readonly int _halvings;
    private readonly double[] _taps;

    private CmsisFir(FirStage fir, SampleFormat format, int halvings)
        : base(fir, $"arm_fir_{format.Name}") =>
        (_format, _halvings, _taps) = (
            format,
            halvings,
            [.. fir.Values().Select(tap => Math.ScaleB(tap * format.FullScale, -halvings))]
        );

    public static IEnumerable<LibraryKernel> For(FirStage fir, Target target, SampleFormat format)
    {
        if (format == SampleFormat.Q15)
        {
            FirStage coarse = fir.Shift > Q15Shift ? FirQuantizer.Requantize(target, fir, Q15Shift) : fir;
            return [new CmsisFir(coarse, format, Halvings(coarse.Values()))];
        }

        return [new CmsisFir(fir, format, format == SampleFormat.F32 ? 0 : Halvings([fir.Values().Sum(Math.Abs)]))];
    }

    public override double[] Run(double[] input) =>
        _format == SampleFormat.F32
            ? FloatFir(_taps, input)
            :
            [
                .. Sums([.. _taps.Select(tap => (long)tap)], input)
                    .Select(sum =>
                        _format.Saturate(
                            Math.ScaleB(
                                _format.Saturate(sum >> (_format == SampleFormat.Q15 ? Q15Shift : Q31Shift)),
                                _halvings
                            )
                        )
                    ),
            ];

    public override KernelCode Code(string stage, string block)
    {
        string type = _format.CType,
            name = _format.Name;
        int count = _format == SampleFormat.Q15 ? Math.Max(RoundUp(_taps.Length, 2), LeastQ15Taps) : _taps.Length;
        string init = $"arm_fir_init_{name}(&state->{stage}, {count}, {stage}_taps, state->{stage}_history, {block})";
        return new KernelCode(
            $"/* In reverse order: any padding leads, where it adds no delay. Helium reads zeros past tap {count}. */\n"
                + Table(
                    $"const {type} {stage}_taps",
                    RoundUp(count, HeliumLanes),
                    SourceText.Wrap(Reversed(_taps, count).Select(_format.Literal), 4)
                ),
            $"arm_fir_instance_{name} {stage};\n{type} {stage}_history[{count} + 3 * {block}];",
            _format == SampleFormat.Q15 ? $"if ({init} != ARM_MATH_SUCCESS) {{\n    return 0;\n}}" : $"{init};",
            $"{Function}(&state->{stage}, from, to, count);"
                + (_halvings > 0 ? $"\narm_shift_{name}(to, {_halvings}, to, count);" : "")
        );
    }
}
