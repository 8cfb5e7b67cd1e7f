using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Report;

/// <summary>The chart component's files, which reports carry inside them and the studio serves.</summary>
internal static partial class ChartAssets
{
    /// <summary>In an order in which each follows those that it imports.</summary>
    public static readonly string[] Modules =
    [
        "dom.js",
        "view.js",
        "drawing.js",
        "legend.js",
        "gestures.js",
        "figure.js",
        "tables.js",
    ];

    public static string Library => $"/* uPlot\n{Read("LICENSE")}*/\n{Read("uPlot.iife.min.js")}";

    public static string Styles => $"{Read("uPlot.min.css")}\n{Read("chart.css")}";

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(ChartAssets).Assembly.GetManifestResourceStream($"Report.{name}")!);
        return reader.ReadToEnd();
    }

    /// <summary>The modules and one that uses them as a single script, since a report can load nothing.</summary>
    public static string Joined(string main) =>
        string.Concat(Modules.Append(main).Select(name => Linkage().Replace(Read(name), "")));

    [GeneratedRegex(@"^(import .*\n|export )", RegexOptions.Multiline)]
    private static partial Regex Linkage();
}
