using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>Chooses the coefficients of a float export.</summary>
internal static class SinglePrecision
{
    private const int SectionBits = 30;

    /// <summary>The floating-point design in floats if that meets the spec, else the integers' values.</summary>
    /// <remarks>A search can find integers that meet a spec which their floating-point start misses.</remarks>
    public static (StageGroup Group, string? Origin) Choose(StageGroup group, Target target)
    {
        if (!group.Parts[0].IsLinear)
        {
            return (group, null);
        }

        StageGroup design = group with { Parts = [.. group.Parts.Select(part => FromDesign(part, target))] };
        return Judge.Of(target, design.Whole).Met
            ? (design, "the floating-point design")
            : (
                group with { Parts = [.. group.Parts.Select(FromIntegers)] },
                "the integers' values, since the floating-point design misses in single precision"
            );
    }

    private static Stage FromDesign(Stage stage, Target target) =>
        stage.Match<Stage>(
            fir => fir with { Ideal = [.. fir.Ideal.Select(tap => (double)(float)tap)], Taps = [] },
            iir => Round(iir, holdsDc: DcGainKey.Stated(target.Spec).DcGain is not null),
            other => other
        );

    /// <summary>Rounding a narrow filter's poles moves its gain at 0 Hz. The first numerator can restore it.</summary>
    private static IirStage Round(IirStage iir, bool holdsDc)
    {
        IirStage rounded = iir with { Sections = [.. iir.Ideal.Select(Round)] };
        double factor = iir.WithoutIntegers().DcGain / rounded.DcGain;
        return holdsDc && double.IsNormal(factor)
            ? rounded with { Sections = rounded.Sections.SetItem(0, Round(iir.Ideal[0].Times(factor))) }
            : rounded;
    }

    private static Stage FromIntegers(Stage stage) =>
        stage.Match<Stage>(fir => fir, iir => iir with { Sections = [.. iir.Values().Select(Round)] }, other => other);

    /// <summary>Floats held as integers, so that the judge also measures how far rounding moved the response.</summary>
    /// <remarks>The numerator's shift may pass the kernel's limit, and so keeps every bit of a small one.</remarks>
    private static Section Round(Biquad s)
    {
        double largest = Math.Max(Math.Abs(s.B0), Math.Max(Math.Abs(s.B1), Math.Abs(s.B2)));
        int bShift = largest > 0 ? SectionBits - 1 - Math.ILogB(largest) : 0,
            aShift = Section.KernelShift;
        return new Section(
            Whole(s.B0, bShift),
            Whole(s.B1, bShift),
            Whole(s.B2, bShift),
            bShift,
            Whole(s.A1, aShift),
            Whole(s.A2, aShift),
            aShift
        );

        static int Whole(double value, int shift) => (int)Math.Round(Math.ScaleB((float)value, shift));
    }
}
