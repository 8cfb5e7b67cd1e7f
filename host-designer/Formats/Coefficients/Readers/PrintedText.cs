using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>Numbers as SciPy and MATLAB print or save them: a block of rows for each label ("b =").</summary>
internal sealed partial class PrintedText(CoefficientText text)
{
    private readonly List<(string Label, List<List<double>> Rows)> _blocks = [("", [])];
    private readonly int _hexBits = HexWord().Matches(text.Code).Select(word => 4 * word.Length).Append(0).Max();

    // MATLAB prints a common factor above very small or large values.
    private double _factor = 1;
    private int _depth,
        _row;
    private bool _isRowOpen;

    public static CoefficientListing Read(CoefficientText text) => new PrintedText(text).Scan();

    private CoefficientListing Scan()
    {
        text.RefuseHiddenMeaning();
        foreach (Match line in text.Lines)
        {
            ScanLine(line);
        }

        if (_depth != 0)
        {
            throw text.Error("A bracket has no partner.", "Check that the text was copied whole.");
        }

        // A comment may list the terms of a section.
        TermOrder? order = TermOrder.In(text.All);
        bool hasCommas = text.Lines.SkipLast(1).All(line => line.Value.EndsWith(','));
        return new CoefficientListing(
            _hexBits > 0 ? $"hexadecimal words of {_hexBits} bits in two's complement" : "a list of numbers",
            [
                .. _blocks
                    .Where(block => block.Rows.Count > 0 && !(block.Rows is [[_]] && Setting().IsMatch(block.Label)))
                    .Select(block => new CoefficientBlock(block.Label, [.. block.Rows.Select(row => row.ToArray())])
                    {
                        HasTrailingCommas = hasCommas,
                    })
                    .Select(block => order?.ApplyTo(block) ?? block),
            ]
        )
        {
            Ambiguities = ZeroPadded().Match(text.Code) is { Success: true } word
                ?
                [
                    new Ambiguity(
                        $"{Wording.Quote(word.Value)} may be decimal or hexadecimal.",
                        "Start each hexadecimal word with 0x. For decimal taps, set layout = \"taps\".",
                        CoefficientKeys.Layout
                    ),
                ]
                : [],
        };
    }

    private void ScanLine(Match line)
    {
        // MATLAB prints a wide matrix in groups of columns, each starting again from the first row.
        if (ColumnsHeading().IsMatch(line.Value))
        {
            (_row, _isRowOpen) = (0, false);
            return;
        }

        if (_depth == 0 && DecimalCommas().IsMatch(line.Value))
        {
            throw text.Error($"{Wording.Quote(line.Value)} has decimal commas.", "Use a decimal point.", line.Index);
        }

        foreach (Match token in Token().Matches(line.Value))
        {
            ScanToken(token, line.Index, isLineEnd: token.Index + token.Length == line.Length);
        }

        // Inside brackets NumPy wraps a row over lines; MATLAB does not, unless the line ends in "...".
        bool isSections = _blocks[^1].Label.Equals("sos", StringComparison.OrdinalIgnoreCase);
        if (!(_depth > 1 || (_depth == 1 && !isSections) || line.Value.EndsWith("...", StringComparison.Ordinal)))
        {
            EndRow();
        }
    }

    private void ScanToken(Match token, int index, bool isLineEnd)
    {
        if (token.Groups["label"].Success)
        {
            _blocks.Add((token.Groups["label"].Value, []));
            (_factor, _row, _isRowOpen) = (1, 0, false);
        }
        else if (token.Groups["factor"].Success)
        {
            _factor = CoefficientText.Parse(token.Groups["factor"].ValueSpan);
        }
        else if (token.Value is "[" or "]" or ";")
        {
            _depth += token.ValueSpan.Count('[') - token.ValueSpan.Count(']');
            EndRow();
        }
        else if (token.Value == "..." && !isLineEnd)
        {
            throw text.Error("\"...\" stands for values that were left out.", "Save all with numpy.savetxt.", index);
        }
        else if (token.Groups["word"].Success)
        {
            string word = token.Value.Trim('"');
            Add(HexWord().IsMatch(word) ? text.Signed(word, 16, _hexBits, index) : text.Number(word, index));
        }
    }

    private void Add(double value)
    {
        List<List<double>> rows = _blocks[^1].Rows;
        if (_row == rows.Count)
        {
            rows.Add([]);
        }

        rows[_row].Add(value * _factor);
        _isRowOpen = true;
    }

    private void EndRow() => (_row, _isRowOpen) = (_isRowOpen ? _row + 1 : _row, false);

    // A rate or a length beside the list, which is checked against the stage and the list.
    [GeneratedRegex("(?i)^(fs|rate|sampl(e|ing)_?(rate|freq(uency)?)|n(um)?_?taps)$")]
    private static partial Regex Setting();

    [GeneratedRegex(@"^Columns? [0-9]+( (through|and) [0-9]+)?:?$")]
    private static partial Regex ColumnsHeading();

    [GeneratedRegex(@"^([+-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?([ \t;]+|$))+$")]
    private static partial Regex DecimalCommas();

    [GeneratedRegex(@"(?<=\b0[xX])[0-9A-Fa-f]+")]
    private static partial Regex HexWord();

    [GeneratedRegex(@"(?<![\w.+-])0[0-9]+([eE][0-9]+)?(?![\w.])")]
    private static partial Regex ZeroPadded();

    [GeneratedRegex(
        """
            \bdtype=[\w.]+ | (?<![\w.])"?(?<label>[A-Za-z]\w{0,30})(?i:\ Matrix|\ Values)?"?\s{0,9}[=:]
            | \b((np|numpy)\.)?(array|float64)\b | [0-9]{1,5}×[0-9]{1,5} | \.\.\. | [\[\];(){},]
            | (?<factor>1\.0e[+-][0-9]+)\s\*
            | (?<word>[^\s,;\[\](){}]+)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token();
}
