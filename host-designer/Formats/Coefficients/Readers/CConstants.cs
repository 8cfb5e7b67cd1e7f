using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>The named numbers of a C file: macros and initialized scalars. #if may give a name several.</summary>
internal sealed partial class CConstants(string code)
{
    private const int MostDepth = 3,
        MostValues = 4,
        MostChars = 60;

    private readonly ILookup<string, string> _definitions = Definition()
        .Matches(code)
        .ToLookup(match => match.Groups["name"].Value, match => match.Groups["value"].Value);

    private readonly Dictionary<(string Name, int Depth), double[]> _known = [];

    public IEnumerable<string> Names => _definitions.Select(definition => definition.Key);

    /// <summary>What sums and products of numbers and names can come to. None, for any other expression.</summary>
    public double[] ValuesOf(string expression) => ValuesOf(expression, MostDepth);

    private double[] ValuesOf(string expression, int depth)
    {
        string bare = Wrapping().Replace(expression.Trim(), "${inner}").Trim();
        if (CoefficientText.TryNumber(bare) is { } number)
        {
            return [number];
        }

        if (bare.Length > MostChars || bare.Contains('('))
        {
            return [];
        }

        Match sign = LastSum().Match(bare) is { Success: true } sum ? sum : LastProduct().Match(bare);
        if (sign.Success)
        {
            double[] rights = ValuesOf(bare[(sign.Index + 1)..], depth);
            IEnumerable<double> results =
                from left in ValuesOf(bare[..sign.Index], depth)
                from right in rights
                select sign.Value switch
                {
                    "+" => left + right,
                    "-" => left - right,
                    "*" => left * right,
                    _ => left / right,
                };
            return [.. results.Take(MostValues)];
        }

        if (depth > 0 && !_known.ContainsKey((bare, depth)))
        {
            IEnumerable<double> values = _definitions[bare]
                .Take(MostValues)
                .SelectMany(text => ValuesOf(text, depth - 1));
            _known[(bare, depth)] = [.. values.Distinct().Take(MostValues)];
        }

        return _known.GetValueOrDefault((bare, depth), []);
    }

    [GeneratedRegex(
        """
            \#[ \t]*define[ \t]+(?<name>\w+)[ \t]+(?<value>\S.*)
            | \b(int|short|long|unsigned|float|double|auto|\w+_[tT])\s+(const\s+)?(?<name>\w+)\s*=(?<value>[^;,{}]+)
                (,\s*(?=\w+\s*=))?
            | (?<=,\s*)\G(?<name>\w+)\s*=(?<value>[^;,{}]+)(,\s*(?=\w+\s*=))?
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Definition();

    // Parentheses around the whole, or a cast before it.
    [GeneratedRegex(@"^\((?<inner>[^()]*)\)$|^\((float|double|int|\w+_[tT])\)(?<inner>.+)")]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"(?<=[\w.]\s*)(?<![0-9.][eE])[+-]", RegexOptions.RightToLeft)]
    private static partial Regex LastSum();

    [GeneratedRegex("[*/]", RegexOptions.RightToLeft)]
    private static partial Regex LastProduct();
}
