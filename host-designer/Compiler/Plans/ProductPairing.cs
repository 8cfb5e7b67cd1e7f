namespace NanoFilter.Compiler;

/// <summary>What a FIR stage puts two of in each 64-bit product.</summary>
internal enum ProductPairing
{
    None,
    Taps,

    /// <summary>Where samples come one at a time, it falls back to <see cref="Taps"/>.</summary>
    Samples,
}
