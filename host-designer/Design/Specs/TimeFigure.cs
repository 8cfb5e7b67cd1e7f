namespace NanoFilter.Design;

/// <summary>A figure of how a filter behaves in time.</summary>
public enum TimeFigure
{
    /// <summary>The highest group delay over the passbands, in seconds.</summary>
    Delay,

    /// <summary>How far the step response passes its final value, in percent.</summary>
    Overshoot,

    /// <summary>The seconds from a step until the output stays within 1% of its final value, or as the spec says.</summary>
    Settling,
}
