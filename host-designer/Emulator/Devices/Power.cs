using NanoFilter.Devices;

namespace nanoFramework.Runtime.Native;

/// <summary>Stands in for nanoFramework.Runtime.Native's class, as <see cref="SystemInfo"/> does.</summary>
internal static class Power
{
    public static void RebootDevice() => Board.Locator().Reboot();
}

internal static class SystemInfo
{
    public static string TargetName => Board.Locator().TargetName;
}
