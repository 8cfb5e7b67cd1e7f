namespace NanoFilter.Firmware;

/// <summary>A filter that owns its loop, so that its state can stay in locals from sample to sample.</summary>
internal abstract class Kernel
{
    /// <summary>Filters from rest until the port ends. Called once for each instance, and never allocates.</summary>
    public abstract void Run(SamplePort port);
}
