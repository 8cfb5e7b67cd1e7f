using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Board;

/// <summary>A nanoFramework image that a user has built with the native engine in it.</summary>
internal sealed record EngineImage(string Path)
{
    /// <summary>The name of the interop assembly, and of its native code in the image.</summary>
    public const string AssemblyName = "NanoFilter.Native";

    private const byte Magic = 0xE9;

    /// <summary>Checks the file, so that no board is erased for an unusable one.</summary>
    public static EngineImage Open(string path)
    {
        using var bytes = new MemoryStream();
        using (FileStream file = InputFile.Open(path))
        {
            file.CopyTo(bytes);
        }

        // Bytes 12 and 13 name the chip, and are zero for the original ESP32.
        ReadOnlySpan<byte> image = bytes.ToArray();
        string? problem =
            image is not [Magic, _, _, _, _, _, _, _, _, _, _, _, 0, 0, ..] ? "This is no image for the original ESP32."
            : image.IndexOf("NanoFilter.Native"u8) < 0 ? "This image was built without the native engine."
            : System.IO.Path.GetExtension(path) != ".bin" ? "nanoff takes only a file whose name ends in .bin."
            : null;
        return problem is null
            ? new EngineImage(System.IO.Path.GetFullPath(path))
            : throw new InputException(
                problem,
                "Name the nanoCLR.bin of a nanoFramework built with our interop module: see docs/native.md.",
                new Location(path)
            );
    }
}
