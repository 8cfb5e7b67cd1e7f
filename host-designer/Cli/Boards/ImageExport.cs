using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Exports;
using NanoFilter.Link;

namespace NanoFilter.Cli;

/// <summary>The files of a board's flash, and the list that has nanoff put them there.</summary>
internal static class ImageExport
{
    private const string ListName = "deploy.json";

    public static Export Create(Filter filter, BoardConfig config)
    {
        FilterImage image = Flasher.ImageFor(filter, config.Settings.HeapBytes);
        ExportedFile[] files =
        [
            new(FlashFiles.SlotName(0), Words.ToBytes(image.Content)),
            new(FlashFiles.SettingsName, Words.ToBytes(config.Settings.ToWords())),
        ];

        // An entry with no source deletes the file. The other slot may hold a higher sequence number, and would win.
        JsonArray list = JsonText.Array(files, file => new JsonObject
        {
            ["DestinationFilePath"] = FlashFiles.Drive + file.Name,
            ["SourceFilePath"] = file.Name,
        });
        list.Add(new JsonObject { ["DestinationFilePath"] = FlashFiles.Drive + FlashFiles.SlotName(1) });
        return new Export([.. files, new ExportedFile(ListName, JsonText.Of(new JsonObject { ["files"] = list }))])
        {
            Notes =
            [
                $"The settings have adc_zero = {config.Settings.AdcZero} and {config.Settings.Baud} baud.",
                "In that folder, with the board's own USB socket as PORT, run this and then reset the board:",
                $"  nanoff --serialport PORT --filedeployment {ListName}",
            ],
        };
    }
}
