using System.Globalization;
using NanoFilter.Formats;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Studio;

/// <summary>A recording, of a drop or else in the folder, and what the user typed about it.</summary>
internal sealed record RecordingChoice(
    string Name,
    string? Drop = null,
    string Channel = "",
    string Rate = "",
    string Range = "",
    string Resample = "",
    string TimeColumn = "",
    string TimeUnit = "",
    string Sensor = "",
    string Decimal = "",
    string Format = "",
    string SkipLines = "",
    bool SkipsBadRows = false
)
{
    public ReadSettings ToSettings() =>
        new()
        {
            Channels = Given(Channel) is { } channel ? [channel] : [],
            RateHz = Hertz(Rate, $"{Control.InputRate}"),
            Range = Given(Range) is { } range ? Extremes.Parse(range) : null,
            ResampleHz = Hertz(Resample, $"{Control.Resample}"),
            TimeColumn = Given(TimeColumn),
            TicksPerSecond = Chosen(TimeUnit, ReadSettings.TimeUnits),
            Sensor = Given(Sensor),
            DecimalMark = Chosen(Decimal, ReadSettings.DecimalMarks),
            Format = Chosen(Format, ReadSettings.Formats),
            SkipLines = int.TryParse(Given(SkipLines) ?? "0", NumberStyles.None, null, out int lines)
                ? lines
                : throw new InputException($"{Control.SkipLines} is {Wording.Quote(SkipLines)}.", "Give a count."),
            SkipBadRows = SkipsBadRows,
        };

    private static string? Given(string typed) => typed.Trim() is [_, ..] text ? text : null;

    private static T? Chosen<T>(string name, (string Name, T Value)[] choices)
        where T : struct => choices.Where(one => one.Name == name).Select(one => (T?)one.Value).FirstOrDefault();

    public static double? Hertz(string typed, string field) =>
        Given(typed) is null ? null
        : Quantity.Parse(typed, "Hz") is >= Limits.MinRateHz and <= Limits.MaxRateHz and var hz ? hz
        : throw new InputException($"{field} is {Wording.Quote(typed)}.", "Give a rate in Hz, such as 360 or 44.1k.");
}
