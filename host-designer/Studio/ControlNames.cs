using System.Text.RegularExpressions;

namespace NanoFilter.Studio;

/// <summary>What the page calls the controls that messages name. It makes a label in curly quotes a link.</summary>
internal static partial class ControlNames
{
    private static readonly Dictionary<Control, string> Names = new()
    {
        [Control.BuildIn] = "building it into the firmware",
        [Control.Channel] = "“Channel”",
        [Control.Class] = "the spec's key name",
        [Control.Decimal] = "“Decimal mark”",
        [Control.ExportTarget] = "the download",
        [Control.Flash] = "“Store”",
        [Control.Force] = "“Run even if too slow”",
        [Control.InputFormat] = "“Format”",
        [Control.InputRate] = "“Rate”",
        [Control.Keep] = "“Band to keep”",
        [Control.Native] = "the manual's page on it",
        [Control.Ports] = "the list in “Port”",
        [Control.Range] = "“Range”",
        [Control.Realistic] = "“Realistic”",
        [Control.Resample] = "“Resample”",
        [Control.Sensor] = "“Sensor”",
        [Control.SkipBadRows] = "“Skip bad rows”",
        [Control.SkipLines] = "“Skip lines”",
        [Control.Status] = "The table under the scope",
        [Control.TimeColumn] = "“Time column”",
        [Control.TimeUnit] = "“Time unit”",
        [Control.VirtualPort] = "the “Port” called emulator",
    };

    /// <summary>Null for one that the page does not have.</summary>
    public static string? Of(Control control) => Names.GetValueOrDefault(control);

    /// <summary>Turns "Pass “Rate” HZ" into "Use “Rate”", and says where to run a command of the tool.</summary>
    public static string Reworded(string message) =>
        FlagWords()
            .Replace(
                Command().Replace(message, "$1 in a terminal"),
                words => words.Value switch { "Pass" => "Use", "pass" => "use", _ => "" }
            );

    [GeneratedRegex(@"\b[Pp]ass(?= “)|(?<=”) (HZ|NAME)\b")]
    private static partial Regex FlagWords();

    [GeneratedRegex("(`nanofilter [^`]+`)")]
    private static partial Regex Command();
}
