using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NanoFilter.Formats.Documents;

/// <summary>Lays JSON out for people and for diffs: indented, but with rows of numbers kept together.</summary>
internal static class JsonText
{
    private const int LineWidth = 110;

    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Of(JsonNode root) => Layout(root, "") + "\n";

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    /// <summary>A measured figure to seven digits; null where there is none, since JSON has no infinity.</summary>
    public static JsonNode? Figure(double? value) =>
        value is { } number && double.IsFinite(number)
            ? double.Parse(number.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0
            : null;

    private static string Layout(JsonNode? node, string indent)
    {
        string inner = indent + "  ";
        return node switch
        {
            JsonObject table => Enclose(
                "{",
                [.. table.Select(pair => $"\"{pair.Key}\": {Layout(pair.Value, inner)}")],
                "}",
                indent,
                fill: false
            ),
            JsonArray list => Enclose(
                "[",
                [.. list.Select(item => Layout(item, inner))],
                "]",
                indent,
                fill: list.All(item => item is JsonValue)
            ),
            _ => node?.ToJsonString(Compact) ?? "null",
        };
    }

    private static string Enclose(string open, string[] items, string close, string indent, bool fill)
    {
        if (!items.Any(item => item.Contains('\n')) && items.Sum(item => item.Length + 2) + indent.Length < LineWidth)
        {
            return open + string.Join(", ", items) + close;
        }

        List<string> lines = [];
        foreach (string item in items)
        {
            if (fill && lines.Count > 0 && indent.Length + lines[^1].Length + item.Length < LineWidth)
            {
                lines[^1] += $", {item}";
            }
            else
            {
                lines.Add(item);
            }
        }

        return $"{open}\n{string.Join(",\n", lines.Select(line => $"{indent}  {line}"))}\n{indent}{close}";
    }
}
