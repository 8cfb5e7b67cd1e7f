using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Exports;

/// <summary>Puts a user's text and a filter's numbers into generated source, where text must stay text.</summary>
internal static partial class SourceText
{
    private const int LineWidth = 100;

    /// <summary>The name as an identifier of C, Python and MATLAB that is also a file name on any system.</summary>
    public static string Identifier(string name)
    {
        string plain = NotIdentifier().Replace(name, "_").Trim('_');
        return plain.Length == 0 ? "filter"
            : Unusable().IsMatch(plain) ? $"filter_{plain}"
            : plain;
    }

    /// <summary>The text in quotes for a one-line comment. What could end or hide the comment is spelled out.</summary>
    public static string Quoted(string text) =>
        $"\"{Escape(text, rune => rune.Value is '*' or '?' || !IsVisible(rune), "<U+{0:X4}>")}\"";

    public static string PythonString(string text) =>
        $"\"{Escape(text, rune => !rune.IsAscii || !IsVisible(rune), "\\U{0:x8}")}\"";

    /// <summary>The shortest digits that read back as the same number.</summary>
    public static string Number(double value) => Shortest(value);

    /// <summary>A C literal that reads back as the same <c>float</c>.</summary>
    public static string CFloat(float value) =>
        Shortest(value) is var digits && digits.AsSpan().ContainsAny('.', 'e') ? $"{digits}f" : $"{digits}.0f";

    /// <summary>A C literal of up to 32 bits. There, -2147483648 negates a number too large for an int.</summary>
    public static string CInteger(long value) => value == int.MinValue ? "INT32_MIN" : Number(value);

    /// <summary>A stage's kind and size, such as "FIR, 63 taps".</summary>
    public static string Describe(Stage stage) =>
        stage is ParametricStage other
            ? other.Summary
            : $"{stage.Kind.ToUpperInvariant()}, {stage.SizeText}"
                + (stage.Factor > 1 ? $", keeping 1 output in {stage.Factor}" : "");

    /// <summary>"1000 samples a second", and the rate at the output if that differs.</summary>
    public static string Rates(Filter filter) =>
        $"{Number(filter.RateHz)} samples a second"
        + (filter.Decimation > 1 ? $" in and {Number(filter.OutputRateHz)} out" : "");

    /// <summary>Comma-separated items on indented lines, each line but the last ending in the continuation.</summary>
    public static string Wrap(IEnumerable<string> items, int indent, string continuation = "")
    {
        string[] all = [.. items];
        int width = all.Max(item => item.Length),
            perLine = Math.Max(1, (LineWidth - indent) / (width + 2));
        return Rows(all.Select(item => item.PadLeft(width)).Chunk(perLine), indent, $",{continuation}");
    }

    /// <summary>An indented line for each row of comma-separated items, with the separator between rows.</summary>
    public static string Rows(IEnumerable<IEnumerable<string>> rows, int indent, string separator = ",") =>
        string.Join($"{separator}\n", rows.Select(row => new string(' ', indent) + string.Join(", ", row)));

    /// <summary>The lines of every part, indented.</summary>
    public static string Indent(IEnumerable<string> parts, int indent) =>
        string.Join(
            '\n',
            parts
                .SelectMany(part => part.Split('\n'))
                .Select(line => line.Length == 0 ? line : new string(' ', indent) + line)
        );

    /// <summary>A section as SciPy and MATLAB lay it out: b0, b1, b2, 1, a1, a2.</summary>
    public static IEnumerable<string> SosRow(Biquad s) => new[] { s.B0, s.B1, s.B2, 1, s.A1, s.A2 }.Select(Number);

    /// <summary>A C header: the comment, then the declarations inside an include guard and with C linkage.</summary>
    public static string CHeader(string stem, string comment, string include, string declarations) =>
        $$"""
            {{CComment(comment)}}
            #ifndef NANOFILTER_{{stem}}_H
            #define NANOFILTER_{{stem}}_H

            {{include}}

            #ifdef __cplusplus
            extern "C" {
            #endif

            {{declarations}}

            #ifdef __cplusplus
            }
            #endif

            #endif
            """;

    private static string Shortest(IFormattable value) =>
        value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    private static string CComment(string text) =>
        $"/*\n{string.Concat(text.Split('\n').Select(line => $" * {line}".TrimEnd() + "\n"))} */";

    private static bool IsVisible(Rune rune) =>
        rune.Value is not ('"' or '\\')
        && (rune.Value == ' ' || Rune.IsLetterOrDigit(rune) || Rune.IsPunctuation(rune) || Rune.IsSymbol(rune));

    private static string Escape(string text, Func<Rune, bool> isRisky, string format) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    isRisky(rune) ? string.Format(CultureInfo.InvariantCulture, format, rune.Value) : rune.ToString()
                )
        );

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex NotIdentifier();

    // A leading digit, a device name of Windows, a header that the generated C includes, or the prefix of its stages.
    [GeneratedRegex(
        "^([0-9].*|con|prn|aux|nul|com[0-9]|lpt[0-9]|stdint|stddef|stdbool|nfl(_.*)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Unusable();
}
