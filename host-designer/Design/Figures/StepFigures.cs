namespace NanoFilter.Design.Analysis;

/// <summary>How the output answers a step, without rounding or clipping.</summary>
/// <remarks>
/// The step's height at the output is its final value. For a filter that mostly blocks 0 Hz, it is the largest swing
/// away from that value.
/// </remarks>
public sealed record StepFigures
{
    private StepFigures() { }

    /// <summary>Where the output ends, for a step of 1.</summary>
    public double FinalValue { get; private init; }

    /// <summary>How far it swings past the final value, in percent of the step's height.</summary>
    public double OvershootPercent { get; private init; }

    /// <summary>The samples until it stays within <see cref="SettlingWithinPercent"/> of the final value.</summary>
    /// <remarks>Behind a decimator they include the wait for the next output, wherever the step falls.</remarks>
    public int SettlingSamples { get; private init; }

    /// <summary>In percent of the step's height: 1, unless the spec has settling_within.</summary>
    public double SettlingWithinPercent { get; private init; }

    internal static double[] StepResponse(double[] impulseResponse)
    {
        double level = 0;
        return Array.ConvertAll(impulseResponse, value => level += value);
    }

    internal static StepFigures Of(double[] impulseResponse, int decimation, double withinPercent)
    {
        double[] step = StepResponse(impulseResponse);
        double final = step[^1];

        // A lowpass comes from 0; a highpass jumps away and then comes back.
        double height = step.Select(value => final - value).Prepend(final).MaxBy(Math.Abs);
        height = Math.Abs(final) >= Math.Abs(height) / 2 ? final : height;
        return height == 0
            ? new StepFigures { SettlingWithinPercent = withinPercent }
            : new StepFigures
            {
                FinalValue = final,
                OvershootPercent = 100 * step.Max(value => (value - final) / height) + 0.0,
                SettlingSamples = Settling.Of(step, withinPercent / 100 * Math.Abs(height)) + decimation - 1,
                SettlingWithinPercent = withinPercent,
            };
    }
}
