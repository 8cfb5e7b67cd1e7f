namespace NanoFilter.Design;

/// <summary>How a stage's coefficients are found.</summary>
public enum DesignMethod
{
    /// <summary>Whichever meets the spec at the least <see cref="DesignOptions.Cost"/>.</summary>
    Auto,

    /// <summary>FIR with the least largest error (Parks-McClellan).</summary>
    Equiripple,

    /// <summary>FIR from a windowed ideal response.</summary>
    Window,

    /// <summary>FIR with the least weighted squared error.</summary>
    LeastSquares,

    /// <summary>FIR through evenly spaced samples of the response.</summary>
    FrequencySampling,

    /// <summary>IIR with no ripple.</summary>
    Butterworth,

    /// <summary>IIR with ripple in the passband.</summary>
    Chebyshev1,

    /// <summary>IIR with ripple in the stopband.</summary>
    Chebyshev2,

    /// <summary>IIR with ripple in both, and the lowest order.</summary>
    Elliptic,

    /// <summary>A first-order IIR smoother, or its complement.</summary>
    SinglePole,

    /// <summary>IIR fitted to a magnitude curve.</summary>
    Iterative,

    /// <summary>IIR with a nearly constant delay, and next to no overshoot.</summary>
    Bessel,
}
