using System;

namespace NanoFilter.Firmware;

/// <summary>Two slots in flash. A new filter goes into the one not in use, so a power cut cannot lose both.</summary>
internal sealed class FilterStore(int heapBytes, Source source)
{
    /// <summary>How far a filter's rate may lie from that of a sensor with its own clock.</summary>
    public const int RateTolerancePercent = 1;

    /// <summary>The sequence number of the image in <see cref="Slot"/>.</summary>
    private int _sequence;

    /// <summary>The filter on trial, or else the newest stored one that is whole and that the board can run.</summary>
    public FilterImage? Current { get; private set; }

    /// <summary>Whether <see cref="Current"/> is only in RAM.</summary>
    public bool IsTrial { get; private set; }

    /// <summary>The slot of the filter that the board would boot with, or −1.</summary>
    public int Slot { get; private set; } = -1;

    /// <summary>For each slot, the <see cref="Refusal"/> for which its file was passed over.</summary>
    public int[] Problems { get; } = new int[2];

    public void Load()
    {
        Current = null;
        IsTrial = false;
        Slot = -1;
        for (int slot = 0; slot < 2; slot++)
        {
            if (FlashFiles.Read(FlashFiles.SlotName(slot)) is { } words)
            {
                var image = new FilterImage(words);
                Refusal problem = Check(image, source.Channels);
                Problems[slot] = (int)problem;
                if (problem == Refusal.None && (Current == null || image.Sequence - _sequence > 0))
                {
                    Current = image;
                    Slot = slot;
                    _sequence = image.Sequence;
                }
            }
        }
    }

    /// <summary>Whether the image is valid and suits the source, and its state really fits the heap.</summary>
    public Refusal Check(FilterImage image, int channels)
    {
        Refusal problem =
            image.Problem != Refusal.None ? image.Problem
            : image.SampleBits != source.SampleBits ? Refusal.WrongWidth
            : source.PaceSetter is { } sensor && !IsNear(image.Period, sensor.Period) ? Refusal.WrongRate
            : image.HeapBytesFor(channels) > heapBytes ? Refusal.OutOfMemory
            : Refusal.None;
        if (problem != Refusal.None)
        {
            return problem;
        }

        try
        {
            _ = channels == 1 ? KernelFactory.Create(image) : (object)KernelFactory.CreateStates(image, channels);
            return Refusal.None;
        }
        catch (OutOfMemoryException)
        {
            return Refusal.OutOfMemory;
        }
    }

    /// <summary>Runs a filter in place of the stored one, until the next <see cref="Load"/>.</summary>
    public Refusal Try(FilterImage image)
    {
        Refusal problem = Check(image, source.Channels);
        if (problem == Refusal.None)
        {
            Current = image;
            IsTrial = true;
        }

        return problem;
    }

    public Refusal Store(FilterImage image)
    {
        Refusal problem = Check(image, source.Channels);
        if (problem != Refusal.None)
        {
            return problem;
        }

        int slot = Slot == 0 ? 1 : 0;
        image.Renumber(Slot < 0 ? 1 : _sequence + 1);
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
        IsTrial = false;
        Slot = slot;
        _sequence = image.Sequence;
        return Refusal.None;
    }

    private static bool IsNear(long period, long nominal) =>
        (period > nominal ? period - nominal : nominal - period) <= nominal / 100 * RateTolerancePercent;
}
