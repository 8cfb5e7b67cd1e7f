using System.Text;
using NanoFilter.Design;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Board;

internal enum PackedLibrary
{
    Runtime,
    Native,
    Device,
}

/// <summary>One of our libraries as a NuGet package for nanoFramework, made by the firmware's own build.</summary>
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

    /// <summary>Only NanoFilter.Device depends on the chip: an image with no DAC cannot load the DAC driver.</summary>
    public static ExportedFile Build(Toolchain toolchain, PackedLibrary library, BoardConfig config)
    {
        FirmwareSources own = FirmwareSources.Own.For(config.Chip);
        (string id, Dictionary<string, byte[]> sources, string description) = library switch
        {
            PackedLibrary.Native => (
                EngineImage.AssemblyName,
                own.Engine,
                "Filters blocks in native code, on a nanoFramework image that has nanofilter's engine."
            ),
            PackedLibrary.Device => (
                DeployableImage.LibraryName,
                own.Library,
                $"Makes a program on an {config.Chip.Name} a nanofilter board that filters its own sensor."
            ),
            _ => (Id, Sources, "Runs nanofilter's integer filters in a .NET nanoFramework program, on any board."),
        };
        (string Id, string Version)[] packages = library == PackedLibrary.Device ? own.Packages() : [own.CoreLibrary()];
        var build = new NanoBuild(toolchain);
        build.Fetch(packages);
        build.Compile(id, sources, sourceFolder: null);
        toolchain.Write($"{id}.nuspec", Encoding.UTF8.GetBytes(Manifest(id, description, packages)));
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
    private static string Manifest(string id, string description, (string Id, string Version)[] needs) =>
        $"""
        <package>
          <metadata>
            <id>{id}</id>
            <version>{Version}</version>
            <authors>The nanofilter authors</authors>
            <license type="expression">MIT</license>
            <description>{description}</description>
            <tags>nanoFramework netnf dsp filter fir iir decimation</tags>
            <dependencies>
              {string.Concat(needs.Select(need => $"<dependency id='{need.Id}' version='{need.Version}' />"))}
            </dependencies>
          </metadata>
          <files>
            <file src="out/{id}.dll" target="lib" />
            <file src="out/{id}.xml" target="lib" />
            <file src="pe/{id}.*" target="lib" />
          </files>
        </package>
        """;
}
