using NanoFilter.Design;
using NanoFilter.Formats;

namespace NanoFilter.Workbench;

/// <summary>The frequencies that a user says are the signal.</summary>
internal sealed record KeptBand(double LowHz, double HighHz)
{
    public static KeptBand Parse(string text) =>
        !text.Contains(',')
        && text.Split(':') is [string low, string high]
        && Quantity.Parse(low, "Hz") is >= 0 and var lowHz
        && Quantity.Parse(high, "Hz") is { } highHz
        && highHz > lowHz
            ? new KeptBand(lowHz, highHz)
            : throw new InputException(
                $"{Control.Keep} is {Wording.Quote(text)}.",
                "Write LOW:HIGH in Hz with the lower first, such as 0.5:40, 0:10 or 300:3.4k."
            );

    /// <summary>Whether a tone is inside, or so near that the narrowest notch would reach in.</summary>
    public bool Holds(double hz) => Math.Abs(hz - Math.Clamp(hz, LowHz, HighHz)) <= Math.Min(0.5, hz / 100);

    public override string ToString() => $"{Wording.Number(LowHz)} to {Wording.Number(HighHz)} Hz";
}
