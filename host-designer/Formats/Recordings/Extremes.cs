using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>The lowest and highest of some values.</summary>
internal readonly record struct Extremes(double Min, double Max)
{
    public static Extremes None => new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Reads a range as a user types it.</summary>
    public static Extremes Parse(string text) =>
        !text.Contains(',')
        && text.Split(':') is [string low, string high]
        && Quantity.Parse(low, "") is { } min
        && Quantity.Parse(high, "") is { } max
        && max - min is > 1e-300 and < 1e300
            ? new Extremes(min, max)
            : throw new InputException(
                $"{Control.Range} is \"{text}\".",
                "Write LOW:HIGH with the lower first, such as 0:4095 or -2.5:2.5."
            );

    public SignalRange ToRange(string unit = "") => new(Min, Max, unit);

    public Extremes With(double value) => new(value < Min ? value : Min, value > Max ? value : Max);

    public double Clamp(double value) => Math.Max(Min, Math.Min(Max, value));

    /// <summary>Widened to reach as far on either side of 0.</summary>
    public Extremes AboutZero() => new(Math.Min(Min, -Max), Math.Max(Max, -Min));
}
