namespace NanoFilter.Firmware;

/// <summary>The filter compiled into this build. There is none until this file is replaced by a generated one.</summary>
internal static class BuiltInFilter
{
    /// <summary>A new compiled kernel, if one was generated for the integers with this checksum.</summary>
    public static Kernel? For(int _) => null;
}
