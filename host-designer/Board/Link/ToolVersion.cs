using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The tool and its firmware are one version. Only the patch number may differ.</summary>
internal static class ToolVersion
{
    public static Version Current { get; } = typeof(Settings).Assembly.GetName().Version!;

    /// <summary>Why the tool cannot work with firmware of a version, and what to do; or null if it can.</summary>
    /// <param name="firmware">The version that was found.</param>
    /// <param name="renewal">How to replace it by the tool's own.</param>
    public static (string Problem, string Fix)? Mismatch(Version firmware, string renewal) =>
        (firmware.Major, firmware.Minor) == (Current.Major, Current.Minor)
            ? null
            : (
                $"firmware {firmware.ToString(3)}, and this tool needs {Current.ToString(2)}.",
                firmware > Current ? $"Update nanofilter, or go back to its firmware. {renewal}" : renewal
            );
}
