using NanoFilter.Design;
using NanoFilter.Design.Specs;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>A DSP library in C that filters can be exported to.</summary>
/// <param name="Name">Its name, for people.</param>
/// <param name="Suffix">Follows the filter's name in file names and symbols.</param>
/// <param name="Include">The lines that include its headers.</param>
/// <param name="Formats">Its sample formats, cheapest first.</param>
/// <param name="Kernels">
/// The ways in which it can run a stage in a format, cheapest first; there may be none. A stage that is to run in
/// floats comes from <see cref="SinglePrecision"/>.
/// </param>
internal sealed record DspLibrary(
    string Name,
    string Suffix,
    string Include,
    IReadOnlyList<SampleFormat> Formats,
    Func<Stage, Target, SampleFormat, IEnumerable<LibraryKernel>> Kernels
)
{
    public static readonly DspLibrary Cmsis = new(
        "CMSIS-DSP",
        "cmsis",
        "#include \"arm_math.h\"",
        [SampleFormat.Q15, SampleFormat.Q31, SampleFormat.F32],
        (stage, target, format) =>
            stage.Match(
                fir => CmsisFir.For(fir, target, format),
                iir => CmsisBiquads.For(iir, target, format),
                other => other is RectifyStage rectify ? [new CmsisAbs(rectify, format)] : []
            )
    )
    {
        ReadsPastBlock = true,
        Rectifies = true,
        MostDecimation = byte.MaxValue,
    };

    public static readonly DspLibrary EspDsp = new(
        "ESP-DSP",
        "esp_dsp",
        "#include \"dsps_biquad.h\"\n#include \"dsps_fir.h\"",
        [SampleFormat.Q15, SampleFormat.F32],
        (stage, _, format) =>
            stage.Match(
                fir => format == SampleFormat.F32 ? [new EspDspFloatFir(fir)] : EspDspIntegerFir.For(fir),
                iir => format == SampleFormat.F32 ? [new EspDspBiquads(iir)] : [],
                other => []
            )
    )
    {
        MostDecimation = short.MaxValue,
    };

    /// <summary>Whether a function may read, and not use, up to a block's worth of memory after its input.</summary>
    public bool ReadsPastBlock { get; private init; }

    private bool Rectifies { get; init; }

    /// <summary>The largest factor that its decimators' parameter holds.</summary>
    private int MostDecimation { get; init; }

    /// <summary>The formats that have room for the filter's samples, cheapest first.</summary>
    public IEnumerable<SampleFormat> FormatsFor(Filter filter) =>
        Formats.Where(format => format.Holds(filter.SampleBits));

    /// <summary>The format of this name, which must have room for the filter's samples.</summary>
    public SampleFormat FormatNamed(string name, Filter filter)
    {
        SampleFormat? named = Formats.FirstOrDefault(f => f.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        string choices = $"Choose from {string.Join(", ", FormatsFor(filter).Select(format => format.Name))}";
        return named is null ? throw new InputException($"{Name} has no format \"{name}\".", $"{choices}.")
            : named.Holds(filter.SampleBits) ? named
            : throw new InputException(
                $"{named.Name} cannot hold the samples of a filter with sample_bits = {filter.SampleBits}.",
                $"{choices}, or export {Control.ExportTarget} c."
            );
    }

    /// <summary>Refuses a filter with stages that the library has no function for, and names each.</summary>
    public void RequireFunctionsFor(Filter filter)
    {
        string[] missing =
        [
            .. filter.Stages.SelectMany(
                IEnumerable<string> (stage, index) => Lack(stage) is { } lack ? [$"no {lack} (stage {index + 1})"] : []
            ),
        ];
        if (missing.Length > 0)
        {
            throw new InputException(
                $"{Name} has {string.Join(", and ", missing)}.",
                $"Export {Control.ExportTarget} c, which runs every stage and needs no library."
            );
        }
    }

    private string? Lack(Stage stage) =>
        stage.Match(
            fir => fir.Decimation > MostDecimation
                ? $"function to decimate by {fir.Decimation}, as {MostDecimation} is its most in one step"
                : null,
            iir => null,
            other => other is RectifyStage && Rectifies ? null : $"function for {other.Kind}"
        );
}
