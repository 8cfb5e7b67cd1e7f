using System.Text;
using System.Text.Json;
using NanoFilter.Design;
using NanoFilter.Formats.Recordings;
using static NanoFilter.Formats.Exports.SourceText;

namespace NanoFilter.Formats.Exports;

/// <summary>An export's <see cref="SignalConstant"/>s as source. Each text starts a paragraph, or is empty.</summary>
internal static class ConstantsText
{
    public static string InC(IEnumerable<SignalConstant> constants, string prefix) =>
        Paragraph(constants, one =>
            $"#define {prefix.ToUpperInvariant()}_{SnakeCase(one).ToUpperInvariant()} "
            + $"{one.Literal(value => $"({Double(value)})", CString, "{ ", " }")} /* {one.Meaning} */"
        );

    public static string InPython(IEnumerable<SignalConstant> constants) =>
        Paragraph(constants, one =>
            $"{SnakeCase(one).ToUpperInvariant()} = {one.Literal(Double, PythonString, "[", "]")}  # {one.Meaning}"
        );

    /// <summary>As the fields of a structure named signal.</summary>
    public static string InMatlab(IEnumerable<SignalConstant> constants) =>
        Paragraph(constants, one =>
            $"signal.{SnakeCase(one)} = {one.Literal(Number, MatlabString, "{", "}")}; % {one.Meaning}"
        );

    /// <summary>The rows of a table, each a name and its value. A list has a row for each of its items.</summary>
    public static IEnumerable<string> InCsv(IEnumerable<SignalConstant> constants) =>
        from one in constants
        from cell in one.Value is string[] list
            ? list.Select(CsvWriter.TextCell)
            : [one.Literal(Number, CsvWriter.TextCell, "", "")]
        select $"{SnakeCase(one)},{cell}\n";

    private static string Paragraph(IEnumerable<SignalConstant> constants, Func<SignalConstant, string> line) =>
        string.Concat(constants.Select((one, index) => $"{(index == 0 ? "\n" : "")}\n{line(one)}"));

    private static string SnakeCase(SignalConstant one) => JsonNamingPolicy.SnakeCaseLower.ConvertName(one.Name);

    /// <summary>With a point or an exponent, so that dividing by it is never an integer division.</summary>
    private static string Double(double value) =>
        Number(value) is var digits && digits.AsSpan().ContainsAny('.', 'e') ? digits : $"{digits}.0";

    /// <summary>UTF-8, in which all but plain characters are octal escapes.</summary>
    private static string CString(string text) =>
        $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(b => IsPlain((char)b) ? $"{(char)b}" : Octal(b)))}\"";

    private static string Octal(byte value) => $"\\{value >> 6}{(value >> 3) & 7}{value & 7}";

    private static string MatlabString(string text) =>
        text.All(IsPlain)
            ? $"'{text}'"
            : $"native2unicode(uint8([{string.Join(' ', Encoding.UTF8.GetBytes(text))}]), 'UTF-8')";

    private static bool IsPlain(char c) => char.IsAsciiLetterOrDigit(c) || " /^%-+._()".Contains(c);
}
