using System.Text.RegularExpressions;

namespace NanoFilter.Studio;

/// <summary>What the page calls the controls that messages name. It makes a label in curly quotes a link.</summary>
internal static partial class ControlNames
{
    private static readonly Dictionary<Control, string> Names = new()
    {
        [Control.Channel] = "“Channel”",
        [Control.Class] = "the spec's key name",
        [Control.Decimal] = "“Decimal mark”",
        [Control.ExportTarget] = "the download",
        [Control.Flash] = "“Flash”",
        [Control.Force] = "“Flash even if too slow”",
        [Control.InputFormat] = "“Format”",
        [Control.InputRate] = "“Rate”",
        [Control.Keep] = "“Band to keep”",
        [Control.Native] = "the manual's page on it",
        [Control.Range] = "“Range”",
        [Control.Realistic] = "“Realistic test”",
        [Control.Resample] = "“Resample”",
        [Control.Sensor] = "“Sensor”",
        [Control.SkipBadRows] = "“Skip bad rows”",
        [Control.SkipLines] = "“Skip lines”",
        [Control.TimeColumn] = "“Time column”",
        [Control.TimeUnit] = "“Time unit”",
        [Control.VirtualPort] = "the “Port” called emulator",
    };

    /// <summary>Null for one that the page does not have.</summary>
    public static string? Of(Control control) => Names.GetValueOrDefault(control);

    /// <summary>Turns "Pass “Rate” HZ", which is worded for a flag, into "Use “Rate”".</summary>
    public static string Reworded(string message) =>
        FlagWords().Replace(message, words => words.Value switch { "Pass" => "Use", "pass" => "use", _ => "" });

    [GeneratedRegex(@"\b[Pp]ass(?= “)|(?<=”) (HZ|NAME)\b")]
    private static partial Regex FlagWords();
}
