namespace NanoFilter.Design;

/// <summary>Runs a filter's integer coefficients in double precision: nothing rounds or saturates.</summary>
internal sealed class FloatProcessor(Filter filter)
{
    private readonly FloatKernel[] _kernels = [.. filter.Stages.Select(KernelOf)];

    /// <summary>Sees what each stage puts out.</summary>
    public Action<ReadOnlySpan<double>>? Observe { get; init; }

    /// <summary>Returns to rest.</summary>
    public void Reset() => Prime(0);

    /// <summary>Sets the state as if the level had always been the input.</summary>
    public void Prime(double level)
    {
        foreach (FloatKernel kernel in _kernels)
        {
            level = kernel.Prime(level);
        }
    }

    /// <summary>Filters the samples in place, and returns the number of outputs.</summary>
    public int Process(Span<double> samples)
    {
        int written = 0;
        for (int first = 0; first < samples.Length; first += FloatKernel.BlockSamples)
        {
            Span<double> block = samples.Slice(first, Math.Min(FloatKernel.BlockSamples, samples.Length - first));
            foreach (FloatKernel kernel in _kernels)
            {
                block = block[..kernel.Process(block)];
                Observe?.Invoke(block);
            }

            block.CopyTo(samples[written..]);
            written += block.Length;
        }

        return written;
    }

    /// <summary>One stage's kernel, at rest.</summary>
    public static FloatKernel KernelOf(Stage stage) =>
        stage.Match(
            fir => new FloatFir(fir.Values(), fir.Decimation),
            iir => new FloatIir(iir.Values()),
            other => other.CreateFloatKernel()
        );
}
