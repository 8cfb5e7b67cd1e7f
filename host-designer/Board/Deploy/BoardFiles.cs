using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Board;

/// <summary>The files that the debugger puts on a board's drive. One with no bytes is only deleted.</summary>
internal static class BoardFiles
{
    public static ExportedFile[] ForDeployment(Filter? filter, BoardConfig config)
    {
        // With the filter in both slots, an interruption leaves the old one or the new one whole.
        ExportedFile[] slots = filter is null ? [] : [Slot(0, filter, config), Slot(1, filter, config)];
        return [.. Settings(config.Wanted), .. slots];
    }

    public static ExportedFile Slot(int slot, Filter filter, BoardConfig config) =>
        new(
            FlashFiles.SlotName(slot),
            Words.ToBytes(Flasher.ImageFor(filter, config.Settings.HeapBytes, config.Channels).Content)
        );

    /// <summary>The debugger cannot read a board's settings, so the firmware merges these with them.</summary>
    public static ExportedFile[] Settings(WantedSettings wanted)
    {
        wanted.RequireFitForRealBoard();
        return wanted.IsEmpty ? [] : [new(FlashFiles.NewSettingsName, Words.ToBytes(wanted.ToWords()))];
    }
}
