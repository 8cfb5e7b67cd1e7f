using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using NanoFilter.Device;
using NanoFilter.Formats.Files;

namespace NanoFilter.Board;

/// <summary>Compiles an app against the tool's own firmware, for a virtual board to run.</summary>
/// <remarks>That takes seconds, so the cache keeps each project's latest build, with a digest of its inputs.</remarks>
internal static class EmulatedApp
{
    /// <summary>Its assembly and its packages', by name.</summary>
    public static Dictionary<string, byte[]> Build(AppProject app, Toolchain toolchain, Work work)
    {
        string firmware = typeof(FilterDevice).Assembly.Location,
            kept = Path.Combine(toolchain.CacheFolder, "apps", $"{DigestOf([app.Folder])[..16]}.zip");
        (string Id, string Version)[] packages = [FirmwareSources.Own.CoreLibrary(), .. app.AllPackages];
        string digest = DigestOf([
            .. from path in app.InBuildOrder().SelectMany(project => project.InputFiles).Append(firmware)
            select $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}",
        ]);
        if (Read(kept, digest) is { } earlier)
        {
            return earlier;
        }

        work.Tell(NoticeKind.Hint, $"Building the app in {app.Folder}.");
        var build = new NanoBuild(toolchain) { Converts = false };
        build.Fetch(packages, app.PackageListPath);
        build.AddLibrary(firmware);
        build.Compile(app);
        var assemblies = Directory
            .GetFiles(build.LibraryFolder, "*.dll")
            .ToDictionary(dll => Path.GetFileNameWithoutExtension(dll), File.ReadAllBytes);
        Directory.CreateDirectory(Path.GetDirectoryName(kept)!);
        OutputFile.Write(kept, stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true) { Comment = digest };
            foreach ((string name, byte[] bytes) in assemblies)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        });
        return assemblies;
    }

    private static string DigestOf(string[] lines) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))));

    private static Dictionary<string, byte[]>? Read(string path, string digest)
    {
        try
        {
            using ZipArchive zip = ZipFile.OpenRead(path);
            return zip.Comment == digest ? zip.Entries.ToDictionary(entry => entry.FullName, BytesOf) : null;
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            return null;
        }

        static byte[] BytesOf(ZipArchiveEntry entry)
        {
            using var reader = new BinaryReader(entry.Open());
            return reader.ReadBytes((int)entry.Length);
        }
    }
}
