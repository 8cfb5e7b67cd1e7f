namespace NanoFilter.Design.Specs;

/// <summary>What a stage, or a whole filter, may do in time. Null is no limit.</summary>
internal readonly record struct TimeLimits(
    double? DelaySeconds,
    double? OvershootPercent,
    double? SettlingSeconds,
    double? SettlingWithinPercent
)
{
    public const double DefaultSettlingWithinPercent = 1;

    /// <summary>How near its final value a step must stay to count as settled, in percent.</summary>
    public double SettlingBandPercent => SettlingWithinPercent ?? DefaultSettlingWithinPercent;

    /// <summary>The figures that have a limit.</summary>
    public IEnumerable<TimeFigure> Limited
    {
        get
        {
            TimeLimits limits = this;
            return Enum.GetValues<TimeFigure>().Where(figure => limits[figure] is not null);
        }
    }

    public double? this[TimeFigure figure] =>
        figure switch
        {
            TimeFigure.Delay => DelaySeconds,
            TimeFigure.Overshoot => OvershootPercent,
            _ => SettlingSeconds,
        };
}
