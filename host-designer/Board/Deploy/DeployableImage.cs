using System.Buffers.Binary;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>An assembly in nanoFramework's own format. The offsets are those of its CLR_RECORD_ASSEMBLY.</summary>
internal sealed record NanoAssembly(string Name, byte[] Bytes)
{
    private const int ChecksumAt = 20;
    private const int VersionAt = 28;

    /// <summary>The checksum of its native methods, which the board's must equal. Zero if it has none.</summary>
    public uint NativeChecksum => BinaryPrimitives.ReadUInt32LittleEndian(Bytes.AsSpan(ChecksumAt));

    public Version Version => VersionIn(Bytes, VersionAt);

    /// <summary>The package that brings it, if that is a user's choice and not the firmware's.</summary>
    public string? AppPackage { get; init; }

    public static NanoAssembly Read(string path) =>
        File.Exists(path)
        && File.ReadAllBytes(path) is { Length: > VersionAt + 8 } bytes
        && bytes.AsSpan().StartsWith("NFMRK1"u8)
            ? new NanoAssembly(Path.GetFileNameWithoutExtension(path), bytes)
            : throw new DeviceException(
                $"{Path.GetFileName(path)} is missing, or is not an assembly for nanoFramework 1.",
                "Check the versions in packages.config, or delete the cache so that it is downloaded again."
            );

    /// <summary>nanoFramework writes a version as four numbers of 16 bits.</summary>
    public static Version VersionIn(byte[] bytes, int at)
    {
        int Part(int index) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at + 2 * index));
        return new Version(Part(0), Part(1), Part(2), Part(3));
    }
}

/// <summary>Libraries and then a program, as they go into a board's deployment partition.</summary>
internal sealed record DeployableImage(IReadOnlyList<NanoAssembly> Assemblies)
{
    public const string FirmwareName = "NanoFilter.Firmware";

    /// <summary>The firmware without its program, on which a user's program stands.</summary>
    public const string LibraryName = "NanoFilter.Device";

    public string ProgramName => Assemblies[^1].Name;

    public bool IsApp => ProgramName != FirmwareName;

    public Version FirmwareVersion => Assemblies.First(each => each.Name is FirmwareName or LibraryName).Version;

    /// <summary>Whether the native engine runs the sample loop, which it does only in the stock program.</summary>
    public bool HasEngine => !IsApp && Assemblies.Any(assembly => assembly.Name == EngineImage.AssemblyName);

    /// <summary>The assemblies end to end, each padded to a multiple of four bytes.</summary>
    public byte[] ToBytes() =>
        [.. Assemblies.SelectMany(assembly => assembly.Bytes.Concat(new byte[-assembly.Bytes.Length & 3]))];

    /// <summary>The assemblies that the board would silently skip, or whose native calls would throw.</summary>
    public NanoAssembly[] MismatchesWith(NanoDevice device) =>
        [.. Assemblies.Where(each => each.NativeChecksum != device.NativeChecksums.GetValueOrDefault(each.Name))];
}
