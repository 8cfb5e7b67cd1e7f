using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Workbench;

/// <summary>The files of a board's flash, and the list that has nanoff put them there.</summary>
internal static class ImageExport
{
    private const string ListName = "deploy.json";

    public static Export Create(Filter filter, BoardConfig config)
    {
        WantedSettings wanted = config.Wanted;

        // Only an app has samples of another width than the ADC's.
        filter = config.Project is null ? Flasher.RequireSuits(filter, sensor: null) : filter;
        ExportedFile[] files = [BoardFiles.Slot(0, filter, config), .. BoardFiles.Settings(wanted)];
        return new Export([.. files, ListOf(files)])
        {
            Notes =
            [
                wanted.IsEmpty ? "No settings are stated, so the board keeps its own."
                : "The board takes the stated settings as it starts, and keeps its others.",
                "In that folder, with the board's own USB socket as PORT, run this and then reset the board:",
                $"  nanoff --serialport PORT --filedeployment {ListName}",
            ],
        };
    }

    /// <summary>Each file is deleted first, since some images write over a file without shortening it.</summary>
    private static ExportedFile ListOf(ExportedFile[] files)
    {
        JsonArray list = [];
        foreach (ExportedFile file in files)
        {
            JsonObject write = Deletion(file.Name);
            write["SourceFilePath"] = file.Name;
            list.Add(Deletion(file.Name));
            list.Add(write);
        }

        // The other slot may hold a higher sequence number, and would win.
        list.Add(Deletion(FlashFiles.SlotName(1)));
        return new ExportedFile(ListName, JsonText.Of(new JsonObject { ["files"] = list }));

        static JsonObject Deletion(string name) => new() { ["DestinationFilePath"] = FlashFiles.Drive + name };
    }
}
