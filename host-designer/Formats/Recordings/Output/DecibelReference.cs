using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>The level that counts as 0 dB, such as 20 µPa.</summary>
/// <param name="Value">It is positive.</param>
/// <param name="Unit">Empty for the signal's own.</param>
internal sealed partial record DecibelReference(double Value, string Unit)
{
    public static DecibelReference Parse(string text) =>
        Pattern().Match(text).Groups is var parts && Quantity.Parse(parts["value"].Value, "") is { } value and > 1e-100
            ? new(value, parts["unit"].Value)
            : throw new InputException(
                $"{Control.Db} is {Wording.Quote(text)}.",
                "Give the level that is 0 dB, as a positive number or with a unit, such as 1 or 20uPa."
            );

    /// <summary>Refuses a filter whose output is a waveform or a decision, of which a logarithm says nothing.</summary>
    public static void RequireLevel(Filter filter)
    {
        Stage[] afterDetector = [.. filter.Stages.Reverse().TakeWhile(stage => !stage.NeedsTrueZero)];
        if (afterDetector.Length == filter.Stages.Length || afterDetector.Any(stage => !(stage.DcGain > 0)))
        {
            throw new InputException(
                $"{Control.Db} is for a level, and the filter's output is not one.",
                "End the filter with an rms stage, or with a rectify stage and a lowpass."
            );
        }
    }

    /// <summary>How levels in a given unit are written in dB. A level of 0 or less is minus infinity.</summary>
    public DecibelScale For(string unit)
    {
        double factor =
            (unit is "" && Unit is not "" ? null : UnitFactor.Between(Unit, unit))
            ?? throw new InputException(
                $"{Control.Db} is in {Wording.Excerpt(Unit)}, and the output "
                    + (unit is "" ? "has no unit." : $"is in {Wording.Excerpt(unit)}."),
                unit is "" ? "Give a plain number, or add unit and range to the spec." : "Give it in that unit."
            );
        return new($"dB re {Wording.Number(Value, 9)} {(Unit is "" ? unit : Unit)}".TrimEnd(), Value * factor);
    }

    [GeneratedRegex(@"^\s*(?<value>(?>[0-9.,]+([eE][+-]?[0-9]+)?))\s*(?<unit>\S*)\s*$")]
    private static partial Regex Pattern();
}

/// <summary>Turns levels into dB.</summary>
/// <param name="Unit">Such as "dB re 20 uPa".</param>
/// <param name="Reference">The level of 0 dB, in the levels' own unit.</param>
internal sealed record DecibelScale(string Unit, double Reference)
{
    public double Of(double level) => Math.Round(20 * Math.Log10(Math.Max(level, 0) / Reference), 4);
}
