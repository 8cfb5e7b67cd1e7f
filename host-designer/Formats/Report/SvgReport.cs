using System.Xml;
using System.Xml.Linq;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Formats.Report;

/// <summary>A report as static pictures, for documents and READMEs.</summary>
internal static class SvgReport
{
    private const int Width = 960,
        HeadHeight = 62,
        RowHeight = 320;
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>The verdict over the main charts, in one picture.</summary>
    public static string Summary(ReportPage page)
    {
        Chart[] charts = [.. page.Charts.Where(chart => chart.IsSummary)];
        Chart[] narrow = [.. charts.Where(chart => chart.Shape != ChartShape.Wide)];
        Chart[][] rows =
        [
            .. charts.Except(narrow).Select(chart => new[] { chart }),
            .. narrow.Chunk(narrow.Length % 3 == 0 ? 3 : 2),
        ];
        int height = HeadHeight + rows.Length * RowHeight;
        return ToText(
            new XElement(
                Svg + "svg",
                new XAttribute("width", Width),
                new XAttribute("height", height),
                new XAttribute("viewBox", $"0 0 {Width} {height}"),
                new XElement(Svg + "title", Legal($"{page.Title}: {page.Verdict}")),
                new XElement(
                    Svg + "rect",
                    new XAttribute("width", Width),
                    new XAttribute("height", height),
                    new XAttribute("fill", "white")
                ),
                Heading($"{page.Title}: {page.Subtitle}", y: 26, "#1c2530"),
                Heading(
                    page.Verdict,
                    y: 48,
                    page.Passed switch
                    {
                        true => "#14692f",
                        false => "#b3261e",
                        null => "#566270",
                    }
                ),
                rows.SelectMany(
                    (row, down) =>
                        row.Select(
                            (chart, across) =>
                                Place(
                                    SvgChart.Draw(chart, Width / row.Length, RowHeight),
                                    across * Width / row.Length,
                                    HeadHeight + down * RowHeight
                                )
                        )
                )
            )
        );
    }

    /// <summary>A file for each chart, numbered in the report's order.</summary>
    public static Export EachChart(ReportPage page) =>
        new([
            .. page.Charts.Select(
                (chart, index) =>
                    new ExportedFile(
                        $"{index + 1:00}-{SourceText.Identifier(chart.Title).Replace('_', '-').ToLowerInvariant()}.svg",
                        ToText(
                            SvgChart.Draw(
                                chart,
                                chart.Shape == ChartShape.Wide ? Width : Width * 2 / 3,
                                RowHeight * 5 / 4
                            )
                        )
                    )
            ),
        ]);

    /// <summary>Replaces the characters that XML cannot hold even when escaped.</summary>
    public static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD")
        );

    private static XElement Heading(string text, int y, string color) =>
        new(
            Svg + "text",
            new XAttribute("x", 16),
            new XAttribute("y", y),
            new XAttribute("style", $"font: bold 14px {SvgChart.Font}; fill: {color}"),
            Legal(text)
        );

    /// <summary>OxyPlot numbers clip paths from 1 in every picture, so each one's get a prefix of their own.</summary>
    private static XElement Place(XElement picture, int x, int y)
    {
        foreach (
            XAttribute attribute in picture
                .Descendants()
                .Attributes()
                .Where(a => a.Name == "id" || a.Name == "clip-path")
        )
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"clip-{x}-{y}-", StringComparison.Ordinal);
        }

        picture.SetAttributeValue("x", x);
        picture.SetAttributeValue("y", y);
        return picture;
    }

    private static string ToText(XElement picture) => picture.ToString().ReplaceLineEndings("\n") + "\n";
}
