using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board.Hil;

/// <summary>Watches the running sample loop, and holds its rate against the host's clock.</summary>
internal static class TimingTest
{
    public const string Jitter = "jitter";

    /// <summary>Wide for two crystals, which agree to 0.01%.</summary>
    private const double RateTolerance = 0.001;

    /// <summary>With more doubt than this, a rate that agrees says little of the board's clock.</summary>
    private const double MostDoubt = 0.01;

    /// <summary>On a fully loaded board, answering this test can itself delay a sample by a step of the link.</summary>
    private const double JitterShareOfPeriod = 0.5;
    private const double ClockStepMicros = 2;
    private const int ReadingsPerEnd = 5;
    private const string Group = "timing";

    /// <summary>The board sees a sensor's sample up to this share of a period late.</summary>
    private const double PollShare = 0.25;

    /// <param name="board">The board.</param>
    /// <param name="rateHz">The filter's.</param>
    /// <param name="window">How long to watch. A slow sensor's clock is watched for longer.</param>
    /// <param name="isClocked">Whether a sensor's own clock sets the pace.</param>
    public static HilCheck[] Run(BoardClient board, double rateHz, TimeSpan window, bool isClocked = false)
    {
        Reading first = BestReading(board);
        double leastSeconds = isClocked ? 2 * PollShare / MostDoubt / rateHz : 0;
        board.Wire.Wait(TimeSpan.FromSeconds(Math.Max(window.TotalSeconds, leastSeconds)));
        Reading last = BestReading(board);
        (BoardCounters from, BoardCounters to) = (first.Counters, last.Counters);
        if (to.Pauses != from.Pauses || to.ClockMicros <= from.ClockMicros || to.IsPaused)
        {
            board.RequireRunning();
            return [HilCheck.Judge(Group, "rate", false, $"The board paused or restarted while it was being timed")];
        }

        long samples = to.Samples - from.Samples,
            overruns = to.Overruns - from.Overruns;
        if (samples <= 0 || to.SpanMicros <= from.SpanMicros)
        {
            string none = $"No sample fell due; raise {Control.Seconds}";
            return
            [
                .. from name in (string[])["rate", Jitter, "overruns"]
                select new HilCheck(Group, name, HilVerdict.NotMeasurable, none),
            ];
        }

        double jitterLimit = Math.Max(ClockStepMicros, JitterShareOfPeriod * 1e6 / rateHz);
        return
        [
            Rate(first, last, rateHz, isClocked),
            isClocked
                ? new HilCheck(Group, Jitter, HilVerdict.Skipped, "The sensor's own clock times the samples")
                : HilCheck.Judge(
                    Group,
                    Jitter,
                    to.WorstLateMicros <= jitterLimit,
                    $"{to.WorstLateMicros} µs late at worst; limit {jitterLimit:0} µs",
                    to.WorstLateMicros
                ),
            HilCheck.Judge(Group, "overruns", overruns == 0, $"{overruns} in {samples + overruns} ticks", overruns),
        ];
    }

    private static HilCheck Rate(Reading first, Reading last, double rateHz, bool isClocked)
    {
        long samples = last.Counters.Samples - first.Counters.Samples;
        long spanMicros = last.Counters.SpanMicros - first.Counters.SpanMicros;
        double hostMicros = (last.HostTime - first.HostTime).TotalMicroseconds;
        double clockSpeed = (last.Counters.ClockMicros - first.Counters.ClockMicros) / hostMicros;
        double trueHz = 1e6 * samples / spanMicros * clockSpeed,
            error = trueHz / rateHz - 1;
        double stepMicros = isClocked ? 1e6 * PollShare / rateHz : ClockStepMicros,
            doubt = (first.Doubt + last.Doubt).TotalMicroseconds / hostMicros + stepMicros / spanMicros;
        bool isOff = Math.Abs(error) > (isClocked ? FilterStore.RateTolerancePercent / 100.0 : RateTolerance) + doubt;
        string fix = isOff && isClocked ? ". If no sample is lost, give the sensor and the spec this rate" : "";
        return HilCheck.Of(
            Group,
            "rate",
            isOff ? HilVerdict.Failed
                : doubt > MostDoubt ? HilVerdict.NotMeasurable
                : HilVerdict.Passed,
            $"{trueHz:G6} Hz ± {100 * doubt:0.00}% by the host's clock, {100 * error:0.00}% from {rateHz} Hz{fix}",
            trueHz
        );
    }

    /// <summary>The board reads its clock at some point of a round trip, so the shortest trip tells the most.</summary>
    private static Reading BestReading(BoardClient board) =>
        Enumerable
            .Range(0, ReadingsPerEnd)
            .Select(_ =>
            {
                TimeSpan asked = board.Wire.Now;
                BoardCounters counters = board.ReadCounters();
                TimeSpan half = (board.Wire.Now - asked) / 2;
                return new Reading(counters, asked + half, half);
            })
            .MinBy(reading => reading.Doubt)!;

    private sealed record Reading(BoardCounters Counters, TimeSpan HostTime, TimeSpan Doubt);
}
