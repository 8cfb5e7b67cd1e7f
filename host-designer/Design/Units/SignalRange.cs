namespace NanoFilter.Design;

/// <summary>The values that the two ends of the samples' scale stand for: a spec's range and unit.</summary>
/// <param name="Low">The value of the lowest sample.</param>
/// <param name="High">
/// The value one step above the highest sample. A converter's codes may be given as they are, such as 0 and 4095.
/// </param>
/// <param name="Unit">What the values are in, such as "mV". It may be empty.</param>
public sealed record SignalRange(double Low, double High, string Unit = "")
{
    private const int MaxUnitLength = 16;

    /// <summary>Refuses a range that does not rise, or that a double cannot divide into samples.</summary>
    internal void Validate()
    {
        double size = Math.Max(Math.Abs(Low), Math.Abs(High));
        if (!(size < 1e30 && High - Low > Math.Max(1e-30, 1e-8 * size)))
        {
            throw new InputException(
                $"range = [{Low}, {High}] {(High > Low ? "is too wide or too narrow" : "does not rise")}.",
                "Give the values at the two ends of the converter's scale, the lower first, such as [-5, 5]."
            )
            {
                Key = "range",
            };
        }

        if (Unit is null || Unit.Length > MaxUnitLength || Unit.Any(char.IsControl) || Unit != Unit.Trim())
        {
            throw new InputException(
                $"unit = {Wording.Quote(Unit ?? "")} is not a unit's symbol.",
                $"Give one line of up to {MaxUnitLength} characters with no space at its ends, such as \"mV\"."
            )
            {
                Key = "unit",
            };
        }
    }
}
