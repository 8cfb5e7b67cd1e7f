namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>What the comments of MATLAB's C header say about its arrays of whole numbers.</summary>
internal static class MatlabHeader
{
    private static readonly double[] HighestWords = [sbyte.MaxValue, short.MaxValue, int.MaxValue];

    /// <summary>The format of a FIR filter's words, if it is stated and still holds.</summary>
    public static MatlabFormat? TapFormat(CoefficientBlock taps, string text) =>
        !IsConverted(text) && MatlabFormat.In(taps.Context!) is { Count: 1 } all ? Only(all["Numerator"]) : null;

    /// <summary>A numerator and a denominator in different formats, brought to one. Null for anything else.</summary>
    public static CoefficientBlock[]? InOneScale(CoefficientBlock[] blocks, string text)
    {
        ILookup<string, MatlabFormat> formats = MatlabFormat.In(text);
        if (
            IsConverted(text)
            || blocks is not [var b, { Values: [var a0, ..] } a]
            || !b.IsNumeratorOf(a)
            || (Only(formats["Numerator"]), Only(formats["Denominator"])) is not ({ } top, { } bottom)
            || top.FractionBits == bottom.FractionBits
            || Math.Abs(a0 - Math.ScaleB(1, bottom.FractionBits)) > 1
        )
        {
            return null;
        }

        // The rows that hold a section's gain are in the numerator's format too.
        double factor = Math.ScaleB(1, bottom.FractionBits - top.FractionBits);
        return [b with { Rows = [.. b.Rows.Select(row => row.Select(word => word * factor).ToArray())] }, a];
    }

    /// <summary>MATLAB clipped the values that did not fit the header's type, and they cannot be recovered.</summary>
    public static IEnumerable<Ambiguity> Clipping(CoefficientBlock block, string type, string text)
    {
        string? problem =
            !IsConverted(text) ? null
            : block.IsDenominator && block.Values.Any(word => HighestWords.Contains(word < 0 ? -1 - word : word))
                ? "MATLAB clipped the denominator to fit its type."
            : type.StartsWith("uint", StringComparison.Ordinal) && block.Values.AsSpan().Trim(0.0).Contains(0)
                ? "MATLAB has written 0 for any negative value, to fit an unsigned type."
            : null;
        return problem is null ? [] : [new Ambiguity(problem, "Export the header as doubles.", Key: null)];
    }

    /// <summary>Whether the values were cast to another type, which voids their stated formats.</summary>
    private static bool IsConverted(string text) => text.Contains("truncated to fit", StringComparison.Ordinal);

    private static MatlabFormat? Only(IEnumerable<MatlabFormat> formats) => formats.ToArray() is [var one] ? one : null;
}
