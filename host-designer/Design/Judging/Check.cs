using System.Globalization;

namespace NanoFilter.Design.Analysis;

/// <summary>One figure of a stage, asked against achieved.</summary>
public sealed class Check
{
    // Lets a design that touches its limit exactly, as a Chebyshev does, pass despite rounding.
    private const double Slack = 1e-9;

    // Less than this is shown as 0 dB, unless about as little was asked.
    private const double MinDb = 1e-4;

    internal const string Time = "s",
        Percent = "%";

    internal Check(string name, double? asked, double achieved, string unit, double ratio) =>
        (Name, Asked, Achieved, Unit, ErrorRatio) = (name, asked, achieved, unit, ratio);

    /// <summary>What is measured, such as "ripple" or "attenuation", as a filter file names it.</summary>
    public string Name { get; }

    /// <summary>The limit, or null if the figure is only reported.</summary>
    public double? Asked { get; }

    /// <summary>The figure over the continuous bands.</summary>
    public double Achieved { get; }

    /// <summary>"dB", "s", "%", or empty for a linear figure.</summary>
    public string Unit { get; }

    /// <summary>Whether <see cref="Asked"/> is a floor, as for attenuation, rather than a ceiling.</summary>
    public bool IsFloor { get; internal init; }

    /// <summary>Whether the figure is within its limit, to a part in 10⁹. True if it has none.</summary>
    public bool Met => ErrorRatio <= 1 + Slack;

    /// <summary>What is left to spare, in <see cref="Unit"/>; negative when missed, null with no limit.</summary>
    public double? Margin =>
        Share is { } share ? Asked * share * (1 - ErrorRatio)
        : IsFloor ? Achieved - Asked
        : Asked - Achieved;

    /// <summary>The error over the allowed error: at most 1 when met, and 0 with no limit.</summary>
    internal double ErrorRatio { get; }

    internal string MarginText =>
        Margin is not { } margin ? ""
        : IsNull ? $"over {Show(Decibels.DeepestShown - Asked!.Value, "G3")}"
        : Show(Met && Math.Abs(margin) < Asked * Slack ? 0 : margin, "G3");

    internal string AskedText =>
        Asked is not { } asked ? ""
        : Share is { } share ? $"{Show(asked, "G6")} within {(share * 100).ToString(CultureInfo.InvariantCulture)}%"
        : $"{(IsFloor ? "at least" : "at most")} {Show(asked, "G6")}{Scope}";

    /// <summary>Four digits, or as many as tell a near miss from the limit.</summary>
    internal string AchievedText =>
        IsNull ? $"{(Achieved > 0 ? "over" : "under")} {Show(Math.CopySign(Decibels.DeepestShown, Achieved), "G4")}"
        : Share is not null ? Show(Achieved, Math.Abs(Achieved) < 0.1 ? "0.#########" : "G6")
        : Unit == "dB" && Math.Abs(Achieved) < MinDb && !(Asked < 10 * MinDb) ? Show(0, "G4")
        : Show(Achieved, !Met && Asked is { } asked && Math.Abs(Achieved / asked - 1) < 1e-3 ? "G9" : "G4");

    /// <summary>Where <see cref="Asked"/> is a value to hold, the share of it that the figure may be off by.</summary>
    private double? Share { get; init; }

    private string Scope { get; init; } = "";

    private bool IsNull =>
        Unit == "dB" && Math.Abs(Achieved) > Decibels.DeepestShown && !(Asked > Decibels.DeepestShown);

    /// <summary>Such as "ripple: asked at most 0.5 dB, reached 0.43 dB", in any culture.</summary>
    public override string ToString() =>
        $"{Name}: {(Asked is null ? "" : $"asked {AskedText}, reached ")}{AchievedText}{(Met ? "" : " (missed)")}";

    internal static Check AtMost(string name, double? asked, double achieved, string unit = "") =>
        new(name, asked, achieved, unit, achieved / asked ?? 0);

    internal static Check Loss(string name, double? askedDb, double gain) =>
        new(name, askedDb, -Decibels.FromGain(gain), "dB", askedDb is { } db ? gain / Decibels.ToGain(-db) : 0)
        {
            IsFloor = true,
        };

    internal static Check Near(string name, double? asked, double achieved, double share) =>
        new(name, asked, achieved, "", asked is { } wanted ? Math.Abs(achieved / wanted - 1) / share : 0)
        {
            Share = share,
        };

    /// <summary>The same ceiling, with words to follow it, such as " where the gain is over -3 dB".</summary>
    internal Check Qualified(string words) => new(Name, Asked, Achieved, Unit, ErrorRatio) { Scope = words };

    /// <summary>The same figure, only reported.</summary>
    internal Check WithoutLimit() => new(Name, null, Achieved, Unit, 0) { IsFloor = IsFloor, Share = Share };

    private string Show(double value, string format) =>
        Unit switch
        {
            Time or Percent when double.IsInfinity(value) => "too much to measure",
            Time => Seconds.Text(value, format),
            Percent => $"{value.ToString(format, CultureInfo.InvariantCulture)}%",
            _ => $"{value.ToString(format, CultureInfo.InvariantCulture)} {Unit}".TrimEnd(),
        };
}
