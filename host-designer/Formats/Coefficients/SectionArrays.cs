using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Joins the lists of a cascade that has one for each section, or one for each term.</summary>
internal static partial class SectionArrays
{
    private static readonly string[] SosTerms = ["b0", "b1", "b2", "a0", "a1", "a2"];

    /// <summary>Numbered lists become one matrix, with a * in place of the number in its label.</summary>
    /// <param name="blocks">All that the file holds.</param>
    /// <param name="name">The label that the spec asks for. Without one, only lists named as sections join.</param>
    public static CoefficientBlock[] Join(CoefficientBlock[] blocks, string? name)
    {
        if (name is not null && blocks.Any(block => block.Is(name)))
        {
            return blocks;
        }

        List<CoefficientBlock> left = [.. ByTerm(blocks)];
        foreach ((CoefficientBlock joined, CoefficientBlock[] members) in Families([.. left]))
        {
            bool isCascade = name is not null || joined.IsNamedSections || BareName().IsMatch(joined.Label);
            if (isCascade && members.All(left.Contains))
            {
                left[left.IndexOf(members[0])] = joined;
                left.RemoveAll(members.Contains);
            }
        }

        return [.. left];
    }

    /// <summary>Each set of short lists whose names differ only in a number that counts from 0 or 1.</summary>
    public static IEnumerable<(CoefficientBlock Joined, CoefficientBlock[] Members)> Families(
        CoefficientBlock[] blocks
    ) =>
        from block in blocks
        from number in Number().Matches(block.Label)
        let index = int.Parse(number.ValueSpan, CultureInfo.InvariantCulture)
        orderby index
        let pattern = block.Label.Remove(number.Index, number.Length).Insert(number.Index, "*")
        group (Block: block, Index: index) by pattern into family
        let members = family.Select(member => member.Block).ToArray()
        let first = family.First().Index
        where members.Length > 1 && first <= 1
        where family.Index().All(member => member.Item.Index == first + member.Index)
        where members.All(member => member is { IsList: true, Values.Length: <= 6, Fault: null })
        where members.All(member => member.Layout is null or >= CoefficientLayout.Sos)
        where members.All(member => member.Divisor == members[0].Divisor)
        where members.All(member => (member.Layout ?? members[0].Layout) == members[0].Layout)
        select (
            members[0] with
            {
                Label = family.Key,
                Rows = [.. members.Select(member => member.Values)],
                IsMatrix = true,
                Ambiguities = [.. members.SelectMany(member => member.Ambiguities)],
            },
            members
        );

    /// <summary>Lists named b0 to a2, with or without a0, hold that term of each section.</summary>
    private static CoefficientBlock[] ByTerm(CoefficientBlock[] blocks)
    {
        CoefficientBlock[] terms = [.. SosTerms.SelectMany(term => blocks.Where(block => block.Is(term)))];
        bool hasA0 = terms.Any(block => block.Is("a0"));
        if (
            terms.Length != (hasA0 ? 6 : 5)
            || terms.DistinctBy(block => block.Label.ToUpperInvariant()).Count() < terms.Length
            || terms.Any(block => block.Fault is not null || block.Values.Length != terms[0].Values.Length)

            // Three sections b0 to b2 over a0 to a2 have the same names.
            || (hasA0 && terms[3].Values.Length == 3 && terms[3..].All(block => block.Values[0] == 1))
        )
        {
            return blocks;
        }

        double[][] columns = [.. terms.Select(block => block.Values)];
        double[][] rows = [.. columns[0].Select((_, row) => columns.Select(column => column[row]).ToArray())];
        var sections = new CoefficientBlock("sections", rows)
        {
            Layout = hasA0 ? CoefficientLayout.Sos : CoefficientLayout.Biquads,
            IsSignOpen = !hasA0,
            Ambiguities = [.. terms.SelectMany(block => block.Ambiguities)],
        };
        return [sections, .. blocks.Where(block => !block.Is(SosTerms))];
    }

    [GeneratedRegex("(?<![0-9])[0-9]{1,2}(?![0-9])")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?i)^(iir_?)?([abgk]|num(erator)?|den(ominator)?|gain|scale)_?\*$")]
    private static partial Regex BareName();
}
