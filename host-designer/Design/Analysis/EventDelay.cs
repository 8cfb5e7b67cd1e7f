namespace NanoFilter.Design.Analysis;

/// <summary>The time from a change at a filter's input to the event that a threshold makes of it.</summary>
/// <remarks>
/// The stages before a threshold scale with their input, so the time depends only on how far past the level the change
/// would take the signal. It is read off one run in double precision.
/// </remarks>
/// <param name="ToneHz">The change is a tone that starts, at this frequency. Null if it is a step.</param>
/// <param name="ClearSeconds">For a change that would peak twice as far from rest as the level is.</param>
/// <param name="FaintSeconds">For one that would pass the level by only 10%.</param>
internal sealed record EventDelay(double? ToneHz, double ClearSeconds, double FaintSeconds)
{
    private const int MaxSamples = 1 << 22;

    /// <summary>So many of the stages' delays are long enough for the response to reach its peak.</summary>
    private const int DelaysFollowed = 12;

    /// <summary>Null unless the stage is the filter's first to give events, and the run is not too long.</summary>
    public static EventDelay? Of(FilterAnalysis analysis, StageAnalysis stage)
    {
        if (stage != analysis.Stages.FirstOrDefault(one => one.Stage.GivesEvents))
        {
            return null;
        }

        StageAnalysis[] earlier = [.. analysis.Stages.Take(stage.Number - 1)];
        Filter before = analysis.Filter with { Stages = [.. earlier.SelectMany(one => one.Parts)] };
        double? toneHz = PassedToneHz(analysis, earlier);
        double seconds = DelaysFollowed * earlier.Sum(one => Math.Abs(one.Delay.GroupSeconds)) + (4 / toneHz ?? 0),
            samples = seconds * before.RateHz + 4.0 * before.Decimation;
        if (!(samples <= MaxSamples))
        {
            return null;
        }

        double[] signal = new double[(int)samples];
        for (int n = 0; n < signal.Length; n++)
        {
            signal[n] = toneHz is { } hz ? double.SinPi(2 * hz * n / before.RateHz) : 1;
        }

        signal = Array.ConvertAll(signal[..new FloatProcessor(before).Process(signal)], Math.Abs);
        double peak = signal.Max();
        return peak > 0 ? new(toneHz, SecondsTo(peak / 2), SecondsTo(peak / 1.1)) : null;

        double SecondsTo(double level) =>
            ((Array.FindIndex(signal, y => y >= level) + 1.0) * before.Decimation - 1) / before.RateHz;
    }

    /// <summary>The middle of what the first linear stages pass, or null if they pass a steady level too.</summary>
    private static double? PassedToneHz(FilterAnalysis analysis, StageAnalysis[] earlier) =>
        analysis.Runs is [var run, ..]
        && earlier.TakeWhile(one => !one.Stage.NeedsTrueZero).Contains(run.Stages[0])
        && Math.Abs(run.Linear.DcGain) < run.Linear.Response.Peak().Value / 2
            ? run.Figures.Delay.AtHz
            : null;
}
