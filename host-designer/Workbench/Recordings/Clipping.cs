using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>Refuses audio that a filter would clip, with the gain that makes it fit.</summary>
internal static class Clipping
{
    public const double MostShare = 0.001;

    /// <param name="clipped">How many samples.</param>
    /// <param name="total">Of how many.</param>
    /// <param name="peak">The multiple of full scale that the signal reaches.</param>
    /// <param name="name">The recording's.</param>
    public static RequirementException Refusal(long clipped, long total, double peak, string name)
    {
        // A tenth of a dB more leaves room for rounding.
        double gainDb = Math.Floor(-10 * Decibels.FromGain(Math.Max(1, peak)) - 1) / 10;
        return new RequirementException(
            $"{Wording.Number(100.0 * Math.Min(clipped, total) / total, 2)}% of the samples would clip. "
                + $"A gain of {Wording.Number(gainDb)} dB makes them fit.",
            $"Start the filter with a stage of type = \"gain\" and gain_db = {Wording.Number(gainDb)}, or pass "
                + $"{Control.Range} -1:1 to let them clip as on a board.",
            new Location(name)
        );
    }

    /// <summary>The peak output of any stage, computed without clipping.</summary>
    public static double Peak(Filter filter, Input from, RunMode mode, Work work)
    {
        // A pipe cannot be read again, so use the bound for the worst-case input.
        if (from.HeldFiles is null && !OutputFile.HasContent(from.Name))
        {
            return new FilterAnalysis(filter)
                .Runs.Select(run => run.Figures.Headroom)
                .Aggregate(1.0, (peak, room) => peak / (room.AnySignal is > 0 and var level ? level : room.SteadySine));
        }

        double highest = 0;
        using Recording recording = from.Open(filter.RateHz, work);
        var input = new SampleReader(recording, from.Settings, filter.RateHz);
        Arithmetic<double>[] probes =
        [
            .. input.Channels.Select(_ => new DoubleArithmetic(new FloatProcessor(filter) { Observe = Note })),
        ];
        new StreamedRun<double>(filter, input, probes, mode.StartsSteady, advanceSamples: 0, trace: null).WriteTo(
            new PcmWriter(Stream.Null, SampleEncoding.Q15, null),
            _ => work.Cancellation.ThrowIfCancellationRequested()
        );
        return highest;

        void Note(ReadOnlySpan<double> outputs)
        {
            foreach (double output in outputs)
            {
                highest = Math.Max(highest, Math.Abs(output));
            }
        }
    }
}
