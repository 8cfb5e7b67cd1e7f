using System;

namespace NanoFilter.Firmware;

/// <summary>Two slots in flash. A new filter goes into the one not in use, so a power cut cannot lose both.</summary>
internal sealed class FilterStore(int heapBytes, int channels)
{
    /// <summary>The width of the sample loop's samples. The ADC fills 12 bits of them.</summary>
    public const int SampleBits = 16;

    /// <summary>The newest filter that is whole and that the board can hold.</summary>
    public FilterImage? Current { get; private set; }

    /// <summary>Where <see cref="Current"/> is stored, or −1.</summary>
    public int Slot { get; private set; } = -1;

    /// <summary>For each slot, the <see cref="Refusal"/> for which its file was passed over.</summary>
    public int[] Problems { get; } = new int[2];

    /// <summary>The kernel that the board uses for an image: the built-in one if it is for that filter.</summary>
    public static Kernel CreateKernel(FilterImage image) =>
        BuiltInFilter.For(image.KernelChecksum) ?? image.CreateTableKernel();

    /// <summary>States for so many further channels: compiled if this build has them, or sharing one table.</summary>
    public static TableStage[] CreateStates(FilterImage image, int count)
    {
        var states = new TableStage[count];
        StageCoefficients[]? shared = null;
        for (int i = 0; i < count; i++)
        {
            states[i] =
                BuiltInFilter.StateFor(image.KernelChecksum) ?? TableChain.Of(shared ??= image.ReadCoefficients());
        }

        return states;
    }

    public void Load()
    {
        for (int slot = 0; slot < 2; slot++)
        {
            if (FlashFiles.Read(FlashFiles.SlotName(slot)) is { } words)
            {
                var image = new FilterImage(words);
                Refusal problem = Check(image, channels);
                Problems[slot] = (int)problem;
                if (problem == Refusal.None && (Current == null || image.Sequence - Current.Sequence > 0))
                {
                    Current = image;
                    Slot = slot;
                }
            }
        }
    }

    /// <summary>Whether the image is valid, and its states for so many channels really fit the heap.</summary>
    public Refusal Check(FilterImage image, int channelCount)
    {
        Refusal problem =
            image.Problem != Refusal.None ? image.Problem
            : image.SampleBits != SampleBits ? Refusal.TooWide
            : image.HeapBytesFor(channelCount) > heapBytes ? Refusal.OutOfMemory
            : Refusal.None;
        if (problem != Refusal.None)
        {
            return problem;
        }

        try
        {
            // The array keeps them all alive at once.
            object[] held = { CreateKernel(image), CreateStates(image, channelCount - 1) };
            return Refusal.None;
        }
        catch (OutOfMemoryException)
        {
            return Refusal.OutOfMemory;
        }
    }

    public Refusal Store(FilterImage image)
    {
        Refusal problem = Check(image, channels);
        if (problem != Refusal.None)
        {
            return problem;
        }

        int slot = Slot == 0 ? 1 : 0;
        image.Renumber(Current == null ? 1 : Current.Sequence + 1);
        if (!FlashFiles.Write(FlashFiles.SlotName(slot), image.Content))
        {
            return Refusal.FlashFailed;
        }

        // A filter that was too large may have a higher number, and would win once the board had more memory.
        if (Problems[1 - slot] != 0 && FlashFiles.Delete(FlashFiles.SlotName(1 - slot)))
        {
            Problems[1 - slot] = 0;
        }

        Problems[slot] = 0;
        Current = image;
        Slot = slot;
        return Refusal.None;
    }
}
