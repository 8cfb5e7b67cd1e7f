using System.Globalization;

namespace NanoFilter.Design;

/// <summary>Numbers and excerpts as messages give them, the same in any locale.</summary>
internal static class Wording
{
    private const int ExcerptLength = 60;

    public static string Number(double value, int digits = 6)
    {
        string text = value.ToString(
            Math.Abs(value) is >= 1e5 and < 1e13 && digits <= 6 ? "F0" : $"g{digits}",
            CultureInfo.InvariantCulture
        );

        // Three digits of 1853 are 1850, and not 1.85e+03.
        return text.Contains("e+") && Math.Abs(value) < 1e5
            ? double.Parse(text, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture)
            : text;
    }

    /// <summary>With so many decimals, and no minus sign on what rounds to zero.</summary>
    public static string Fixed(double value, int decimals) =>
        (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>"a", "a and b" or "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Taps(int count) => count == 1 ? "1 tap" : $"{count} taps";

    public static string Lines(long first, long last) => first == last ? $"line {first}" : $"lines {first} to {last}";

    /// <summary>Text from a file, without the control characters that would act on a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)).Trim();

    public static string Excerpt(string text) =>
        Printable(text.Length > ExcerptLength ? $"{text[..ExcerptLength]}..." : text);

    public static string Quote(string text) => $"\"{Excerpt(text)}\"";
}
