namespace NanoFilter.Design;

/// <summary>Runs one stage in double precision, a block at a time, and holds its state. Full scale is 1.</summary>
internal abstract class FloatKernel
{
    /// <summary>Small enough for a block and its working copy to stay in the first-level cache.</summary>
    public const int BlockSamples = 1024;

    /// <summary>The present value of the stage's <see cref="ParametricStage.Readout"/>, if it has one.</summary>
    public virtual double Reading => double.NaN;

    /// <summary>Filters up to <see cref="BlockSamples"/> samples in place, and returns the number of outputs.</summary>
    public abstract int Process(Span<double> samples);

    /// <summary>Sets the state as if a level had always been the input, and returns the output that it gives.</summary>
    public abstract double Prime(double level);
}
