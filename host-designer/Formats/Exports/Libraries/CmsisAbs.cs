using NanoFilter.Design;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>arm_abs_q15, arm_abs_q31 and arm_abs_f32. The integer ones saturate.</summary>
internal sealed class CmsisAbs(RectifyStage stage, SampleFormat format) : LibraryKernel(stage, $"arm_abs_{format.Name}")
{
    public override double[] Run(double[] input) =>
        [.. input.Select(x => format == SampleFormat.F32 ? Math.Abs(x) : format.Saturate(Math.Abs(x)))];

    public override LibraryCode Code(StageNames names, string block) =>
        new(Tables: "", Fields: "", SetUp: "", $"(void)state;\n{Function}(from, to, count);");
}
