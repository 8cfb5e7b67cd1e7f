using NanoFilter.Design.Analysis;

namespace NanoFilter.Formats.Report;

/// <summary>An equiripple stage's weighted error with its alternations, and how the exchange got there.</summary>
internal static class ExchangeCharts
{
    private const string ErrorLabel = "Weighted error";

    // Keeps the page of a very long filter to a few megabytes.
    private const int MostPointsInAllSteps = 150_000;

    /// <summary>None for a stage of another method.</summary>
    public static Chart[] Of(StageAnalysis stage, string titlePrefix)
    {
        if (
            stage.Target is not { } target
            || stage.Stage.Match(fir => ExchangeTrace.Of(target, fir), iir => null, other => null) is not { } trace
        )
        {
            return [];
        }

        var x = new Axis("Frequency (Hz)", 0, target.RateHz / 2);
        Frame final = FrameOf(trace.Final, "alternations");
        var result = new Chart(titlePrefix + ErrorLabel, x, ErrorAxis(trace.Final), final)
        {
            Shape = ChartShape.Wide,
            Caption =
                $"Of the floating-point taps. It peaks at {trace.Final.Error:G5}, and alternates in sign "
                + $"{trace.Final.Reference.Length} times at {trace.Final.Level:G5} or more, "
                + "so no filter of this length and type gets below that.",
        };
        return trace.Steps.IsEmpty ? [result] : [result, Steps(trace, $"{titlePrefix}The exchange, step by step", x)];
    }

    private static Chart Steps(ExchangeTrace trace, string title, Axis x)
    {
        int count = trace.Steps.Length,
            stride = 1 + trace.Steps.Sum(step => step.Curve.Length) / MostPointsInAllSteps;
        IEnumerable<Frame> frames = trace
            .Steps.Index()
            .Where(entry => entry.Index % stride == 0 || entry.Index == count - 1)
            .Select(entry =>
                FrameOf(entry.Item, "reference points") with
                {
                    Label =
                        $"Step {entry.Index + 1} of {count}: {entry.Item.Level:G5} at the reference, "
                        + $"{entry.Item.Error:G5} at worst",
                }
            );
        return new Chart(title, x, ErrorAxis(trace.Steps[^1]), [.. frames])
        {
            Shape = ChartShape.Wide,
            Caption =
                "Each step makes the error equal and alternating at the reference points, "
                + "then moves them to its peaks. It ends when they are the peaks.",
        };
    }

    private static Axis ErrorAxis(TraceStep step) =>
        Axis.Around(ErrorLabel, step.Curve.Select(point => point.Error), leastSpan: 1e-18);

    private static Frame FrameOf(TraceStep step, string referenceLabel)
    {
        // The curve breaks between two bands.
        TracePoint[] points =
        [
            .. step.Curve.SelectMany(
                (point, i) =>
                    i > 0 && point.Band != step.Curve[i - 1].Band
                        ? [point with { Error = double.NaN }, point]
                        : new[] { point }
            ),
        ];
        return new Frame(
            [.. points.Select(point => point.Hz)],
            new Curve("error", [.. points.Select(point => point.Error)], Palette.Result)
        )
        {
            Markers =
            [
                new(
                    referenceLabel,
                    [.. step.Reference.Select(point => (point.Hz, point.Error))],
                    Palette.Limit,
                    MarkerShape.Dot
                ),
            ],
        };
    }
}
