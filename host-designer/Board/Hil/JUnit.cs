using System.Xml;
using System.Xml.Linq;

namespace NanoFilter.Board.Hil;

/// <summary>Reports as JUnit XML: a suite for each board and group, and a case for each check.</summary>
internal static class JUnit
{
    /// <summary>A board that could not be tested has one case, with an error.</summary>
    public static string Format(params IReadOnlyList<HilReport> reports)
    {
        string title = $"nanofilter hil: {reports[0].FilterName} on {string.Join(", ", reports.Select(r => r.Port))}";
        XElement[] suites = [.. reports.SelectMany(report => Suites(report, reports.Count > 1))];
        var root = new XElement("testsuites", new XAttribute("name", Legal(title)), Counts(suites.Elements()), suites);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root.ToString().ReplaceLineEndings("\n")}\n";
    }

    /// <summary>CI tools merge cases of one name, so among several boards each name has its port.</summary>
    private static IEnumerable<XElement> Suites(HilReport report, bool namesPort)
    {
        string suffix = namesPort ? Legal($" on {report.Port}") : "";
        return report.Error is { } error
            ? [Suite("link", [("board answers", new XElement("error", new XAttribute("message", Legal(error))))])]
            : report
                .Checks.GroupBy(check => check.Group, check => (check.Name, ResultOf(check)))
                .Select(checks => Suite(checks.Key, checks));

        XElement Suite(string group, IEnumerable<(string Name, XElement Result)> checks)
        {
            XElement[] cases =
            [
                .. from check in checks
                select new XElement(
                    "testcase",
                    new XAttribute("classname", $"hil.{group}{suffix}"),
                    new XAttribute("name", check.Name),
                    check.Result
                ),
            ];
            return new XElement("testsuite", new XAttribute("name", group + suffix), Counts(cases), cases);
        }
    }

    private static XAttribute[] Counts(IEnumerable<XElement> cases) =>
        [
            new("tests", cases.Count()),
            new("failures", cases.Elements("failure").Count()),
            new("errors", cases.Elements("error").Count()),
            new("skipped", cases.Elements("skipped").Count()),
        ];

    private static XElement ResultOf(HilCheck check) =>
        check.Verdict switch
        {
            HilVerdict.Failed => new XElement("failure", new XAttribute("message", Legal(check.Detail))),
            HilVerdict.NotMeasurable or HilVerdict.Skipped =>
                new XElement("skipped", new XAttribute("message", Legal(check.Detail))),
            _ => new XElement("system-out", Legal(check.Detail)),
        };

    /// <summary>A name comes from a user or a board, and XML cannot hold most control characters at all.</summary>
    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD")
        );
}
