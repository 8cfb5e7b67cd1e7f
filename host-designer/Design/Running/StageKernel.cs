using System.Numerics;

namespace NanoFilter.Design;

internal static class StageKernel
{
    /// <summary>Small enough for a block and its working copies to stay in the first-level cache.</summary>
    public const int BlockSamples = 4096;

    /// <summary>A stage's kernel, at rest.</summary>
    /// <exception cref="InputException">The arithmetic cannot run the stage.</exception>
    public static StageKernel<TSample> Of<TSample>(Stage stage, int stageIndex, VectorPath path)
        where TSample : unmanaged, IBinaryInteger<TSample>
    {
        string? problem = stage.IsQuantized
            ? stage.Match(FirKernel.ProblemWith, IirKernel.ProblemWith, other => other.Problem)
            : "has no integer coefficients";
        if (problem is not null)
        {
            throw new InputException(
                $"Stage {stageIndex + 1} {problem}.",
                "Design the filter again, and let it be quantized."
            )
            {
                StageIndex = stageIndex,
            };
        }

        return stage.Match(
            fir => FirKernel.Create<TSample>(fir, path),
            iir => new IirKernel<TSample>(iir, path),
            other => new ParametricKernel<TSample>(other)
        );
    }
}

/// <summary>Runs one stage, a block at a time, and holds its state.</summary>
/// <typeparam name="TSample">A short for 16-bit samples, or an int for 24-bit ones.</typeparam>
internal abstract class StageKernel<TSample>
    where TSample : unmanaged, IBinaryInteger<TSample>
{
    /// <summary>Whether it gives fewer samples than it takes.</summary>
    public virtual bool Decimates => false;

    protected static int SampleBits =>
        typeof(TSample) == typeof(short) ? Limits.NarrowSampleBits : Limits.WideSampleBits;

    /// <summary>How many outputs the next inputs will give.</summary>
    public virtual int OutputsFor(int inputs) => inputs;

    /// <summary>Filters up to <see cref="StageKernel.BlockSamples"/> samples in place.</summary>
    /// <param name="samples">The block. The outputs take the place of its first samples.</param>
    /// <param name="clipped">A flag for each output, set where it saturated and never cleared.</param>
    public abstract void Process(Span<TSample> samples, Span<bool> clipped);

    /// <summary>Returns the state to rest.</summary>
    public virtual void Reset() => Prime(TSample.Zero);

    /// <summary>Sets the state as if a level had always been the input, and returns the output that it gives.</summary>
    public abstract TSample Prime(TSample level);

    protected static TSample Saturate(long value) =>
        TSample.CreateTruncating(Math.Clamp(value, -1L << (SampleBits - 1), (1L << (SampleBits - 1)) - 1));

    protected static TSample Saturate(long value, ref bool clipped)
    {
        TSample held = Saturate(value);
        clipped |= long.CreateTruncating(held) != value;
        return held;
    }
}
