using NanoFilter.Design;

namespace NanoFilter.Cli;

/// <summary>What the command line calls the controls that messages name.</summary>
internal static class FlagNames
{
    private static Control[] Commands => [Control.Bench, Control.BuildIn, Control.Flash, Control.Ports, Control.Status];

    public static string Of(Control control) =>
        control == Control.ExportTarget ? "--to"
        : Commands.Contains(control) ? $"`nanofilter {control.Name}`"
        : control == Control.Feed ? "--source"
        : control == Control.FlashFolder ? "--flash-dir"
        : control == Control.InitTarget ? "nanofilter init --target"
        : control == Control.InitApp ? "`nanofilter init --app`"
        : control == Control.InitFirmware ? "`nanofilter init --firmware`"
        : control == Control.Native ? "`nanofilter deploy --native` and docs/native.md"
        : control == Control.NanoFramework ? "--nanoframework"
        : control == Control.VirtualPort ? "--port emulator"
        : $"--{control.Name}";
}
