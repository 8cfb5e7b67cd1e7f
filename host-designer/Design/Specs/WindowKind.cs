namespace NanoFilter.Design;

/// <summary>A taper for a FIR's taps.</summary>
public enum WindowKind
{
    /// <summary>No taper.</summary>
    Rectangular,

    /// <summary>A triangle with zero ends.</summary>
    Bartlett,

    /// <summary>A raised cosine with zero ends.</summary>
    Hann,

    /// <summary>A raised cosine on a pedestal.</summary>
    Hamming,

    /// <summary>Three cosine terms.</summary>
    Blackman,

    /// <summary>A Bessel function, shaped by beta.</summary>
    Kaiser,

    /// <summary>The first discrete prolate spheroidal sequence, shaped by nw.</summary>
    Dpss,
}
