namespace NanoFilter.Firmware;

/// <summary>The filter in this build: none, until `nanofilter build-in` replaces this file.</summary>
internal static class BuiltInFilter
{
    /// <summary>A lone channel's kernel, if one was generated for the integers with this checksum.</summary>
    public static Kernel? For(int _) => null;

    /// <summary>The state of one of several channels, if one was generated for them.</summary>
    public static TableStage? StateFor(int _) => null;
}
