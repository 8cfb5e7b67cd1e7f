namespace NanoFilter.Firmware;

/// <summary>One stage of a filter, run from a table of its coefficients.</summary>
/// <remarks>
/// Exported C# carries a copy of this class and its subclasses, so they use nothing else of the firmware.
/// </remarks>
internal abstract class TableStage
{
    /// <summary>Filters one Q15 sample. Never allocates.</summary>
    public abstract int Step(int sample);

    /// <summary>What a value past Q15 saturates to.</summary>
    protected static int Rail(long value) => value < 0 ? short.MinValue : short.MaxValue;
}
