using System.Text.RegularExpressions;
using NanoFilter.Design;
using static NanoFilter.Formats.Coefficients.CoefficientLayout;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>The order of a section's terms as a comment lists them, such as "b0, b1, b2, -a1, -a2".</summary>
/// <param name="Layout">The layout of that order.</param>
/// <param name="IsSignOpen">Whether the feedback's sign is open: CMSIS-DSP's manual has no minus either.</param>
internal sealed partial record TermOrder(CoefficientLayout Layout, bool IsSignOpen)
{
    /// <summary>Null unless the text gives one order.</summary>
    public static TermOrder? In(string text) =>
        List().Matches(text).Select(Of).Distinct().ToArray() is [var only] ? only : null;

    /// <summary>The block in this order, or null if it cannot be what the comment speaks of.</summary>
    public CoefficientBlock? ApplyTo(CoefficientBlock block) =>
        block is { IsNamedTaps: false, IsGain: false, Values: var values }
        && values.Length % (Layout is Sos or CmsisQ15 ? 6 : 5) == 0
        && Symmetry.Of(values.AsSpan().Trim(0.0).ToArray()) != 1
            ? block with { Layout = Layout, IsSignOpen = IsSignOpen }
            : null;

    private static TermOrder Of(Match list) =>
        list.Groups["zero"].Success ? new(CmsisQ15, false)
        : list.Groups["a0"].Success ? new(Sos, false)
        : list.Groups["minus"].Success ? new(Cmsis, false)
        : new(Biquads, true);

    [GeneratedRegex(
        """
            (?ix) (?<!a[012][,\ ]{1,9}) \bb0 [,\ ]+ ((?<zero>0)[,\ ]+)? b1 [,\ ]+ b2 [,\ ]+
            ((?<a0>a0|1)[,\ ]+a1[,\ ]+ | (?<minus>-)a1[,\ ]+- | a1[,\ ]+) a2\b (?![,\ ]+(g|gain|k|scale)\b)
            """
    )]
    private static partial Regex List();
}
