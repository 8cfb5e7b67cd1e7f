namespace NanoFilter.Design;

/// <summary>Runs one stage, a block at a time, and holds its state.</summary>
internal abstract class StageKernel
{
    /// <summary>Small enough for a block and its working copies to stay in the first-level cache.</summary>
    public const int BlockSamples = 4096;

    /// <summary>
    /// Filters up to <see cref="BlockSamples"/> samples in place, and flags those at which it saturated.
    /// </summary>
    /// <param name="samples">The block.</param>
    /// <param name="clipped">
    /// A flag for each of <see cref="BlockSamples"/> samples. Flags are set, never cleared.
    /// </param>
    public abstract void Process(Span<short> samples, Span<bool> clipped);
}
