using System.Xml;
using System.Xml.Linq;

namespace NanoFilter.Link.Hil;

/// <summary>A report as JUnit XML: a suite for each group and a case for each check.</summary>
internal static class JUnit
{
    public static string Format(HilReport report)
    {
        var root = new XElement(
            "testsuites",
            new XAttribute("name", Legal($"nanofilter hil: {report.FilterName} on {report.Port}")),
            Counts(report.Checks),
            report
                .Checks.GroupBy(check => check.Group)
                .Select(group => new XElement(
                    "testsuite",
                    new XAttribute("name", group.Key),
                    Counts([.. group]),
                    group.Select(Case)
                ))
        );
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root.ToString().ReplaceLineEndings("\n")}\n";
    }

    private static XAttribute[] Counts(IReadOnlyCollection<HilCheck> checks) =>
        [
            new("tests", checks.Count),
            new("failures", checks.Count(check => check.Verdict == HilVerdict.Failed)),
            new("errors", 0),
            new("skipped", checks.Count(check => check.Verdict == HilVerdict.NotMeasurable)),
        ];

    private static XElement Case(HilCheck check) =>
        new(
            "testcase",
            new XAttribute("classname", $"hil.{check.Group}"),
            new XAttribute("name", check.Name),
            check.Verdict switch
            {
                HilVerdict.Failed => new XElement("failure", new XAttribute("message", Legal(check.Detail))),
                HilVerdict.NotMeasurable => new XElement("skipped", new XAttribute("message", Legal(check.Detail))),
                _ => new XElement("system-out", Legal(check.Detail)),
            }
        );

    /// <summary>A name comes from a user or a board, and XML cannot hold most control characters at all.</summary>
    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD")
        );
}
