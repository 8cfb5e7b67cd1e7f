using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>Brings a filter and a recording to one rate. A little difference moves every edge and notch.</summary>
internal static class RateMatch
{
    private const double MostLossDb = 3;

    /// <summary>The filter at the recording's rate: as it is, or designed again.</summary>
    /// <param name="filter">At its own rate.</param>
    /// <param name="isSpec">Whether the user gave a spec, and so did not ask for these very integers.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="work">The job's surroundings.</param>
    public static Filter For(Filter filter, bool isSpec, Recording recording, Work work)
    {
        recording.RequireRate(filter.RateHz);
        if (recording.Rate is not { } rate || rate.MayBe(filter.RateHz))
        {
            return filter;
        }

        (string theirs, string ours) = (Wording.Number(rate.Hertz, 7), Wording.Number(filter.RateHz, 7));
        if (isSpec && Designing.Again(filter, rate.Hertz, work) is { } designed)
        {
            work.Tell(NoticeKind.Hint, $"The spec is designed at the recording's {theirs} Hz, in place of {ours} Hz.");
            return designed;
        }

        Filter moved = filter with { RateHz = rate.Hertz };
        Check? spoilt = Limited(filter)
            .Zip(Limited(moved))
            .Where(pair => MissDb(pair.Second) > Math.Max(0, MissDb(pair.First)) + MostLossDb)
            .Select(pair => pair.Second)
            .MaxBy(MissDb);
        return spoilt is null
            ? moved
            : throw new InputException(
                $"The recording's rate is {theirs} Hz (from {rate.Source}), and the filter's is {ours} Hz. That moves "
                    + $"its frequencies, so that its {spoilt.Name} is {spoilt.AchievedText}, where "
                    + $"{spoilt.AskedText} was asked.",
                (isSpec ? $"Make the spec hold at rate = {theirs}" : "Run its spec, which is designed at that rate")
                    + $", or pass {Control.InputRate} {ours} if the recording's clock is what is wrong.",
                new Location(recording.Name)
            );
    }

    private static IEnumerable<Check> Limited(Filter filter)
    {
        var analysis = new FilterAnalysis(filter);
        return from verdict in analysis.Stages.Select(stage => stage.Verdict).Append(analysis.Verdict)
               from check in verdict?.Checks ?? []
               where check is { Asked: not null, Unit: "dB" or "" }
               select check;
    }

    private static double MissDb(Check check) =>
        check.Unit == "dB" ? -check.Margin!.Value : Decibels.FromGain(check.ErrorRatio);
}
