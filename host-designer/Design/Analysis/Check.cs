namespace NanoFilter.Design.Analysis;

/// <summary>One figure of a stage, asked against achieved.</summary>
/// <param name="Name">What is measured, such as "ripple".</param>
/// <param name="Asked">The limit, or null if the figure is only reported.</param>
/// <param name="Achieved">The figure over the continuous bands.</param>
/// <param name="Unit">"dB", or empty for a linear figure.</param>
/// <param name="Usage">The share of the allowed error that is used: at most 1 when met, 0 with no limit.</param>
internal sealed record Check(string Name, double? Asked, double Achieved, string Unit, double Usage)
{
    // Lets a design that touches its limit exactly, as a Chebyshev does, pass despite rounding.
    private const double Slack = 1e-9;

    /// <summary>Whether <see cref="Asked"/> is a floor, as for attenuation, rather than a ceiling.</summary>
    public bool IsFloor { get; init; }

    public bool Met => Usage <= 1 + Slack;

    /// <summary>What is left to spare, in <see cref="Unit"/>; negative when missed.</summary>
    public double? Margin => IsFloor ? Achieved - Asked : Asked - Achieved;

    public string MarginText => Margin is { } margin ? Show(margin, "G3") : "";

    public string AskedText => Asked is { } asked ? $"{(IsFloor ? "at least" : "at most")} {Show(asked, "G6")}" : "";

    /// <summary>Four digits, or as many as tell a near miss from the limit.</summary>
    public string AchievedText =>
        Show(Achieved, !Met && Asked is { } asked && Math.Abs(Achieved / asked - 1) < 1e-3 ? "G9" : "G4");

    public static Check AtMost(string name, double? asked, double achieved, string unit = "") =>
        new(name, asked, achieved, unit, achieved / asked ?? 0);

    public static Check Loss(string name, double? askedDb, double gain) =>
        new(name, askedDb, -Decibels.FromGain(gain), "dB", askedDb is { } db ? gain / Decibels.ToGain(-db) : 0)
        {
            IsFloor = true,
        };

    private string Show(double value, string format) =>
        $"{value.ToString(format, System.Globalization.CultureInfo.InvariantCulture)} {Unit}".TrimEnd();
}
