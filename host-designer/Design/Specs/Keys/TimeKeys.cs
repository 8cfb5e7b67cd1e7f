namespace NanoFilter.Design.Specs;

/// <summary>The keys about time, which every linear stage takes.</summary>
internal static class TimeKeys
{
    private static readonly ValueRange Durations = new(1e-12, 1e12, "a time in seconds");

    public static readonly SpecKey MaxDelay = new(
        "max_delay", ValueKind.Duration, "The highest group delay over the passbands.",
        s => s.MaxDelaySeconds, (s, v) => s with { MaxDelaySeconds = (double?)v })
    {
        Range = Durations,
    };

    public static readonly SpecKey MaxOvershoot = new(
        "max_overshoot", ValueKind.Percent, "How far the step response may pass its final value.",
        s => s.MaxOvershootPercent, (s, v) => s with { MaxOvershootPercent = (double?)v })
    {
        Range = new(0, 1000, "a percentage"),
    };

    public static readonly SpecKey MaxSettling = new(
        "max_settling",
        ValueKind.Duration,
        "The longest that a step may take to stay within 1%, or settling_within, of its final value.",
        s => s.MaxSettlingSeconds,
        (s, v) => s with { MaxSettlingSeconds = (double?)v })
    {
        Range = Durations,
    };

    public static readonly SpecKey SettlingWithin = new(
        "settling_within",
        ValueKind.Percent,
        "How near its final value a step must stay to count as settled, in place of 1%.",
        s => s.SettlingWithinPercent,
        (s, v) => s with { SettlingWithinPercent = (double?)v })
    {
        Range = new(1e-4, 25, "a percentage"),
        Rule = spec =>
        {
            if (spec is { MaxSettlingSeconds: null, Minimize: not TimeFigure.Settling })
            {
                throw NothingToSettle("");
            }
        },
    };

    public static readonly SpecKey Minimize = new(
        "minimize", ValueKind.Choice, "Asks for the filter with the least of this figure, in place of the cheapest.",
        s => s.Minimize, (s, v) => s with { Minimize = (TimeFigure?)v })
    {
        Choices = typeof(TimeFigure),
        Rule = RequireRoomToSearch,
    };

    public static readonly SpecKey[] All = [MaxDelay, MaxOvershoot, MaxSettling, SettlingWithin, Minimize];

    public static SpecKey LimitOn(TimeFigure figure) =>
        figure switch
        {
            TimeFigure.Delay => MaxDelay,
            TimeFigure.Overshoot => MaxOvershoot,
            _ => MaxSettling,
        };

    /// <summary>The error for settling_within on its own, in a table whose keys have this prefix.</summary>
    public static InputException NothingToSettle(string prefix) =>
        SpecKey.Error(
            prefix + "settling_within",
            "settling_within would be ignored, since nothing limits the settling.",
            "Add max_settling, or remove it."
        );

    // Without limits on both bands, the quickest filter would be none at all.
    private static void RequireRoomToSearch(StageSpec spec)
    {
        if (spec is { Shape: null } or { Type: FilterType.Decimate })
        {
            throw SpecKey.Error(
                Minimize.Name,
                $"minimize cannot search a {Names.Of(spec.Type)} stage.",
                "Remove it. It applies to a lowpass, highpass, bandpass or bandstop."
            );
        }

        if (spec is not { CutoffHz.IsEmpty: true, PassShare: not null, StopGain: not null })
        {
            throw SpecKey.Error(
                Minimize.Name,
                "minimize needs both bands limited, or it has nothing to trade against.",
                "Give pass, stop, ripple_db and attenuation_db, or remove it."
            );
        }
    }
}
