using NanoFilter.Board.Hil;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>The report on a hardware-in-the-loop test: each check, and the measured gain against the design.</summary>
internal static class HilPage
{
    public static ReportPage Of(HilReport report, Filter filter, bool isVirtual, string? fault)
    {
        HilCheck[] failed = [.. report.Checks.Where(check => check.Verdict == HilVerdict.Failed)];
        string board = isVirtual ? "The virtual board" : "The board";
        int passed = report.Checks.Count(check => check.Verdict == HilVerdict.Passed);
        string[] warnings =
        [
            .. from check in report.Checks
            where check.Verdict == HilVerdict.Warning
            select $"It has a warning on {check.Name}: {check.Detail}.",
            .. new[] { fault }.OfType<string>(),
        ];
        string verdict =
            failed.Length == 0
                ? $"{board} passes all {passed} checks that were judged."
                : $"{board} fails {failed.Length} of {report.Checks.Length} checks, "
                    + $"first the {failed[0].Group} test \"{failed[0].Name}\".";
        return new ReportPage(
            filter.Name,
            $"{filter.RateHz} Hz; hardware-in-the-loop test on {report.Port}",
            string.Join(' ', [verdict, .. new[] { report.Skipped }.OfType<string>(), .. warnings]),
            report.Passed && warnings is not [] ? null : report.Passed,
            [
                new ReportSection("Checks")
                {
                    Tables = [new ReportTable(["Test", "Check", "Found", "Result"], [.. report.Checks.Select(Row)])],
                },
                .. filter.IsPlain
                    ? [new ReportSection("Response") { Charts = [Response(report, filter)] }]
                    : Array.Empty<ReportSection>(),
            ]
        );
    }

    private static ReportRow Row(HilCheck check) =>
        new(check.Group, check.Name, check.Detail, check.VerdictText)
        {
            Passed = check.Verdict switch
            {
                HilVerdict.Passed => true,
                HilVerdict.Failed => false,
                _ => null,
            },
        };

    private static Chart Response(HilReport report, Filter filter)
    {
        Chart designed = new FilterCharts(new FilterAnalysis(filter)).Magnitudes[0];
        Markers Points(string label, HilVerdict verdict, string color, MarkerShape shape) =>
            new(
                label,
                [
                    .. report
                        .Response.Where(point => point.Verdict == verdict)
                        .Select(point =>
                            (point.FrequencyHz, verdict == HilVerdict.NotMeasurable ? point.FloorDb : point.MeasuredDb)
                        ),
                ],
                color,
                shape
            );
        Markers[] markers =
        [
            Points("measured", HilVerdict.Passed, Palette.Passed, MarkerShape.Ring),
            Points("measured, and wrong", HilVerdict.Failed, Palette.Limit, MarkerShape.Cross),
            Points(
                "noise floor, where it hides the gain",
                HilVerdict.NotMeasurable,
                Palette.Reference,
                MarkerShape.Dot
            ),
        ];
        Frame frame = designed.Frames[0];
        return designed with
        {
            Frames =
            [
                new Frame(frame.X, frame.Curves[0] with { Label = "designed" })
                {
                    Markers = [.. markers.Where(set => set.Points.Count > 0)],
                },
            ],
            Caption = report.Response.IsEmpty
                ? "The response was not measured through the pins."
                    + (Control.Analog.IsOffered ? $" That takes {Control.Analog} and the jumper." : "")
                : "Measured through the pins, over a pass-through run that takes out the circuit's own response.",
        };
    }
}
