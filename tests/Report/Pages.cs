using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace NanoFilter.Tests.Report;

/// <summary>Makes reports with the tool, and reads the charts' data back out of the page.</summary>
internal static partial class Pages
{
    public const string Lowpass = """
        rate = 1000
        type = "lowpass"
        method = "equiripple"
        pass = 100
        stop = 180
        ripple_db = 0.5
        attenuation_db = 45
        """;

    /// <summary>Runs a command on the spec with --report, and returns the page.</summary>
    public static string Report(this Workspace workspace, string command, string spec, params string[] flags)
    {
        workspace
            .Run([command, workspace.Write("probe.toml", spec), .. flags, "--report", workspace.PathOf("page.html")])
            .Expect(0);
        return File.ReadAllText(workspace.PathOf("page.html"));
    }

    public static Dictionary<string, JsonNode> Charts(string html) =>
        ChartData()
            .Matches(html)
            .Select(match => JsonNode.Parse(match.Groups[1].Value)!)
            .ToDictionary(chart => (string)chart["title"]!);

    public static JsonNode LastFrame(this JsonNode chart) => chart["frames"]!.AsArray()[^1]!;

    /// <summary>A curve of the last frame, without its gaps.</summary>
    public static (double X, double Y)[] Curve(this JsonNode chart, string label) =>
        [
            .. chart.LastFrame()["x"]!
                .AsArray()
                .Zip(
                    chart.LastFrame()["curves"]!.AsArray().Single(curve => (string)curve!["label"]! == label)![
                        "y"
                    ]!.AsArray()
                )
                .Where(pair => pair.Second is not null)
                .Select(pair => ((double)pair.First!, (double)pair.Second!)),
        ];

    public static (double X, double Y)[] Markers(this JsonNode chart, int set) =>
        Points(chart.LastFrame()["markers"]![set]!["points"]!);

    public static (double X, double Y)[] Points(JsonNode pairs) =>
        [.. pairs.AsArray().Select(pair => ((double)pair![0]!, (double)pair[1]!))];

    [GeneratedRegex("<script type=\"application/json\">(.*?)</script>")]
    private static partial Regex ChartData();
}
