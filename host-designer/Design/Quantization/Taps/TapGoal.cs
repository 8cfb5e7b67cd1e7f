using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>What an integer search is after.</summary>
/// <param name="Goal">The bands, with guards between them.</param>
/// <param name="Phase">The type and length.</param>
/// <param name="Format">The integers allowed.</param>
/// <param name="Level">The weighted error to get under.</param>
internal sealed record TapGoal(AmplitudeGoal Goal, LinearPhase Phase, TapFormat Format, double Level)
{
    private const double ViolationPenalty = 1000;

    // A stopband under so many steps of a tap is near enough to the limit of the format for the sum to matter.
    private const double FewSteps = 4;

    /// <summary>The gain at 0 Hz, if that must be as exact as the integers allow.</summary>
    public double? DcGain { get; init; }

    /// <summary>
    /// Whether the integers must follow the floating-point taps, rather than go wherever there is most room.
    /// </summary>
    public bool StaysNear { get; init; }

    /// <summary>The same goal. If its stopband is only a few steps high, the DC gain may use its tolerance.</summary>
    /// <remarks>
    /// The response at a third or a fifth of the rate can be 0 only if the integers' sum is a multiple of 3 or 5. A sum
    /// that is a power of two leaves a step or more there.
    /// </remarks>
    public TapGoal WithRoomAtDc()
    {
        double room = 0.9 * DcGainKey.Tolerance * Math.Abs(DcGain ?? 0),
            stopWeight = Goal.Bands.Where(band => band.IsStop).Select(band => band.Weight).Append(0).Max();
        if (DcGain is not { } gain || room * Format.One < 2 || Level * Format.One > FewSteps * stopWeight)
        {
            return this;
        }

        var guard = new Band(0, 0, gain, gain) { Weight = 0, Tolerance = room };
        return this with { Goal = Goal with { Bands = [guard, .. Goal.Bands] }, DcGain = null };
    }

    public ErrorCurve CurveOf(double[] half) => ErrorCurve.Of(Goal, Phase, half, Level);

    /// <summary>The largest weighted error over the continuous bands. Breaching a limit counts as far worse.</summary>
    public double ErrorOf(int[] half)
    {
        double worst = 0;
        foreach (BandPoint point in CurveOf(Format.Values(half)).Extrema())
        {
            double error = Math.Abs(point.Error);
            worst = Math.Max(
                worst,
                !Goal.Bands[point.Band].IsGuard ? error
                    : error > Level ? ViolationPenalty * error
                    : 0
            );
        }

        return Format.Holds(half) ? worst : double.PositiveInfinity;
    }

    /// <summary>The nearest integers that have the DC gain.</summary>
    public int[] Round(double[] half) =>
        (DcGain is { } gain ? Format.RoundToSum(half, Phase.Copies, Sum(gain)) : null)
        ?? WithExactDc(Format.Round(half));

    /// <summary>The same taps, with the middle one making up what the DC gain lacks.</summary>
    public int[] WithExactDc(int[] half) =>
        DcGain is { } gain
            ? [(int)((Sum(gain) - 2 * half.Skip(1).Sum(tap => (long)tap)) / Phase.Copies(0)), .. half[1..]]
            : half;

    private long Sum(double gain) => Format.SumFor(gain, Phase.Copies(0));
}
