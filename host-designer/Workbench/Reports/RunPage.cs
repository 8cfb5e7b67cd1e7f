using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>The report on a filtered signal: the margins, the run, and the gain that explains it.</summary>
internal static class RunPage
{
    public static ReportPage Of(
        Filter filter,
        SampleReader input,
        RunTrace trace,
        SampleMapping? mapping,
        long clipped,
        IEnumerable<string> events
    ) =>
        Of(
            filter,
            new ReportSection($"{input.Recording.Name}: {input.Channels[0].Name}")
            {
                Warnings = clipped > 0 ? [$"{Wording.Count(clipped, "sample")} clipped."] : [],
                Notes =
                [
                    .. events,
                    Running.ArithmeticText(mapping),
                    .. input.Channels.Count > 1
                        ? [$"This is the first of {input.Channels.Count} channels; {Control.Channel} picks another."]
                        : (string[])[],
                    .. input.Recording.Gaps.Count > 0
                        ? ["The chart's time does not count the recording's gaps."]
                        : (string[])[],
                ],
                Charts =
                [
                    .. StageCharts.Of(filter, trace.Before.Select(x => ShareOf(x, mapping)), trace.StartsSteady),
                    .. RunCharts.Of(trace, "input", "output"),
                ],
            }
        );

    public static ReportPage Of(Filter filter, ReportSection run, BoardProfile? board = null)
    {
        var analysis = new FilterAnalysis(filter);
        (string verdict, bool? passed) = FilterPage.Verdict(analysis);
        return new ReportPage(
            filter.Name,
            $"{Wording.Number(filter.RateHz, 9)} Hz; a signal before and after",
            string.Join(' ', passed == false ? [verdict, .. run.Warnings] : [.. run.Warnings.DefaultIfEmpty(verdict)]),
            run.Warnings.Count > 0 ? false : passed,
            [
                FilterPage.Margins(analysis, board ?? BoardProfile.Default),
                run,
                new ReportSection("Response")
                {
                    Charts =
                    [
                        .. new FilterCharts(analysis).Magnitudes.Select(chart => chart with { IsSummary = false }),
                    ],
                },
            ]
        );
    }

    /// <summary>A value as a share of full scale. In double precision that is 1, and nothing clips.</summary>
    private static double ShareOf(double value, SampleMapping? mapping) =>
        mapping is { } known ? Math.Clamp((value - known.Offset) / known.HalfSpan, -1, 1) : value;
}
