using System.Globalization;
using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>A coefficient file's text, with what every reader needs: lines, numbers, and errors at a line.</summary>
internal sealed partial class CoefficientText(string text, string path)
{
    /// <summary>A decimal number, for use in a larger pattern.</summary>
    public const string NumberPattern = @"[+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?";

    /// <summary>Everything, with "\n" between lines and plain spaces and minus signs.</summary>
    public string All { get; } = text.ReplaceLineEndings("\n").Replace('−', '-').Replace('\u00a0', ' ');

    /// <summary>The same with comments blanked out, so that an index means one place in both.</summary>
    public string Code => field ??= Comment().Replace(All, comment => Blank(comment.Value));

    public string Path => path;

    /// <summary>The rate of the stage, for a file that gives frequencies.</summary>
    public double StageRateHz { get; init; }

    /// <summary>The lines of <see cref="Code"/> that are not blank, trimmed.</summary>
    public IEnumerable<Match> Lines => Line().Matches(Code);

    public static string Blank(string text) => string.Concat(text.Select(c => c == '\n' ? c : ' '));

    public static double Parse(ReadOnlySpan<char> number) => double.Parse(number, CultureInfo.InvariantCulture);

    /// <summary>A decimal number, which may end in one of C's suffixes; null for any other word.</summary>
    public static double? TryNumber(string word) =>
        Decimal().Match(word) is { Success: true } match ? Parse(match.Groups[1].ValueSpan) : null;

    /// <summary>An error on the line of an index, or about the whole file if there is none.</summary>
    public InputException Error(string problem, string fix, int? index = null) =>
        new(problem, fix, new Location(path, index is { } at ? All.AsSpan(0, at).Count('\n') + 1 : 0));

    /// <summary>Refuses empty cells, accountants' parentheses and decimal commas, which would be misread.</summary>
    public void RefuseHiddenMeaning()
    {
        if (Hidden().Match(Code) is { Success: true } found)
        {
            (string what, string fix) =
                found.Groups["gap"].Success ? ("has an empty cell", "Write 0 for a missing term.")
                : found.Groups["bracket"].Success ? ("may be negative", "Write a minus sign, or drop the parentheses.")
                : ("has decimal commas", "Use a decimal point.");
            throw Error($"{Wording.Quote(found.Value)} {what}.", fix, found.Index);
        }
    }

    public double Number(string word, int index) =>
        TryNumber(word)
        ?? throw Error(
            $"{Wording.Quote(word)} is not a number.",
            word.EndsWith('j') || word.EndsWith("j)", StringComparison.Ordinal) ? "Only real coefficients will do."
                : word.Contains(',') ? "Use a decimal point."
                : "Correct it, or make it a comment.",
            index
        );

    // The comments of C, and those that Python and MATLAB start with # and %. Also MATLAB's prompt, and Excel's line
    // that names a separator. A spreadsheet's error, such as #N/A, stands for a value and is no comment.
    [GeneratedRegex(@"/\*[\s\S]*?(\*/|\z)|(//|#(?!N/A|[A-Z]{3,5}(/0)?[!?])|%|\Asep=|(?m:^)[ \t]*>>).*")]
    private static partial Regex Comment();

    [GeneratedRegex(
        """
            (?<gap>\b[0-9]+,[ \t]*,[ \t]*[-+.0-9]+) | (?<bracket>(?<!\w)\([0-9.]+\))
            | "[+-]?[0-9]+,[0-9] | (?m:^)[A-Za-z]+[;\t][+-]?[0-9]+,[0-9]+
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Hidden();

    [GeneratedRegex(@"\S(.*\S)?")]
    private static partial Regex Line();

    [GeneratedRegex($"^({NumberPattern})[fFlLuU]{{0,3}}$")]
    private static partial Regex Decimal();
}
