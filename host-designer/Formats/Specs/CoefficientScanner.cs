using System.Globalization;
using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Specs;

/// <summary>
/// Cuts text that SciPy or MATLAB printed into blocks, one for each label ("b ="), and those into rows.
/// </summary>
internal sealed partial class CoefficientScanner
{
    private readonly List<CoefficientBlock> _blocks = [new("")];
    private Location _at;
    private int _depth;

    private CoefficientScanner(string path) => _at = new Location(path);

    private CoefficientBlock Current => _blocks[^1];

    public static CoefficientBlock[] Scan(string text, string path)
    {
        var scanner = new CoefficientScanner(path);
        foreach (string line in text.ReplaceLineEndings("\n").Split('\n'))
        {
            scanner._at = scanner._at with { Line = scanner._at.Line + 1 };
            scanner.ScanLine(line.Split('#', '%')[0].Replace('−', '-').Trim());
        }

        return scanner._depth == 0
            ? [.. scanner._blocks.Where(block => block.Values.Length > 0)]
            : throw new InputException(
                "A bracket has no partner.",
                "Check that the text was copied whole.",
                new Location(path)
            );
    }

    private static double Number(Group digits) => double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private void ScanLine(string line)
    {
        if (line.StartsWith(">>", StringComparison.Ordinal))
        {
            return;
        }

        if (ColumnsHeading().IsMatch(line))
        {
            Current.StartColumns();
            return;
        }

        if (_depth == 0 && DecimalCommas().IsMatch(line))
        {
            throw new InputException($"\"{Wording.Excerpt(line)}\" has decimal commas.", "Use a decimal point.", _at);
        }

        foreach (Match token in Token().Matches(line))
        {
            ScanToken(token, isLineEnd: token.Index + token.Length == line.Length);
        }

        // Inside brackets NumPy wraps a row over lines; MATLAB does not, unless the line ends in "...".
        bool isWrapped =
            _depth > 1 || (_depth == 1 && !Current.IsSections) || line.EndsWith("...", StringComparison.Ordinal);
        if (!isWrapped)
        {
            Current.EndRow();
        }
    }

    private void ScanToken(Match token, bool isLineEnd)
    {
        if (token.Groups["label"].Success)
        {
            _blocks.Add(new CoefficientBlock(token.Groups["label"].Value.ToLowerInvariant()));
        }
        else if (token.Groups["factor"].Success)
        {
            Current.Factor = Number(token.Groups["factor"]);
        }
        else if (token.Groups["number"].Success)
        {
            Current.Add(Number(token));
        }
        else if (token.Value is "[" or "]" or ";")
        {
            _depth += token.Value switch
            {
                "[" => 1,
                "]" => -1,
                _ => 0,
            };
            Current.EndRow();
        }
        else if (token.Value == "..." && !isLineEnd)
        {
            throw new InputException(
                "\"...\" stands for values that were left out.",
                "Save them all, with numpy.savetxt.",
                _at
            );
        }
        else if (token.Groups["other"].Success)
        {
            throw new InputException(
                $"\"{Wording.Excerpt(token.Value)}\" is not a number.",
                "Remove it, or start it with #.",
                _at
            );
        }
    }

    [GeneratedRegex(@"^Columns? [0-9]+( (through|and) [0-9]+)?:?$")]
    private static partial Regex ColumnsHeading();

    [GeneratedRegex(@"^([+-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?([ \t;]+|$))+$")]
    private static partial Regex DecimalCommas();

    [GeneratedRegex(
        """
            (?<![\w.])"?(?<label>[A-Za-z]\w{0,30})(\ Matrix|\ Values)?"?\s{0,9}[=:]
            | \b((np|numpy)\.)?(array|float64)\b | [0-9]{1,5}×[0-9]{1,5} | \.\.\. | [\[\];(){},]
            | (?<factor>1\.0e[+-][0-9]+)\s\*
            | (?<number>[+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)(?=$|[\s,;\])}])
            | (?<other>[^\s,;\[\](){}]+)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token();
}
