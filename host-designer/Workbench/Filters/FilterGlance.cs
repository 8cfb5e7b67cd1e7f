using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Workbench;

/// <summary>A figure in a word or two, what lies behind it, and whether it is good, if that can be said.</summary>
internal sealed record GlanceFigure(string Label, string Text, string Detail, bool? Passed = null);

/// <summary>
/// What a user wants in view all the time: the verdict, the margins, the size, the delay and the load.
/// </summary>
internal sealed record FilterGlance(string Verdict, bool? Passed, GlanceFigure[] Figures, GlanceFigure[] Margins)
{
    /// <summary>What each stage became.</summary>
    public required string[] Stages { get; init; }

    public static FilterGlance Of(FilterAnalysis analysis, Work work)
    {
        (string verdict, bool? passed) = FilterPage.Verdict(analysis);
        GlanceFigure[] margins =
        [
            .. from limit in FilterPage.Checks(analysis)
            orderby limit.Check.Met, limit.Check.Name == Judge.PeakBetweenBands
            select new GlanceFigure(
                (analysis.Stages.Length > 1 ? $"{limit.Stage.Replace("stage ", "")}: " : "") + limit.Check.Name,
                limit.Check.AchievedText,
                limit.Check.AskedText.Replace("at least", "≥").Replace("at most", "≤"),
                limit.Check.Met
            ),
        ];
        Filter filter = analysis.Filter;
        GlanceFigure[] output =
            filter.Decimation > 1
                ? [new("Output rate", $"{Wording.Number(filter.OutputRateHz)} Hz", $"1 sample in {filter.Decimation}")]
                : [];
        return new(verdict, passed, [Size(filter), Delay(analysis), .. output, Load(filter, work)], margins)
        {
            Stages = [.. analysis.Stages.Select(stage => StageFacts.Describe(stage.Group))],
        };
    }

    private static GlanceFigure Size(Filter filter)
    {
        int taps = filter.Stages.Sum(stage => stage.Match(fir => fir.Length, iir => 0, other => 0)),
            poles = filter.Stages.Sum(stage => stage.Match(fir => 0, iir => iir.Order, other => 0));
        string[] parts =
        [
            .. taps > 0 ? [Wording.Count(taps, "tap")] : Array.Empty<string>(),
            .. poles > 0 ? [Wording.Count(poles, "pole")] : Array.Empty<string>(),
        ];
        return new("Size", parts is [] ? "no coefficients" : string.Join(" + ", parts), "of all stages");
    }

    private static GlanceFigure Delay(FilterAnalysis analysis)
    {
        if (analysis.Stages.Select(stage => EventDelay.Of(analysis, stage)).OfType<EventDelay>().ToList() is [var lag])
        {
            return new("Event delay", Seconds(lag.ClearSeconds), $"{Seconds(lag.FaintSeconds)} if faint");
        }

        if (analysis.Whole is not { Figures.Delay: var delay, RateHz: var rateHz })
        {
            return new("Delay", "none defined", "not linear");
        }

        (string usual, string most) = (Seconds(delay.GroupSamples / rateHz), Seconds(delay.MostGroupSamples / rateHz));
        return new("Delay", usual, most == usual ? "constant" : $"at {Wording.Number(delay.AtHz, 3)} Hz; up to {most}");

        static string Seconds(double time) =>
            Math.Abs(time) < 1 ? $"{Wording.Number(Math.Round(1000 * time, 6), 3)} ms" : $"{Wording.Number(time, 3)} s";
    }

    private static GlanceFigure Load(Filter filter, Work work) =>
        new LoadEstimate(filter, BoardProfile.Of(work)) is var load && !load.IsWide && load.FlashedRateHz is var maxHz
            ? new(
                "Board load",
                $"{Wording.Number(Math.Ceiling(100 * filter.RateHz / maxHz))}%",
                $"estimated; full at {maxHz:F0} Hz",
                filter.RateHz > maxHz ? false : null
            )
            : new("Board load", "cannot be flashed", $"{filter.SampleBits}-bit samples");
}
