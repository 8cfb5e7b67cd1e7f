namespace NanoFilter.Firmware;

/// <summary>One stage of a <see cref="TableKernel"/>.</summary>
internal abstract class TableStage
{
    /// <summary>Filters one Q15 sample. Never allocates.</summary>
    public abstract int Step(int sample);
}
