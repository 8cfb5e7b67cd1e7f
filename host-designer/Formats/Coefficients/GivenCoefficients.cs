using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>A filter in the scale in which it was written: b and a, or else sections.</summary>
internal sealed record GivenCoefficients
{
    public double[] B { get; init; } = [];

    public double[] A { get; init; } = [];

    /// <summary>Rows of b0, b1, b2, a0, a1, a2, where a0 is not 0 and the feedback is subtracted.</summary>
    public double[][] Sections { get; init; } = [];

    /// <summary>Factors of the whole cascade.</summary>
    public double[] Gains { get; init; } = [];

    /// <summary>How the numbers were arranged and scaled, to follow their count in a note.</summary>
    public string Arrangement { get; init; } = "";

    public bool IsTaps => Sections.Length == 0 && A.Length == 0;

    /// <summary>The a0 of each denominator.</summary>
    public IEnumerable<double> Leads => Sections.Select(row => row[3]).Concat(A.Take(1));

    /// <summary>Null if the filter has no response to judge.</summary>
    public GivenGain? Gain => GivenGain.Of(Into(new StageSpec(FilterType.Coefficients)));

    public string Summary =>
        (
            IsTaps ? Wording.Count(B.Length, "tap")
            : Sections.Length > 0 ? Wording.Count(Sections.Length, "section")
            : $"b with {Wording.Count(B.Length, "value")} and a with {A.Length}"
        ) + Arrangement;

    /// <summary>Divides the coefficients, except a denominator that starts with 1, which is already scaled.</summary>
    public GivenCoefficients DividedBy(double divisor)
    {
        double[] Divide(IEnumerable<double> values) => [.. values.Select(value => value / divisor)];
        return this with
        {
            B = Divide(B),
            A = A is [1, ..] ? A : Divide(A),
            Sections = [.. Sections.Select(row => row[3] == 1 ? [.. Divide(row[..3]), .. row[3..]] : Divide(row))],
            Gains = Leads.Contains(1) ? Gains : Divide(Gains),
            Arrangement =
                $"{Arrangement}, {(Leads.Contains(1) ? "each numerator" : "all")} divided by "
                + Wording.Number(divisor, digits: 12),
        };
    }

    /// <summary>The same for the spec's divide_by, which is refused where it would have no effect.</summary>
    public GivenCoefficients DividedAsAsked(double divisor, Location at) =>
        divisor != 1 && Leads.Where(lead => lead != 1 && lead != divisor).ToArray() is [var a0, ..]
            ? throw new InputException(
                $"divide_by would change nothing where a0 is {Wording.Number(a0)}, since b and a are both divided.",
                "Remove it. If they have different scales, write them in one.",
                at
            )
            : DividedBy(divisor);

    /// <summary>Multiplied by a gain for a power of 1, and divided by it for −1.</summary>
    public GivenCoefficients Times(SeparateGain gain, int power)
    {
        double factor = power > 0 ? gain.Value : 1 / gain.Value;
        return (this with { B = [.. B.Select(b => b * factor)], Gains = [.. Gains, factor] }).Noting(
            $", {(power > 0 ? "times" : "divided by")} {Wording.Excerpt(gain.Name)} = {Wording.Number(gain.Value, 10)}"
        );
    }

    public GivenCoefficients Noting(string more) => this with { Arrangement = Arrangement + more };

    public StageSpec Into(StageSpec spec) =>
        spec with
        {
            B = [.. B],
            A = [.. A],
            Sos =
            [
                .. Sections.Select(
                    (row, index) =>
                        (index == 0 ? Gains : []).Aggregate(ToBiquad(row), (section, gain) => section.Times(gain))
                ),
            ],
        };

    public static Biquad ToBiquad(double[] row) =>
        new(row[0] / row[3], row[1] / row[3], row[2] / row[3], row[4] / row[3], row[5] / row[3]);
}
