using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>Terms by name, "b0=0.5, b1=...": the biquads and taps of miniDSP and REW, and lists like them.</summary>
/// <remarks>Under their "biquad1," headings the feedback terms are added.</remarks>
internal static partial class TermList
{
    private static readonly string[] BiquadTerms = ["b0", "b1", "b2", "a1", "a2"];

    public static CoefficientListing? Read(CoefficientText text)
    {
        Match[] terms = Term().Matches(text.Code).ToArray();
        if (terms.Length < 2)
        {
            return null;
        }

        // Words may stand between the terms, but a number there would be lost.
        string rest = Heading().Replace(Term().Replace(text.Code, Blank), Blank);
        if (Stray().Match(rest) is { Success: true } stray)
        {
            throw text.Error(
                $"{Wording.Quote(stray.Value)} belongs to no term such as b0 or a1.",
                "Write decimal points, and make other numbers comments.",
                stray.Index
            );
        }

        if (terms.Index().All(term => Name(term.Item) == $"b{term.Index}") && !Heading().IsMatch(text.Code))
        {
            double[] taps = [.. terms.Select(term => Value(text, term))];
            return new("a list of terms", new CoefficientBlock("", taps) { Layout = CoefficientLayout.Taps });
        }

        bool isMiniDsp = Heading().IsMatch(text.Code);
        var sections = new CoefficientBlock("", [.. Groups(terms).Select(group => Biquad(text, group))])
        {
            Layout = isMiniDsp ? CoefficientLayout.Cmsis : CoefficientLayout.Biquads,
            IsSignOpen = !isMiniDsp && !terms.Any(term => Name(term) == "a0"),
        };
        return new CoefficientListing(isMiniDsp ? "a biquad list of miniDSP or REW" : "a list of terms", sections)
        {
            HasTrueScale = isMiniDsp,
        };

        static string Blank(Match match) => CoefficientText.Blank(match.Value);
    }

    private static string Name(Match term) => term.Groups["name"].Value.ToLowerInvariant();

    private static double Value(CoefficientText text, Match term) =>
        text.Number(term.Groups["value"].Value, term.Index);

    /// <summary>A section ends where a name comes again.</summary>
    private static List<Dictionary<string, Match>> Groups(Match[] terms)
    {
        List<Dictionary<string, Match>> groups = [[]];
        foreach (Match term in terms.Where(term => !groups[^1].TryAdd(Name(term), term)))
        {
            groups.Add(new() { [Name(term)] = term });
        }

        return groups;
    }

    private static double[] Biquad(CoefficientText text, Dictionary<string, Match> group)
    {
        double a0 = group.TryGetValue("a0", out Match? lead) ? Value(text, lead) : 1;
        return a0 != 0 && group.Keys.Except(["a0"]).ToHashSet().SetEquals(BiquadTerms)
            ? [.. BiquadTerms.Select(name => Value(text, group[name]) / a0)]
            : throw text.Error(
                $"The terms {Wording.Excerpt(string.Join(", ", group.Keys))} are not a biquad.",
                "Give b0, b1 and b2 for the input, and a1 and a2 for the feedback. An a0 must not be 0.",
                group.Values.Min(term => term.Index)
            );
    }

    // After = or :, or in a table with the name in its first column.
    [GeneratedRegex(
        """
            (?imx) \b(?<name>[ab][0-9]{1,4})"?[\ \t]*[=:][\ \t]*(?<value>[^\s,;}"\[]+)
            | ^[\ \t"]*(?<name>[ab][0-9]{1,4})[,;\ \t"]+(?<value>[-+.0-9][^\s,;"]*)
            """
    )]
    private static partial Regex Term();

    [GeneratedRegex(@"(?i)\bbiquad[ \t]*[0-9]+")]
    private static partial Regex Heading();

    [GeneratedRegex(@"(?<![\w.])[+-]?\.?[0-9][^\s,;]*")]
    private static partial Regex Stray();
}
