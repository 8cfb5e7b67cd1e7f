using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Formats.Specs;

/// <summary>A stage that is off: "# [[stage]]" and "# key = value" lines, under comments that say why.</summary>
/// <param name="Reason">Those comments, as they are written.</param>
/// <param name="Toml">Its lines without their marks.</param>
/// <param name="Whole">The characters of both in the spec.</param>
internal sealed partial record CommentedStage(string Reason, string Toml, Range Whole)
{
    /// <param name="text">A spec.</param>
    /// <param name="withComments">Gives the start of the comments above a place in it.</param>
    public static CommentedStage[] In(string text, Func<int, int> withComments) =>
        [
            .. from Match lines in Lines().Matches(text)
            let toml = Mark().Replace(lines.Value, "")
            let start = withComments(lines.Index)
            where IsToml(toml)
            select new CommentedStage(text[start..lines.Index], toml, start..(lines.Index + lines.Length)),
        ];

    /// <summary>The reason as one paragraph.</summary>
    public string ReasonText => Mark().Replace(Reason, "").Replace('\n', ' ').Trim();

    private static bool IsToml(string text)
    {
        try
        {
            TomlReader.Parse(text, "");
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    // A heading or the end must come next, or the stage would take the keys below it for its own.
    [GeneratedRegex(
        @"^# ?\[\[stage\]\] *\n(?>(#(?! ?\[\[stage\]\]).*\n)+)(?=(?>(\s|#.*)*)(\[|\z))",
        RegexOptions.Multiline
    )]
    private static partial Regex Lines();

    [GeneratedRegex(@"^[ \t]*# ?", RegexOptions.Multiline)]
    private static partial Regex Mark();
}
