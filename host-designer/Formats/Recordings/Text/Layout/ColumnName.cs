using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Recordings;

/// <summary>What a column's heading says: its unit, and whether it names a time or a row's number.</summary>
internal static partial class ColumnName
{
    public const int LongestLength = 100;

    private static readonly HashSet<string> TimeWords = Words(
        "time timer timestamp stamp datetime date elapsed epoch uptime ts zeit zeitstempel temps tiempo tempo "
            + "tijd tid czas čas aika "
            + "время 时间 時間 時刻 시간"
    );

    private static readonly HashSet<string> IndexWords = Words(
        "index idx i n k no nr num number sample samples sequence seq record row point frame scan packet "
            + "counter id entry line points unnamed interval"
    );

    private static readonly HashSet<string> SensorWords = Words(
        "sensor sensorid device deviceid node nodeid mote moteid probe channel chan ch topic address addr mac entity "
            + "field measurement variable metric id name"
    );

    private static readonly HashSet<string> RemarkWords = Words(
        "comment comments note notes remark remarks event events marker markers annotation annotations label"
    );

    /// <summary>Takes the unit out of "Voltage (V)", "U [mV]" or "C1 in V". "V(out)" is a name.</summary>
    public static (string Name, string Unit) Split(string heading) =>
        !Units.IsUnit(heading)
        && UnitAtEnd().Match(heading) is { Success: true } match
        && (match.Groups["sure"].Success || Units.IsUnit(match.Groups["unit"].Value))
            ? (heading[..match.Index].Trim(), match.Groups["unit"].Value.Trim())
            : (heading, "");

    public static bool HasUnit(string heading) =>
        Split(heading).Unit.Length > 0 || (heading.Length > 1 && Units.IsUnit(heading));

    /// <summary>
    /// Whether the heading says "time" in some language, or is a unit of time such as "millis" or "t_ms".
    /// </summary>
    public static bool IsTime(string heading) =>
        WordsOf(heading) is var words
        && (
            words.Any(TimeWords.Contains)
            || (
                words is [{ Length: > 1 } and not "min"] or ["t" or "x" or "in", _]
                && Units.TicksPerSecond(words[^1]) is not null
            )
        );

    /// <summary>Whether the heading could name either a time or a signal.</summary>
    public static bool IsAxis(string heading) =>
        WordsOf(heading) is ["t" or "x"] or ["x", "axis" or "value"] && !heading.Any(char.IsDigit);

    public static bool IsDecibels(string heading) =>
        WordsOf(heading).Any(word => word is "db" or "dba" or "dbc" or "dbm" or "dbv" or "dbu" or "dbfs" or "decibels");

    public static bool IsIndex(string heading) =>
        heading.EndsWith('#') || (WordsOf(heading) is { Length: > 0 } words && words.All(IndexWords.Contains));

    /// <summary>Whether the heading is such as "sensor" or "device_id". With a number it names a signal.</summary>
    public static bool IsSensor(string heading) =>
        WordsOf(heading) is { Length: > 0 } words && words.All(SensorWords.Contains) && !heading.Any(char.IsDigit);

    /// <summary>Whether the column is filled only now and then. LabVIEW writes X_Value even if it is empty.</summary>
    public static bool IsRemark(string heading) => heading is "X_Value" || WordsOf(heading).Any(RemarkWords.Contains);

    /// <summary>For times such as 12:34, how many of the last part make a second, if the heading says.</summary>
    public static double? LastPartsPerSecond(string heading) =>
        WordsOf(heading) switch
        {
            [.., "mm" or "m" or "min", "ss" or "s" or "sec"] => 1,
            [.., "hh" or "h", "mm" or "m" or "min"] => 1 / 60.0,
            _ => null,
        };

    /// <summary>How many of the column's units make a second, if its unit or a word of its name says.</summary>
    public static double? TicksPerSecond(string name, string unit) =>
        Units.TicksPerSecond(unit)
        ?? WordsOf(name).Select(Units.TicksPerSecond).LastOrDefault(ticks => ticks is not null);

    private static HashSet<string> Words(string list) => [.. list.Split(' ')];

    private static string[] WordsOf(string heading) =>
        [.. Word().Matches(heading).Select(match => match.Value.ToLowerInvariant())];

    // Words end at anything but a letter, and where a capital starts the next of two letters or more: timeMs, but
    // not mS.
    [GeneratedRegex(@"\p{Lu}?\p{Ll}{2,}(?=\p{Lu})|\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"((?<sure>^|\s)\(|\(|(?<sure>\[)(?!\d))(?<unit>[^()\[\]]{1,16})[)\]]$"
            + @"|((^|\s)in |(?<=\S) ?/ ?)(?<unit>\S+)$"
    )]
    private static partial Regex UnitAtEnd();
}
