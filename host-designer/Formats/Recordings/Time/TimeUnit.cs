using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Infers the unit of a time column from its heading, the expected rates and its step.</summary>
/// <param name="Column">The column, in words.</param>
/// <param name="StatedTicksPerSecond">The unit, where the file or the user gives it.</param>
/// <param name="ExpectedHz">The header's rate and the filter's, where there are any.</param>
internal sealed record TimeUnit(string Column, double? StatedTicksPerSecond, params double?[] ExpectedHz)
{
    // Units differ by large factors, so a rough match of the rate identifies one.
    private const double Near = 0.25;

    private static readonly (double TicksPerSecond, string Name)[] Plain =
    [
        (1, "seconds"),
        (1e3, "milliseconds"),
        (1e6, "microseconds"),
        (1e9, "nanoseconds"),
    ];

    private static readonly (double TicksPerSecond, string Name)[] TwoParts =
    [
        (1, "hours and minutes"),
        (60, "minutes and seconds"),
    ];

    /// <summary>Whether the times are such as 12:34, and were read as hours and minutes.</summary>
    public bool HasTwoParts { get; init; }

    /// <summary>The first time as it is written, where the rows are counted from it.</summary>
    public double? WrittenStart { get; init; }

    private IEnumerable<double> Candidates =>
        StatedTicksPerSecond is { } stated ? [stated] : Units.Select(unit => unit.TicksPerSecond);

    private (double TicksPerSecond, string Name)[] Units => HasTwoParts ? TwoParts : Plain;

    /// <summary>Whether rows this far apart have an expected rate, in any unit that the column may have.</summary>
    public bool IsExpected(double stepTicks) => Matching(stepTicks, SampleRate.Tolerance) is not null;

    /// <summary>How many ticks make a second, or null if nothing tells.</summary>
    public double? TicksPerSecond(double firstTicks, double stepTicks) =>
        StatedTicksPerSecond
        ?? Matching(stepTicks, Near)
        ?? (WrittenStart ?? firstTicks, stepTicks) switch
        {
            _ when HasTwoParts => null,
            (_, < 1) => 1,

            // Times since 1970. A counter since a device started may be as large, but then steps by more.
            ( > 1e9 and < 4e9, < 100) => 1,
            ( > 1e12 and < 4e12, < 1e5) => 1e3,
            ( > 1e15 and < 4e15, < 1e6) => 1e6,
            ( > 1e18 and < 4e18, _) => 1e9,
            _ => null,
        };

    /// <summary>Words to follow the column's, where its unit was not stated.</summary>
    public string Assumption(double ticksPerSecond) =>
        StatedTicksPerSecond is null
            ? $", read as {Units.First(unit => unit.TicksPerSecond == ticksPerSecond).Name} "
                + $"({Control.TimeUnit} gives another unit)"
            : "";

    public InputException Error(double stepTicks, Location at) =>
        HasTwoParts
            ? new(
                $"Times such as 12:34, in {Column}, may be hours and minutes or minutes and seconds, so the rate is "
                    + "unknown.",
                $"Give the unit of their last part: {Control.TimeUnit} min, or {Control.TimeUnit} s.",
                at
            )
            : new(
                $"The time, {Column}, has no unit and steps by {Wording.Number(stepTicks)}, so the rate is unknown: "
                    + $"{Wording.Number(1 / stepTicks)} Hz if it counts seconds, and "
                    + $"{Wording.Number(1e3 / stepTicks)} Hz if milliseconds.",
                $"Pass {Control.TimeUnit} s, ms, us or ns to say which, "
                    + $"or {Control.TimeColumn} none if it is a signal.",
                at
            );

    private double? Matching(double stepTicks, double tolerance) =>
        (
            from hertz in ExpectedHz
            from ticksPerSecond in Candidates
            where Math.Abs(ticksPerSecond / stepTicks / hertz - 1 ?? 1) <= tolerance
            select (double?)ticksPerSecond
        ).FirstOrDefault();
}
