// The loop's own work and the filter's call no device, so these tell the emulator of them. A board has none of this.
using NanoFilter.Devices;

namespace NanoFilter.Firmware;

internal abstract partial class SampleLoop
{
    static partial void Ticked(int channels) => Board.Locator().EndTick(channels);
}

internal sealed partial class StreamRing
{
    partial void Keeping() => Board.Locator().KeepValue(_hasInputs);
}

internal static partial class KernelFactory
{
    static partial void Meter(ref Kernel kernel, FilterImage image)
    {
        if (NanosOf(image, isLone: true) is > 0 and var nanos)
        {
            kernel = new MeteredKernel(kernel, nanos);
        }
    }

    static partial void Meter(TableStage[] states, FilterImage? image)
    {
        if (image != null && NanosOf(image, isLone: false) is > 0 and var nanos)
        {
            for (int k = 0; k < states.Length; k++)
            {
                states[k] = new MeteredState(states[k], nanos);
            }
        }
    }

    private static long NanosOf(FilterImage image, bool isLone) =>
        Board.Locator().PriceFilter(image.Content, KindOf(image) == KernelKind.Compiled, isLone);

    private sealed class MeteredKernel(Kernel kernel, long nanos) : Kernel
    {
        private readonly MeteredPort _port = new(nanos);

        public override void Run(SamplePort port)
        {
            _port.Inner = port;
            kernel.Run(_port);
        }
    }

    private sealed class MeteredPort(long nanos) : SamplePort
    {
        public SamplePort Inner = null!;

        public override int First() => Inner.First();

        public override int Next(int output)
        {
            Board.Locator().Work(nanos);
            return Inner.Next(output);
        }
    }

    private sealed class MeteredState(TableStage state, long nanos) : TableStage(WideBits)
    {
        public override int Step(int sample)
        {
            Board.Locator().Work(nanos);
            return state.Step(sample);
        }

        public override int Prime(int sample) => state.Prime(sample);
    }
}
