using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

public sealed partial record StageSpec
{
    /// <summary>The highest group delay allowed over the passbands.</summary>
    public double? MaxDelaySeconds { get; init; }

    /// <summary>How far the step response may pass its final value.</summary>
    public double? MaxOvershootPercent { get; init; }

    /// <summary>The longest time from a step until the output stays near its final value.</summary>
    public double? MaxSettlingSeconds { get; init; }

    /// <summary>How near that is, in percent of the step; 1 if not given.</summary>
    public double? SettlingWithinPercent { get; init; }

    /// <summary>Asks for the filter with the least of this figure, in place of the cheapest.</summary>
    public TimeFigure? Minimize { get; init; }

    internal TimeLimits TimeLimits =>
        new(MaxDelaySeconds, MaxOvershootPercent, MaxSettlingSeconds, SettlingWithinPercent);

    /// <summary>Whether it has any key about time.</summary>
    internal bool IsTimed => TimeLimits.Limited.Any() || Minimize is not null;

    /// <summary>What it asks of the gains alone.</summary>
    internal StageSpec WithoutTime() =>
        this with { MaxDelaySeconds = null, MaxOvershootPercent = null, MaxSettlingSeconds = null, Minimize = null };
}
