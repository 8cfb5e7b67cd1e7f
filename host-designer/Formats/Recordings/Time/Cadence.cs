namespace NanoFilter.Formats.Recordings;

/// <summary>A reading of the clock that differs from the one before, with its first row's index and line.</summary>
internal readonly record struct Tick(long Row, double Ticks, long Line);

/// <summary>How a clock usually steps, learnt from its first readings. All is in the clock's own unit.</summary>
/// <param name="Period">From one row to the next.</param>
/// <param name="Jitter">How much the usual steps differ.</param>
/// <param name="LongestStep">A longer step is a gap, unless the rows after it catch up.</param>
internal sealed record Cadence(double Period, double Jitter, double LongestStep)
{
    private const int FewestInAPattern = 3;
    private const double LongestBurstS = 2;

    /// <summary>Null if the clock does not advance.</summary>
    public static Cadence? Of(List<Tick> head, TimeUnit unit)
    {
        Step[] all =
        [
            .. head.Zip(head.Skip(1), (from, to) => new Step(to.Row, to.Row - from.Row, to.Ticks - from.Ticks)),
        ];
        double[] sizes = [.. all.Select(step => step.Ticks).Where(size => size > 0).Order()];
        if (sizes.Length == 0 || head[^1].Ticks <= head[0].Ticks)
        {
            return null;
        }

        // Where most steps are equal, the others are gaps however many they are.
        bool hasRepeats = all.Sum(step => step.Rows) > 1.05 * all.Length;
        double low = hasRepeats ? 0 : Quantile(sizes, 0.1),
            high = Quantile(sizes, Quantile(sizes, 0.6) < 1.05 * low ? 0.6 : 0.9),
            longest = high + 2 * (high - low) + 0.6 * PeriodOf(all.Where(step => step.Ticks <= high));
        var fine = new Cadence(PeriodOf(all.Where(step => step.Ticks <= longest)), high - low, longest);
        Step[] late = Array.FindAll(all, step => step.Ticks > longest);
        if (late.Length < FewestInAPattern)
        {
            return fine;
        }

        // Regular long steps may come from a coarse clock or from buffering, and not from lost rows.
        double usual = Quantile([.. late.Select(step => step.Ticks).Order()], 0.75),
            reach = usual < 2.5 * high ? 1.25 * usual : 3 * usual;
        var coarse = new Cadence(PeriodOf(all.Where(step => step.Ticks <= reach)), usual - low, reach);
        bool isRounded = usual < 2.5 * high && AreEvenlySpread(late),
            comesInBursts =
                coarse.Period > 4 * fine.Period
                && (usual / (unit.StatedTicksPerSecond ?? 1) < LongestBurstS || fine.Jitter > fine.Period / 2);
        bool isCoarse =
            unit.IsExpected(coarse.Period) != unit.IsExpected(fine.Period)
                ? unit.IsExpected(coarse.Period)
                : isRounded || comesInBursts;
        return isCoarse ? coarse : fine;
    }

    private static double Quantile(double[] sorted, double share) => sorted[(int)(share * (sorted.Length - 1))];

    private static double PeriodOf(IEnumerable<Step> steps) =>
        steps.Sum(step => Math.Max(0, step.Ticks)) / steps.Sum(step => step.Rows);

    // A clock that ticks a little faster than the rows skips a tick at even intervals. Rows are lost at random ones.
    private static bool AreEvenlySpread(Step[] steps)
    {
        double[] distances = [.. steps.Zip(steps.Skip(1), (from, to) => (double)(to.Row - from.Row))];
        double mean = distances.Average();
        return distances.Average(distance => Math.Abs(distance - mean)) < 0.35 * mean;
    }

    private readonly record struct Step(long Row, long Rows, double Ticks);
}
