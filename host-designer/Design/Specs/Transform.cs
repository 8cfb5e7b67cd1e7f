namespace NanoFilter.Design;

/// <summary>How an analog prototype becomes a digital filter.</summary>
public enum Transform
{
    /// <summary>The bilinear transform, prewarped so that edges land where asked.</summary>
    Bilinear,

    /// <summary>Samples the impulse response.</summary>
    ImpulseInvariance,

    /// <summary>Samples the step response.</summary>
    StepInvariance,

    /// <summary>Maps each pole and zero by z = exp(s), keeping the gain at 0 Hz.</summary>
    MatchedZ,
}
