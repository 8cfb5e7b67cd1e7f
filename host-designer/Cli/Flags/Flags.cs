using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Cli;

/// <summary>Makes the common kinds of flag and argument, and reads their values.</summary>
internal static class Flags
{
    public static Option<string> Text(string name, string value, string help) =>
        new(name) { HelpName = value, Description = help };

    public static Argument<string> Filter() =>
        new("FILTER") { Description = "A filter file, or a spec, which is designed first." };

    public static Option<string> Decibels() =>
        Text("--db", "REFERENCE", "Write a level in dB against this, such as 1 or 20uPa.");

    public static DecibelReference? Decibels(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? DecibelReference.Parse(text) : null;

    public static Option<string> PinTable(string columns) =>
        new("--output", "-o")
        {
            HelpName = "OUT.csv",
            Description = $"Where the columns {columns} go; - is standard output",
        };

    public static double? Number(ParseResult parsed, Option<string> flag, string unit, double min, double max) =>
        parsed.GetValue(flag) is not { } text ? null
        : Parse(text, unit) is { } value && value >= min && value <= max ? value
        : throw new InputException(
            $"{flag.Name} is {Wording.Quote(text)}.",
            $"Give a number from {Wording.Number(min)} to {Wording.Number(max)}."
        );

    /// <summary>On a command line a comma parts the items of a list, so it is no decimal mark.</summary>
    public static double? Parse(string text, string unit) => text.Contains(',') ? null : Quantity.Parse(text, unit);

    public static int? Whole(ParseResult parsed, Option<string> flag, int min, int max) =>
        Number(parsed, flag, "", min, max) is not { } value ? null
        : double.IsInteger(value) ? (int)value
        : throw new InputException($"{flag.Name} is {Wording.Number(value)}.", "Give a whole number.");

    /// <summary>The choices named in a flag that may be repeated, or hold several with commas between them.</summary>
    public static string[] Set(ParseResult parsed, Option<string[]> flag, string[] choices) =>
        [
            .. from text in parsed.GetValue(flag) ?? []
            from name in text.Split(',')
            select choices.FirstOrDefault(choice => Names.Fold(choice) == Names.Fold(name))
                ?? throw new InputException($"{flag.Name} has {Wording.Quote(name)}.", $"Give {flag.HelpName}."),
        ];
}
