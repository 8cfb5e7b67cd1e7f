namespace NanoFilter.Design;

/// <summary>The kind of response that a stage has.</summary>
public enum FilterType
{
    /// <summary>Passes what is below an edge.</summary>
    Lowpass,

    /// <summary>Passes what is above an edge.</summary>
    Highpass,

    /// <summary>Passes what is between two edges.</summary>
    Bandpass,

    /// <summary>Stops what is between two edges.</summary>
    Bandstop,

    /// <summary>Removes one frequency, and optionally its harmonics.</summary>
    Notch,

    /// <summary>Follows a list of flat or sloped bands.</summary>
    Multiband,

    /// <summary>Turns a cosine into a sine.</summary>
    Hilbert,

    /// <summary>Has the response jω.</summary>
    Differentiator,

    /// <summary>Averages the latest samples.</summary>
    MovingAverage,

    /// <summary>Has the coefficients given.</summary>
    Coefficients,

    /// <summary>Lowers the rate by a whole factor, behind a lowpass.</summary>
    Decimate,

    /// <summary>Multiplies by a constant.</summary>
    Gain,

    /// <summary>Takes the absolute value.</summary>
    Rectify,

    /// <summary>Takes the middle one of the latest samples.</summary>
    Median,

    /// <summary>Takes the root mean square of the latest samples.</summary>
    Rms,

    /// <summary>Lifts or cuts a band about one frequency.</summary>
    Peak,

    /// <summary>Lifts or cuts all below a frequency.</summary>
    LowShelf,

    /// <summary>Lifts or cuts all above a frequency.</summary>
    HighShelf,

    /// <summary>Smooths by fitting a polynomial to the latest samples.</summary>
    SavitzkyGolay,

    /// <summary>Shapes the pulses of a data signal.</summary>
    RootRaisedCosine,

    /// <summary>Follows the A curve of sound level meters.</summary>
    AWeighting,

    /// <summary>Follows the C curve of sound level meters.</summary>
    CWeighting,

    /// <summary>Imitates a given transfer function H(s).</summary>
    Analog,

    /// <summary>Keeps one sample in so many, with no lowpass.</summary>
    Downsample,

    /// <summary>Says whether the signal has reached a level.</summary>
    Threshold,
}
