using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Workbench;

/// <summary>What results say of a stage that depends on its kind.</summary>
/// <param name="SizeKey">The key of a spec that fixes its size.</param>
/// <param name="Size">That key's value.</param>
/// <param name="Bits">The width of its integers.</param>
/// <param name="Integers">Their format, in words.</param>
/// <param name="Certificate">The proof that its floating-point design is the best, if there is one.</param>
internal sealed record StageFacts(string SizeKey, int Size, int Bits, string Integers, Certificate? Certificate = null)
{
    public static StageFacts Of(Stage stage) =>
        stage.Match<StageFacts>(
            fir => new("taps", fir.Length, fir.Spec?.Bits ?? 16, $"shift {fir.Shift}", fir.Certificate),
            iir => new("order", iir.Order, iir.Bits, $"{iir.Bits}-bit coefficients"),
            other => new("length", other.Span, other.SampleBits, "exact")
        );

    /// <summary>"lowpass, equiripple, 47 taps, shift 17".</summary>
    public static string Describe(Stage stage)
    {
        string type = stage.Spec is { } spec ? Names.Of(spec.Type) : stage.Method;
        return stage.Match(Linear, Linear, other => other.Summary);

        string Linear(Stage linear) =>
            string.Join(
                ", ",
                new[]
                {
                    type,
                    linear.Method,
                    linear.SizeText,
                    linear.IsQuantized ? Of(linear).Integers : "floating point",
                }.Distinct()
            );
    }

    /// <summary>As for a lone stage, or "decimate by 100, in 3 parts".</summary>
    public static string Describe(StageGroup group) =>
        group.Decimation == 1 || group.Parts[0] is ParametricStage
            ? Describe(group.Parts[0])
            : $"decimate by {group.Decimation}, "
                + (group.Parts is [var only] ? only.SizeText : $"in {group.Parts.Length} parts")
                + (group.Parts.All(part => part.IsQuantized) ? "" : ", floating point");

    /// <summary>A FIR part's multiplications, by taps that are not zero, for each input of its decimator.</summary>
    public static double Multiplications(StageGroup group, Stage part) =>
        LinearStage.Of(part).Taps.Count(tap => tap != 0) * part.OutputRateHz / group.RateHz;
}
