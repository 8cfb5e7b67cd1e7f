using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoFilter.Workbench;

/// <summary>What a board's nanoFramework tells the debugger.</summary>
/// <param name="Target">The image's name.</param>
/// <param name="Platform">The family of chips.</param>
/// <param name="Version">The image's version.</param>
/// <param name="Loaded">The deployed assemblies that it has loaded.</param>
/// <param name="NativeChecksums">Those of the libraries whose native half the image holds.</param>
internal sealed partial record NanoDevice(
    string Target,
    string Platform,
    Version Version,
    IReadOnlyDictionary<string, Version> Loaded,
    IReadOnlyDictionary<string, uint> NativeChecksums
)
{
    public bool IsOriginalEsp32 =>
        Platform.StartsWith("ESP32", StringComparison.OrdinalIgnoreCase)
        && !BoardConfig.IsOtherChip($"{Target} {Platform}");

    public bool HasEngine => NativeChecksums.ContainsKey(EngineImage.AssemblyName);

    /// <summary>Reads nanoff's details of a device. Null if they are not those of a running nanoCLR.</summary>
    public static NanoDevice? Parse(IEnumerable<string> lines)
    {
        string text = string.Join('\n', lines);
        Dictionary<string, string> fields = Pairs(Field(), text, value => value);
        return Version.TryParse(fields.GetValueOrDefault("CLR Version"), out Version? version)
            && Pairs(Native(), text, ParseHex) is { Count: > 0 } natives
            ? new NanoDevice(
                fields.GetValueOrDefault("Target", ""),
                fields.GetValueOrDefault("Platform", ""),
                version,
                Pairs(Managed(), text, Version.Parse),
                natives
            )
            : null;
    }

    private static uint ParseHex(string text) => uint.Parse(text, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    private static Dictionary<string, T> Pairs<T>(Regex line, string text, Func<string, T> parse) =>
        line.Matches(text)
            .DistinctBy(match => match.Groups[1].Value)
            .ToDictionary(match => match.Groups[1].Value, match => parse(match.Groups[2].Value));

    [GeneratedRegex(@"^ +([\w ]+): +(\S+)", RegexOptions.Multiline)]
    private static partial Regex Field();

    [GeneratedRegex(@"^ +(\S+), ([0-9]{1,5}(?:\.[0-9]{1,5}){3})\s*$", RegexOptions.Multiline)]
    private static partial Regex Managed();

    [GeneratedRegex(@"^ +(\S+) v\S+, checksum 0x([0-9A-F]{8})", RegexOptions.Multiline)]
    private static partial Regex Native();
}
