using NanoFilter.Design.Fir;

namespace NanoFilter.Design.Quantization.Taps;

/// <summary>What an integer search is after.</summary>
/// <param name="Goal">The bands, with guards between them.</param>
/// <param name="Phase">The type and length.</param>
/// <param name="Format">The integers allowed.</param>
/// <param name="Level">The weighted error to get under.</param>
internal sealed record TapGoal(Goal Goal, LinearPhase Phase, TapFormat Format, double Level)
{
    private const double Breach = 1000;

    /// <summary>The gain at 0 Hz, if that must be exact: 0 or 1.</summary>
    public int? DcGain { get; init; }

    /// <summary>Whether the integers must follow the floating-point taps, rather than go wherever there is most room.</summary>
    public bool StaysNear { get; init; }

    /// <summary>The largest weighted error over the continuous bands. Breaching a limit counts as far worse.</summary>
    public double ErrorOf(int[] half)
    {
        double worst = 0, one = Format.One;
        foreach (BandPoint point in ErrorCurve.Of(Goal, Phase, Array.ConvertAll(half, tap => tap / one), Level).Extrema())
        {
            double error = Math.Abs(point.Error);
            worst = Math.Max(worst, !Goal.IsGuard(Goal.Bands[point.Band]) ? error : error > Level ? Breach * error : 0);
        }

        return Format.Holds(half) ? worst : double.PositiveInfinity;
    }

    /// <summary>The nearest integers, with the middle tap taking up what an exact DC gain still lacks.</summary>
    public int[] Round(double[] half)
    {
        int[] integers = Format.Round(half);
        if (DcGain is { } gain)
        {
            long sum = (long)gain << Format.Shift, others = 2 * integers.Skip(1).Sum(tap => (long)tap);
            return Format.RoundToSum(half, Phase.Copies, sum) ?? [(int)((sum - others) / Phase.Copies(0)), .. integers[1..]];
        }

        return integers;
    }
}
