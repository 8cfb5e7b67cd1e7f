using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>The recurrence that mkfilter writes for an IIR filter, on the delay lines xv and yv.</summary>
/// <remarks>The newest sample has the highest index, the feedback is added, and a gain divides the input.</remarks>
internal static partial class MkFilterCode
{
    public static CoefficientListing? Read(CoefficientText text)
    {
        string code = Owner().Replace(CHeader.CodeOf(text), owner => CoefficientText.Blank(owner.Value));
        Match[] sums = Recurrence().Matches(code).ToArray(),
            inputs = Input().Matches(code).ToArray();
        if (sums is [])
        {
            return null;
        }

        if (sums is not [var sum] || inputs is not [var input])
        {
            throw text.Error(
                sums.Length > 1 ? $"There are {sums.Length} filters." : "It is unclear how the input is scaled.",
                "Keep one filter in the file, as mkfilter wrote it.",
                sums[^1].Index
            );
        }

        string gainName = input.Groups["gain"].Value;
        double gain = new CConstants(code).ValuesOf(gainName) is [not 0 and var only]
            ? only
            : throw text.Error($"{Wording.Quote(gainName)} has no one value.", "Define it once, here.", input.Index);
        double[] b = new double[IndexIn(input) + 1],
            a = [1, .. new double[IndexIn(sum)]];
        string terms = string.Concat(sum.Groups["terms"].Value.Where(c => !char.IsWhiteSpace(c)));
        if (Term().Replace(terms, "") is [_, ..] rest)
        {
            throw text.Error($"{Wording.Quote(rest)} is no term of the filter.", "Restore mkfilter's code.", sum.Index);
        }

        foreach (Match term in Term().Matches(terms))
        {
            double factor =
                (term.Groups["sign"].Value == "-" ? -1 : 1)
                * (term.Groups["factor"].Success ? CoefficientText.Parse(term.Groups["factor"].ValueSpan) : 1);
            foreach (string cell in term.Groups["cell"].Captures.Select(capture => capture.Value))
            {
                (double[] line, double weight) = cell.Contains("xv") ? (b, 1 / gain) : (a, -1);
                int delay = line.Length - 1 - (int)CoefficientText.Parse(cell.AsSpan()[(cell.IndexOf('[') + 1)..^1]);
                line[delay >= 0 ? delay : throw text.Error($"{cell} is out of range.", "Correct it.", sum.Index)] +=
                    (cell[0] == '-' ? -1 : 1) * factor * weight;
            }
        }

        return new CoefficientListing("mkfilter's code", new("b", b), new("a", a)) { HasTrueScale = true };
    }

    private static int IndexIn(Match assignment) => (int)CoefficientText.Parse(assignment.Groups["newest"].ValueSpan);

    [GeneratedRegex(@"\b\w+(->|\.)(?=[xy]v)")]
    private static partial Regex Owner();

    [GeneratedRegex(@"\byv\w*\[(?<newest>[0-9]{1,2})\]\s*=(?<terms>[^;=]*\bxv\w*\[[^;=]*);")]
    private static partial Regex Recurrence();

    [GeneratedRegex(@"\bxv\w*\[(?<newest>[0-9]{1,2})\]\s*=[^;=/]*/(?<gain>[^;]+);")]
    private static partial Regex Input();

    // -3*(xv[1]+xv[2]), or +(-0.53f*yv[0]).
    [GeneratedRegex(
        $$"""
            (?<sign>[+-]?) (?<open>\()? ((?<factor>{{CoefficientText.NumberPattern}})[fF]?\*)?
            ( \((?<cell>xv\w*\[[0-9]{1,2}\])(?<cell>[+-]xv\w*\[[0-9]{1,2}\])\) | (?<cell>[xy]v\w*\[[0-9]{1,2}\]) )
            (?(open)\))
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Term();
}
