using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Finds lists whose layout was inferred from their shape, but which fit another layout too.</summary>
internal static class LayoutChecks
{
    /// <summary>A Butterworth section's a2 is never smaller than 0.17.</summary>
    private const double LeastResonantA2 = 0.15;

    /// <param name="given">How the blocks were read.</param>
    /// <param name="choice">The blocks.</param>
    /// <param name="one">The value that stands for 1, if that is known.</param>
    public static IEnumerable<Ambiguity> Of(GivenCoefficients given, BlockChoice choice, double? one)
    {
        CoefficientBlock main = choice.Main;
        double[] values = main.Values;
        bool isSymmetric = Symmetry.Of(values, toleranceShare: 1e-4) != 0;
        if (AmbiguousA0(given, choice) is { } lead)
        {
            yield return Open(
                $"The denominator starts with {Wording.Number(lead)}, so its leading 1 may have been left out.",
                "If it was, set layout = \"biquads\" (feedback subtracted) or \"cmsis\" (added). If that is a0, set "
                    + "layout = \"rows\". If these are two sets of taps, set array and layout = \"taps\"."
            );
        }

        if (given.IsTaps && !isSymmetric && given.B.Length == values.Length && MayBeCount(values[0], values[1..]))
        {
            yield return Open(
                $"The first value, {Wording.Number(values[0])}, may be a count and not a tap, and "
                    + $"{Wording.Count(values.Length - 1, "value")} follow it.",
                "Set layout = \"count-then-taps\" if it is, or else layout = \"taps\"."
            );
        }

        if (given.IsTaps && WrappedWidth(values) is { } bits)
        {
            yield return Open(
                $"These look like words of {bits} bits in two's complement, with the negative ones written unsigned.",
                "Write those with their minus signs. If all are positive, set layout = \"taps\"."
            );
        }

        if (choice.Denominator is not null || main.IsNamedTaps)
        {
            yield break;
        }

        if (given.Sections.Length == 1 && !main.IsNamedSections && (isSymmetric || !IsDesigned(values, one)))
        {
            yield return Open(
                "These six numbers may be taps, or one biquad, since the fourth is 1.",
                "Set layout = \"taps\" or layout = \"sos\"."
            );
        }

        bool isWholeList = given.B.Length + given.A.Length == values.Length;
        if (isWholeList && !isSymmetric && (MayBeSections(main, 5, one) || MayBeSections(main, 6, one)))
        {
            yield return Open(
                $"These {values.Length} numbers may be {(given.IsTaps ? "taps" : "b and a")}, or "
                    + $"{(values.Length <= 6 ? "one biquad" : "biquads")}.",
                $"Set layout to \"{(given.IsTaps ? "taps" : "rows")}\", or to {LayoutResolver.SectionLayouts}."
            );
        }
    }

    /// <summary>Whether b0 b1 b2 a1 a2 have a standard section's pattern, which other orders would lack.</summary>
    public static bool HasStandardZeros(double[] row) =>
        row is [not 0 and var b0, var b1, var b2, var a1, var a2]
        && (AreAlike(b0, b2) || AreAlike(b1, a1) || (b2 == 0 && a2 == 0 && a1 != 0));

    /// <summary>Whether unsigned words make a smoother list if their top bit is a sign.</summary>
    public static bool IsSmootherSigned(double[] words, int bits) =>
        words.All(word => word >= 0 && word < Math.ScaleB(1, bits) && double.IsInteger(word))
        && words.Max() >= Math.ScaleB(0.75, bits)
        && Variation(words.Select(word => word < Math.ScaleB(0.5, bits) ? word : word - Math.ScaleB(1, bits)))
            < Variation(words);

    private static Ambiguity Open(string problem, string fix) => new(problem, fix, CoefficientKeys.Layout);

    private static double Variation(IEnumerable<double> values) =>
        values.Prepend(0).Zip(values.Append(0), (before, after) => Math.Abs(after - before)).Sum();

    private static int? WrappedWidth(double[] values) =>
        values.Min() > Math.ScaleB(0.1, Math.ILogB(values.Max())) ? null
        : IsSmootherSigned(values, 16) ? 16
        : IsSmootherSigned(values, 32) ? 32
        : null;

    /// <summary>An a0 is 1, a fixed-point 1, or a little over 1 in a denominator as long as its numerator.</summary>
    private static double? AmbiguousA0(GivenCoefficients given, BlockChoice choice)
    {
        IEnumerable<(double[] B, double[] A)> pairs =
            given.A.Length > 1 ? [(given.B, given.A)] : choice.Main.Rows.Zip(choice.Denominator?.Rows ?? []);
        return pairs.Where(pair => pair.A.Length > 1 && !IsLead(pair.A[0], pair.B.Length - pair.A.Length))
            .Select(pair => (double?)pair.A[0])
            .FirstOrDefault();

        static bool IsLead(double a0, int shortfall) =>
            a0 >= 1
            && (
                shortfall == 0 || double.IsPow2(a0) || double.IsPow2(a0 + 1) || (double.IsInteger(a0) && shortfall != 1)
            );
    }

    private static bool MayBeCount(double first, double[] rest) =>
        first >= 2
        && double.IsInteger(first)
        && rest.Length > 0
        && (
            first == rest.Length
            || (first == rest.Length - 1 && Symmetry.Of(rest) != 0)
            || (!rest.All(double.IsInteger) && (first == rest.Length - 1 || rest.All(tap => Math.Abs(tap) <= 1)))
        );

    private static bool MayBeSections(CoefficientBlock block, int width, double? one) =>
        block.Values.Length % width == 0
        && (block.IsNamedSections || block.Values.Chunk(width).All(row => IsDesigned(row, one)));

    /// <summary>Small taps pass for stable feedback, so a row also needs the look of a designed section.</summary>
    private static bool IsDesigned(double[] row, double? one)
    {
        // Unscaled integers are assumed to span ±2, as a biquad's coefficients usually do.
        double a0 = one ?? (row.All(double.IsInteger) ? Math.ScaleB(1, Math.ILogB(1 + row.Max(Math.Abs))) : 1);
        return row switch
        {
            [var b0, var b1, var b2, var a1, var a2] =>
                IsSection(b0, b1, b2, a1, a2, a0)
                || (AreAlike(b2, a2) && IsSection(b2, a1, a2, b0, b1, a0)),
            [var b0, var b1, var b2, var fourth, var a1, var a2] =>
                (b1 == 0 && IsSection(b0, b2, fourth, a1, a2, a0))
                || (fourth >= 1 && IsSection(b0, b1, b2, a1, a2, fourth))
                || (b0 >= 1 && AreAlike(fourth, a2) && IsSection(fourth, a1, a2, b1, b2, b0)),
            _ => false,
        };
    }

    private static bool IsSection(double b0, double b1, double b2, double a1, double a2, double a0) =>
        Math.Abs(a2) < a0
        && Math.Abs(a1) < a0 + Math.Abs(a2)
        && (
            HasStandardZeros([b0, b1, b2, a1, a2])
            || Math.Abs(a1) > a0
            || (Math.Abs(b2) <= Math.Abs(b0) && Math.Abs(a2) >= LeastResonantA2 * a0)
        );

    private static bool AreAlike(double x, double y) => x != 0 && Math.Abs(Math.Abs(y / x) - 1) < 2e-3;
}
