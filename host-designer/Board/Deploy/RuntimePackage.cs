using System.Text;
using NanoFilter.Design;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Board;

/// <summary>
/// NanoFilter.Runtime or NanoFilter.Native as a NuGet package for nanoFramework, made by the firmware's own build.
/// </summary>
internal static class RuntimePackage
{
    public const string Id = "NanoFilter.Runtime";

    public static string Version => ToolVersion.Current.ToString(3);

    /// <summary>The library's own sources, and those that it shares with the firmware.</summary>
    public static Dictionary<string, byte[]> Sources =>
        ProjectTemplate
            .Firmware()
            .Where(file =>
                file.Key.EndsWith(".cs", StringComparison.Ordinal)
                && file.Key.Split('/')[1..]
                    is ["Runtime", _]
                        or ["Core", "Images" or "Kernels" or "Stages", _]
                        or [.., "Refusal.cs"]
            )
            .ToDictionary();

    public static ExportedFile Build(Toolchain toolchain, bool isNative = false)
    {
        FirmwareSources own = FirmwareSources.Own;
        (string id, Dictionary<string, byte[]> sources, string description) = isNative
            ? (
                EngineImage.AssemblyName,
                own.Engine,
                "Filters blocks in native code, on a nanoFramework image that has nanofilter's engine."
            )
            : (Id, Sources, "Runs nanofilter's integer filters in a .NET nanoFramework program, on any board.");
        new NanoBuild(toolchain).Run(id, sources, [own.CoreLibrary()], sourceFolder: null);
        toolchain.Write($"{id}.nuspec", Encoding.UTF8.GetBytes(Manifest(id, description, own.CoreLibrary())));
        CommandOutput packed = toolchain.Run(
            Toolchain.Dotnet(
                "pack",
                toolchain.ScratchPath(NanoBuild.ProjectName),
                "--no-build",
                "--disable-build-servers",
                $"-p:NuspecFile={id}.nuspec"
            )
        );
        string name = $"{id}.{Version}.nupkg";
        return packed.ExitCode == 0
            ? new ExportedFile(name, File.ReadAllBytes(toolchain.ScratchPath($"out/{name}")))
            : throw new DeviceException(
                $"The package could not be made:{toolchain.WithoutScratch(packed.Excerpt(NanoBuild.IsError))}",
                "Check that there is room on the disk."
            );
    }

    /// <summary>As in nanoFramework's own packages, the assembly and its converted form lie directly in lib.</summary>
    private static string Manifest(string id, string description, (string Id, string Version) core) =>
        $"""
        <package>
          <metadata>
            <id>{id}</id>
            <version>{Version}</version>
            <authors>The nanofilter authors</authors>
            <license type="expression">MIT</license>
            <description>{description}</description>
            <tags>nanoFramework netnf dsp filter fir iir decimation</tags>
            <dependencies><dependency id="{core.Id}" version="{core.Version}" /></dependencies>
          </metadata>
          <files>
            <file src="out/{id}.dll" target="lib" />
            <file src="out/{id}.xml" target="lib" />
            <file src="pe/{id}.*" target="lib" />
          </files>
        </package>
        """;
}
