using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>The rows of numbers under one name in a coefficient file. The name may be empty.</summary>
internal sealed partial record CoefficientBlock(string Label, params double[][] Rows)
{
    /// <summary>Whether the rows are those of a matrix, and not perhaps the lines of one wrapped list.</summary>
    public bool IsMatrix { get; init; }

    /// <summary>Whether a comma ends every line but the last, as in a list that was cut from C.</summary>
    public bool HasTrailingCommas { get; init; }

    /// <summary>Why the block cannot be read. It is thrown only if the block is used.</summary>
    public InputException? Fault { get; init; }

    /// <summary>What is ambiguous about the block. It is reported only if the block is used.</summary>
    public IReadOnlyList<Ambiguity> Ambiguities { get; init; } = [];

    /// <summary>The layout that the file states or implies, if any. The spec may name another.</summary>
    public CoefficientLayout? Layout { get; init; }

    /// <summary>Whether the file gives the order of five terms, but not the sign of the feedback.</summary>
    public bool IsSignOpen { get; init; }

    /// <summary>The fixed-point value of 1.0, if the file states it. The spec's divide_by overrides it.</summary>
    public double? Divisor { get; init; }

    /// <summary>The text around this block, in a file that has several.</summary>
    public string? Context { get; init; }

    public double[] Values => [.. Rows.SelectMany(row => row)];

    public bool IsList => Rows.Length == 1 || Rows.All(row => row.Length == 1);

    /// <summary>Whether it is named as MATLAB and SciPy name the factors that multiply a cascade.</summary>
    public bool IsScaleValues => Is("g", "k", "scale");

    public bool IsGain => IsScaleValues || (GainWord().IsMatch(Label) && Values.Length <= Limits.MaxOrder);

    public bool IsNamedSections => SectionWord().IsMatch(Label);

    public bool IsNamedTaps => IsNumerator || (TapWord().IsMatch(Label) && !IsNamedSections);

    public bool IsNumerator => Is("b", "num", "numerator");

    public bool IsDenominator => Is("a", "den", "denominator");

    public bool Is(params string[] labels) => labels.Contains(Label, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the names pair as those of b and a do: NUM_1K with DEN_1K, or bCoeffs with aCoeffs.</summary>
    public bool IsNumeratorOf(CoefficientBlock other) =>
        (IsNumerator && other.IsDenominator)
        || NumeratorWord()
            .Matches(Label)
            .Any(word =>
                other.Is(Label.Remove(word.Index, word.Length).Insert(word.Index, Opposite(word.Value.Length)))
            );

    private static string Opposite(int letters) =>
        letters switch
        {
            1 => "a",
            3 => "den",
            _ => "denominator",
        };

    [GeneratedRegex(@"((?i:(^|_)(gains?|scales?(_?values)?))|[a-z](Gains?|Scales?)|^[gkGK](?=_?\*))(_?\*)?$")]
    private static partial Regex GainWord();

    [GeneratedRegex(@"(?i)sos|biquad|(?<![a-z])(bq|iir|sec(?![a-z]))|section|stage_?\*(?!_taps)")]
    private static partial Regex SectionWord();

    [GeneratedRegex("(?i)^h$|taps?(?![a-z])|fir(?!st)|impulse")]
    private static partial Regex TapWord();

    [GeneratedRegex("(?i:numerator|num)|(?<![A-Za-z])b(?![a-z])|(?<![A-Z])B(?![A-Z])")]
    private static partial Regex NumeratorWord();
}
