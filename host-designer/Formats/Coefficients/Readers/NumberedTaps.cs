using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>A line for each tap, under one name and its index, with no heading: "h0,0.25" or "h[0] = 0.25;".</summary>
internal static partial class NumberedTaps
{
    public static CoefficientListing? Read(CoefficientText text)
    {
        Match[] lines = [.. text.Lines.Select(line => Line().Match(line.Value)).TakeWhile(line => line.Success)];
        if (lines.Length < 3 || lines.Length < text.Lines.Count())
        {
            return null;
        }

        string name = lines[0].Groups["name"].Value;
        double first = Math.Min(1, NumberIn(lines[0], "index"));
        bool isInOrder = lines
            .Index()
            .All(line => line.Item.Groups["name"].Value == name && NumberIn(line.Item, "index") == first + line.Index);
        return isInOrder
            ? new("a numbered list", new CoefficientBlock(name, [.. lines.Select(line => NumberIn(line, "value"))]))
            : null;
    }

    private static double NumberIn(Match line, string group) => CoefficientText.Parse(line.Groups[group].ValueSpan);

    [GeneratedRegex(
        $$"""
            ^"? (?<name>[A-Za-z]+) [_\ \[(]? (?<index>[0-9]{1,5}) [\])]? "? [\ \t]* [,;=:\ \t] [\ \t"]*
            (?<value>{{CoefficientText.NumberPattern}}) [fF]? "? [,;]? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Line();
}
