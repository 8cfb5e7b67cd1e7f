using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What a board's nanoFramework tells the debugger.</summary>
/// <param name="Target">The image's name.</param>
/// <param name="Platform">The family of chips.</param>
/// <param name="Version">The image's version.</param>
/// <param name="Loaded">The deployed assemblies that it has loaded.</param>
/// <param name="NativeChecksums">The checksum of each library whose native code is in the image.</param>
internal sealed record NanoDevice(
    string Target,
    string Platform,
    Version Version,
    IReadOnlyDictionary<string, Version> Loaded,
    IReadOnlyDictionary<string, uint> NativeChecksums
)
{
    /// <summary>The baud at which the debugger answered.</summary>
    public int Baud { get; init; }

    public bool HasOurFirmware =>
        Loaded.ContainsKey(DeployableImage.FirmwareName) || Loaded.ContainsKey(DeployableImage.LibraryName);

    /// <summary>Whether the deployed program has started, and has not ended.</summary>
    public bool IsRunning { get; init; }

    /// <summary>Whether the image is from before the debugger's command for files changed, in late July 2026.</summary>
    public bool HasOldFileCommand { get; init; }

    /// <summary>Null for one that has no profile.</summary>
    public Chip? Chip =>
        Platform.StartsWith("ESP32", StringComparison.OrdinalIgnoreCase) ? Chip.OfTarget(Target) : null;

    public bool HasEngine => NativeChecksums.ContainsKey(EngineImage.AssemblyName);

    public override string ToString() => $"{Target} {Version}";
}
