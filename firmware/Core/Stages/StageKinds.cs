namespace NanoFilter.Firmware;

/// <summary>The kinds of stage that a few integers define, by their numbers in an image.</summary>
internal static class StageKinds
{
    /// <summary>Null for a number that no kind has.</summary>
    public static StageParameters? Read(int kind, StageWords stage) =>
        kind switch
        {
            RectifyParameters.Kind => new RectifyParameters(stage),
            MedianParameters.Kind => new MedianParameters(stage),
            RmsParameters.Kind => new RmsParameters(stage),
            ExponentialRmsParameters.Kind => new ExponentialRmsParameters(stage),
            DownsampleParameters.Kind => new DownsampleParameters(stage),
            ThresholdParameters.Kind => new ThresholdParameters(stage),
            TrackingNotchParameters.Kind => new TrackingNotchParameters(stage),
            _ => null,
        };
}
