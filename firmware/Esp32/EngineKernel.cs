using NanoFilter.Native;

namespace NanoFilter.Firmware;

/// <summary>The native engine's own filter, a sample at a time, so that a test can see its bits.</summary>
internal sealed class EngineKernel(FilterImage image) : Kernel
{
    private readonly NativeFilter _filter = new(image.Content);
    private readonly int[] _block = new int[1];

    public override void Run(SamplePort port)
    {
        int[] block = _block;
        for (int sample = port.First(); sample != SamplePort.End;)
        {
            block[0] = sample;
            sample = port.Next(_filter.Process(block, block, 1) == 1 ? block[0] : SamplePort.NoOutput);
        }
    }
}
