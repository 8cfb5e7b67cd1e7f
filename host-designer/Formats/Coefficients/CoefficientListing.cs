namespace NanoFilter.Formats.Coefficients;

/// <summary>What a reader found in a file, before it is interpreted as a filter.</summary>
/// <param name="Format">The kind of file, such as "a C header".</param>
/// <param name="Blocks">Its named lists of numbers.</param>
internal sealed record CoefficientListing(string Format, params CoefficientBlock[] Blocks)
{
    /// <summary>The file's text, which may name a rate, a length or a fixed-point format.</summary>
    public string Text { get; init; } = "";

    /// <summary>Whether the reader has applied the file's own scales, which no single divisor can replace.</summary>
    public bool IsScaled { get; init; }

    /// <summary>Whether the format stores unscaled values, so that a gain far from 1 is intended.</summary>
    public bool HasTrueScale { get; init; }

    public SeparateGain? Gain { get; init; }

    public IReadOnlyList<Ambiguity> Ambiguities { get; init; } = [];
}
