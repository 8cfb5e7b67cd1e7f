using System.Numerics;
using System.Runtime.InteropServices;

namespace NanoFilter.Design;

/// <summary>A filter's kernels in a row, for samples of one width. Its caller checks the arguments.</summary>
internal sealed class KernelChain<TSample>
    where TSample : unmanaged, IBinaryInteger<TSample>
{
    private readonly StageKernel<TSample>[] _kernels;
    private readonly bool[] _clipped = new bool[StageKernel.BlockSamples];

    // A filter that decimates needs more room than its outputs take. Any other works in the output itself.
    private readonly TSample[]? _scratch;

    public KernelChain(Filter filter, VectorPath path)
    {
        _kernels = [.. filter.Stages.Select((stage, index) => StageKernel.Of<TSample>(stage, index, path))];
        _scratch = _kernels.Any(kernel => kernel.Decimates) ? new TSample[StageKernel.BlockSamples] : null;
    }

    public bool Decimates => _scratch is not null;

    public long ClippedSamples { get; private set; }

    public int OutputsFor(int inputs)
    {
        foreach (StageKernel<TSample> kernel in _kernels)
        {
            inputs = kernel.OutputsFor(inputs);
        }

        return inputs;
    }

    public int Process(ReadOnlySpan<TSample> input, Span<TSample> output)
    {
        int written = 0;
        while (!input.IsEmpty)
        {
            int count = Math.Min(input.Length, StageKernel.BlockSamples);
            Span<TSample> block = _scratch is null ? output.Slice(written, count) : _scratch.AsSpan(0, count);
            input[..count].CopyTo(block);
            block = block[..ProcessBlock(block)];
            block.CopyTo(output[written..]);
            written += block.Length;
            input = input[count..];
        }

        return written;
    }

    public void Reset()
    {
        foreach (StageKernel<TSample> kernel in _kernels)
        {
            kernel.Reset();
        }

        ClippedSamples = 0;
    }

    public void Prime(TSample level)
    {
        foreach (StageKernel<TSample> kernel in _kernels)
        {
            level = kernel.Prime(level);
        }
    }

    private int ProcessBlock(Span<TSample> block)
    {
        foreach (StageKernel<TSample> kernel in _kernels)
        {
            if (kernel.Decimates)
            {
                // Decimation moves the samples, so the clipping flags set so far are counted and cleared first.
                CountClipped(block.Length);
            }

            int outputs = kernel.OutputsFor(block.Length);
            kernel.Process(block, _clipped);
            block = block[..outputs];
        }

        CountClipped(block.Length);
        return block.Length;
    }

    private void CountClipped(int samples)
    {
        Span<byte> flags = MemoryMarshal.AsBytes(_clipped.AsSpan(0, samples));
        if (flags.Contains((byte)1))
        {
            ClippedSamples += flags.Count((byte)1);
            flags.Clear();
        }
    }
}
