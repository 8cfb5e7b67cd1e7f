namespace NanoFilter.Design.Analysis;

/// <summary>How the output answers a step.</summary>
/// <param name="FinalValue">Where it ends, for a step of 1.</param>
/// <param name="OvershootPercent">How far it swings past that, as a share of its longest way there.</param>
/// <param name="SettlingSamples">The samples until it stays within 1% of that way.</param>
internal sealed record StepFigures(double FinalValue, double OvershootPercent, int SettlingSamples)
{
    private const double SettledShare = 0.01;

    public static StepFigures Of(double[] impulseResponse)
    {
        double level = 0;
        double[] step = [.. impulseResponse.Select(value => level += value)];
        double final = step[^1];

        // A lowpass comes from 0; a highpass jumps away and then comes back.
        double way = step.Select(value => final - value).Prepend(final).MaxBy(Math.Abs);
        way = Math.Abs(final) >= Math.Abs(way) / 2 ? final : way;
        return way == 0
            ? new StepFigures(0, 0, 0)
            : new StepFigures(
                final,
                100 * step.Max(value => (value - final) / way),
                Array.FindLastIndex(step, value => Math.Abs(value - final) > SettledShare * Math.Abs(way)) + 1
            );
    }
}
