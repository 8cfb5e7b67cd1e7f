namespace NanoFilter.Firmware;

/// <summary>Makes the code that runs a filter: compiled if this build has it, and otherwise table-driven.</summary>
internal static partial class KernelFactory
{
    public static KernelKind KindOf(FilterImage image) =>
        BuiltInFilter.For(image.KernelChecksum) == null ? KernelKind.Table : KernelKind.Compiled;

    /// <summary>The kernel for a lone channel. Without an image its output is zero.</summary>
    public static Kernel Create(FilterImage? image)
    {
        if (image == null)
        {
            return new GainKernel(0);
        }

        Kernel kernel = BuiltInFilter.For(image.KernelChecksum) ?? image.CreateTableKernel();
        Meter(ref kernel, image);
        return kernel;
    }

    /// <summary>A state for each of several channels, likewise. Table-driven ones share their coefficients.</summary>
    public static TableStage[] CreateStates(FilterImage? image, int channels)
    {
        var states = new TableStage[channels];
        StageCoefficients[]? shared = null;
        int checksum = image == null ? 0 : image.KernelChecksum;
        for (int k = 0; k < channels; k++)
        {
            states[k] =
                image == null
                    ? new Silence()
                    : BuiltInFilter.StateFor(checksum) ?? TableChain.Of(shared ??= image.ReadCoefficients());
        }

        Meter(states, image);
        return states;
    }

    /// <summary>The emulator wraps a filter to see its time. On a board these two are no code.</summary>
    static partial void Meter(ref Kernel kernel, FilterImage image);

    static partial void Meter(TableStage[] states, FilterImage? image);

    private sealed class Silence() : TableStage(WideBits)
    {
        public override int Step(int sample) => 0;

        public override int Prime(int sample) => 0;
    }
}
