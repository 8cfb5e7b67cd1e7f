using System.Text;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Board;

/// <summary>The names of a board's channels. Its settings hold them as UTF-8, each ended by a zero.</summary>
internal static class ChannelNames
{
    private const int MaxChars = 32;

    /// <summary>A stream's other headings.</summary>
    private static readonly string[] Reserved = ["time_s", "gap"];

    public static string[] In(Node list)
    {
        string[] names = [.. (list.Value is string ? [list] : list.AsList()).Select(item => item.AsText().Trim())];
        return names.Length > Settings.MaxInputs
                ? throw list.Error($"has {names.Length} names", $"Give at most {Settings.MaxInputs}.")
            : names.FirstOrDefault(name => name.Length is 0 or > MaxChars || name.Any(char.IsControl)) is { } unfit
                ? throw list.Error(
                    $"has the name {Wording.Quote(Wording.Printable(unfit))}",
                    $"Give each 1 to {MaxChars} characters, on one line."
                )
            : names.Intersect(Reserved, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } taken
                ? throw list.Error($"has {Wording.Quote(taken)}, which is another column of a stream", "Rename it.")
            : names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Length
                ? throw list.Error("has a name twice", "Give each channel its own.")
            : names;
    }

    /// <summary>What a channel without a name is called: by its ADC channel, or by its place in a sensor.</summary>
    public static string Default(int number) => $"ch{number}";

    public static int[] Pack(IEnumerable<string> names)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(names.Select(name => $"{name}\0")));
        return Words.FromBytes([.. bytes, .. new byte[-bytes.Length & 3]])!;
    }

    public static string[] Unpack(int[] words) =>
        [
            .. Encoding
                .UTF8.GetString(Words.ToBytes(words))
                .Split('\0', StringSplitOptions.RemoveEmptyEntries)
                .Select(Wording.Printable),
        ];
}
