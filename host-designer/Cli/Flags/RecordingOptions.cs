using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Recordings;
using static NanoFilter.Cli.Flags;

namespace NanoFilter.Cli;

/// <summary>The flags of every command that takes a recording.</summary>
internal sealed class RecordingOptions
{
    public const string InputHelp =
        "A CSV, text, WAV, .s16, EDF, BDF, WFDB .hea or .npy file, - for standard input, "
        + "or a signal such as ecg+tone:60,0.2+noise.";

    private readonly Option<string[]> _channel = new("--channel")
    {
        HelpName = "NAME|NUMBER",
        Description = "A channel to use, by name or counted from 1. May be repeated.",
    };

    private readonly Option<string> _range = Text(
        "--range",
        "LOW:HIGH",
        "The values at the ends of the converter's scale."
    );
    private readonly Option<string> _rate = Text("--input-rate", "HZ", "The recording's rate, whatever the file says.");
    private readonly Option<string> _seconds = Text("--seconds", "S", "How much to take; a generated signal has 10 s.");
    private readonly Option<string> _seed = Text("--seed", "N", "Chooses a generated signal's noise. [default: 1]");
    private readonly Option<string> _format = Text("--input-format", "csv|wav|s16", "For a pipe or an odd file name.");
    private readonly Option<string> _timeUnit = Text("--time-unit", "s|ms|us|ns|min|h|day", "The time column's unit.");
    private readonly Option<string> _timeColumn = Text(
        "--time-column",
        "NAME|NUMBER|none",
        "Which column is the time."
    );
    private readonly Option<string> _resample = Text(
        "--resample",
        "HZ",
        "Bring timed rows to this even rate, without aliasing."
    );
    private readonly Option<string> _decimal = Text(
        "--decimal",
        "point|comma",
        "The decimal mark, where 1,234 could be either."
    );
    private readonly Option<string> _skipLines = Text("--skip-lines", "N", "Ignore the first N lines of text.");
    private readonly Option<string> _sensor = Text(
        "--sensor",
        "NAME|all",
        "Whose rows to read, where several sensors take turns."
    );
    private readonly Option<bool> _skipBadRows = new("--skip-bad-rows")
    {
        Description = "Go on without garbled and missing rows, with a warning.",
    };

    private readonly Option[] _added;

    /// <summary>Adds the flags to the command, which may have a --seconds of its own.</summary>
    public RecordingOptions(Command command, bool takesSeconds = true)
    {
        Option[] all =
        [
            _channel,
            _range,
            _rate,
            _seconds,
            _seed,
            _format,
            _timeUnit,
            _timeColumn,
            _resample,
            _decimal,
            _skipLines,
            _skipBadRows,
            _sensor,
        ];
        _added = [.. all.Where(flag => takesSeconds || flag != _seconds)];
        Array.ForEach(_added, command.Options.Add);
    }

    public Option? FirstGiven(ParseResult parsed) =>
        Array.Find(_added, flag => parsed.GetResult(flag) is { Implicit: false });

    public static RecordingFormat? Format(ParseResult parsed, Option<string> flag) =>
        Choice(parsed, flag, ReadSettings.Formats);

    public Input Read(ParseResult parsed, string name) => new(name, Settings(parsed));

    private ReadSettings Settings(ParseResult parsed) =>
        new()
        {
            Channels = parsed.GetValue(_channel) ?? [],
            Range = parsed.GetValue(_range) is { } range ? Extremes.Parse(range) : null,
            RateHz = Number(parsed, _rate, "Hz", Limits.MinRateHz, Limits.MaxRateHz),
            Seconds = Number(parsed, _seconds, "s", 1e-12, 1e12),
            Seed = Whole(parsed, _seed, 0, int.MaxValue) ?? 1,
            Format = Format(parsed, _format),
            TicksPerSecond = Choice(parsed, _timeUnit, ReadSettings.TimeUnits),
            TimeColumn = parsed.GetValue(_timeColumn),
            ResampleHz = Number(parsed, _resample, "Hz", Limits.MinRateHz, Limits.MaxRateHz),
            DecimalMark = Choice(parsed, _decimal, ReadSettings.DecimalMarks),
            SkipLines = Whole(parsed, _skipLines, 0, int.MaxValue) ?? 0,
            Sensor = parsed.GetValue(_sensor),
            SkipBadRows = parsed.GetValue(_skipBadRows),
        };

    public static T? Choice<T>(ParseResult parsed, Option<string> flag, params (string Name, T Value)[] choices)
        where T : struct
    {
        if (parsed.GetValue(flag) is not { } text)
        {
            return null;
        }

        foreach ((string name, T value) in choices)
        {
            if (name.Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        throw new InputException($"{flag.Name} is \"{text}\".", $"Give one of {flag.HelpName}.");
    }
}
