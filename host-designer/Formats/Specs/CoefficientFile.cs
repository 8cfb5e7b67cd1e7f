using System.Globalization;
using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Specs;

/// <summary>Reads coefficients as SciPy and MATLAB print or save them.</summary>
/// <remarks>
/// The text is cut into blocks at each label ("b ="), and a block into rows. What is not labelled
/// is known by its shape: one row or column is b, two rows are b and a, and rows of six are sections.
/// </remarks>
internal sealed partial class CoefficientFile
{
    private const string Forms = "Give b, or b then a, or rows of b0 b1 b2 a0 a1 a2, as SciPy or MATLAB prints them.";

    private readonly List<Block> _blocks = [new("")];
    private Location _at;
    private int _depth;

    private CoefficientFile(string path) => _at = new Location(path);

    public static StageSpec Read(string path, StageSpec spec)
    {
        var file = new CoefficientFile(path);
        foreach (string line in InputFile.ReadText(path, TomlReader.MaxBytes).ReplaceLineEndings("\n").Split('\n'))
        {
            file._at = file._at with { Line = file._at.Line + 1 };
            file.ReadLine(line.Split('#', '%')[0].Replace('−', '-').Trim());
        }

        file._at = new Location(path);
        return file._depth == 0 ? file.Interpret(spec) : throw file.Error("A bracket is not closed.");
    }

    private Block Current => _blocks[^1];

    private InputException Error(string problem, string fix = Forms) => new(problem, fix, _at);

    private void ReadLine(string line)
    {
        if (ColumnsHeading().Match(line) is { Success: true } heading)
        {
            Current.ContinueRows(restart: heading.Groups[1].Value != "1");
            return;
        }

        foreach (Match token in Token().Matches(line))
        {
            ReadToken(token, isLineEnd: token.Index + token.Length == line.Length, isBare: !line.Contains('[') && _depth == 0);
        }

        // Inside brackets NumPy wraps a row over lines, and MATLAB continues one with "...".
        if (_depth == 0 && !line.EndsWith("...", StringComparison.Ordinal))
        {
            Current.EndRow();
        }
    }

    private void ReadToken(Match token, bool isLineEnd, bool isBare)
    {
        if (token.Groups["label"].Success)
        {
            _blocks.Add(new Block(token.Groups["label"].Value.ToLowerInvariant()));
        }
        else if (token.Groups["factor"].Success)
        {
            Current.Factor = double.Parse(token.Groups["factor"].ValueSpan, CultureInfo.InvariantCulture);
        }
        else if (token.Groups["number"].Success)
        {
            Current.Add(double.Parse(token.ValueSpan, CultureInfo.InvariantCulture));
        }
        else if (token.Value is "[" or "]" or ";")
        {
            _depth += token.Value switch { "[" => 1, "]" => -1, _ => 0 };
            Current.EndRow();
        }
        else if (token.Value == "..." && !isLineEnd)
        {
            throw Error("\"...\" stands for values that were left out.", "Save them all, with numpy.savetxt.");
        }
        else if (token.Groups["other"].Success || (token.Groups["comma"].Success && isBare))
        {
            throw Error($"\"{Node.Printable(token.Value)}\" is not a number.", $"Use a decimal point. {Forms}");
        }
        else if (token.Groups["comma"].Success)
        {
            foreach (string part in token.Value.Split(','))
            {
                Current.Add(double.Parse(part, CultureInfo.InvariantCulture));
            }
        }
    }

    private StageSpec Interpret(StageSpec spec)
    {
        Block[] blocks = [.. _blocks.Where(block => block.Rows.Length > 0)];
        double[]? Labelled(params string[] labels) => blocks.FirstOrDefault(block => labels.Contains(block.Label))?.Values;
        double[]? b = Labelled("b", "num", "numerator"), a = Labelled("a", "den", "denominator"), gains = Labelled("g", "k");
        if (b is not null && blocks.Length == (a is null ? 1 : 2))
        {
            return spec with { B = [.. b], A = [.. a ?? []] };
        }

        Block[] rest = [.. blocks.Where(block => block.Label is not ("g" or "k"))];
        double[][] rows = rest is [var only] ? only.Rows : [];
        bool fitsSections = rows.Length > 0 && rows.All(row => row.Length == 6);
        bool isSections = fitsSections && (rest[0].Label == "sos" || gains is not null || rows.All(row => row[3] == 1));
        if (isSections)
        {
            return spec with { Sos = [.. rows.Select((row, index) => ToSection(row, index == 0 ? gains : null))] };
        }

        return (gains is null && a is null ? rows : []) switch
        {
            [] => throw Error(blocks.Length == 0 ? "There are no coefficients." : "The labels do not make one filter."),
            _ when rows.Length == 1 || rows.All(row => row.Length == 1) => spec with { B = [.. rest[0].Values] },
            [var top, [1, ..] bottom] => spec with { B = [.. top], A = [.. bottom] },
            _ => throw Error($"It is unclear what these {rows.Length} rows are.", "Put \"b =\", \"a =\" or \"sos =\" before them."),
        };
    }

    private Biquad ToSection(double[] row, double[]? gains)
    {
        double gain = (gains ?? []).Aggregate(1.0, (product, factor) => product * factor);
        return StageSpecReader.ToBiquad([.. row[..3].Select(b => b * gain), .. row[3..]]) ?? throw Error("A section's a0 is 0.");
    }

    [GeneratedRegex(@"^Columns?\s+([0-9]+)[\w\s]*:?$")]
    private static partial Regex ColumnsHeading();

    // "comma" is a lone pair such as 0,25: on a line of its own that is a decimal comma, not two values.
    [GeneratedRegex("""
        (?<![\w.])"?(?<label>[A-Za-z]\w{0,30})"?\s?\s?[=:]
        | \b((np|numpy)\.)?(array|float64)\b | \.\.\. | [\[\];(){},]
        | (?<factor>1\.0e[+-][0-9]+)\s\*
        | (?<comma>^[+-]?[0-9]+,[0-9]{2,}$)
        | (?<number>[+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)(?=$|[\s,;\])}])
        | (?<other>[^\s,;\[\](){}]+)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();

    private sealed class Block(string label)
    {
        private readonly List<List<double>> _rows = [];
        private int _row;
        private bool _isOpen;

        public string Label => label;

        /// <summary>MATLAB prints a common factor above small values.</summary>
        public double Factor { get; set; } = 1;

        public double[][] Rows => [.. _rows.Select(row => row.ToArray())];

        public double[] Values => [.. _rows.SelectMany(row => row)];

        public void Add(double value)
        {
            if (_row == _rows.Count)
            {
                _rows.Add([]);
            }

            _rows[_row].Add(value * Factor);
            _isOpen = true;
        }

        public void EndRow() => (_row, _isOpen) = (_isOpen ? _row + 1 : _row, false);

        /// <summary>MATLAB prints a wide matrix in groups of columns.</summary>
        public void ContinueRows(bool restart) => _row = restart ? 0 : _row;
    }
}
