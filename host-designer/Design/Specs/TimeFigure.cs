namespace NanoFilter.Design;

/// <summary>A figure of how a filter behaves in time.</summary>
public enum TimeFigure
{
    /// <summary>The highest group delay over the passbands, in seconds.</summary>
    Delay,

    /// <summary>How far the step response passes its final value, in percent.</summary>
    Overshoot,

    /// <summary>The seconds until a step response stays within 1%, or the spec's share, of its final value.</summary>
    Settling,
}
