using System.Text;
using System.Xml.Linq;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Builds an assembly for a board with the .NET SDK, nanoFramework's packages and its processor.</summary>
internal sealed class NanoBuild(Toolchain toolchain)
{
    public const string ProjectName = "Image.csproj";

    public ExternalCommand Restore =>
        Toolchain.Dotnet([
            "restore",
            toolchain.ScratchPath(ProjectName),
            "--packages",
            Path.Combine(toolchain.CacheFolder, "packages"),
            .. toolchain.SourceArguments,
            "--disable-build-servers",
        ]);

    public ExternalCommand Build =>
        Toolchain.Dotnet("build", toolchain.ScratchPath(ProjectName), "--no-restore", "--disable-build-servers");

    public static bool IsError(string line) => line.Contains(": error", StringComparison.Ordinal);

    /// <summary>Leaves the assembly in out/, and in pe/ its converted form and the libraries'.</summary>
    /// <param name="assembly">Its name. All but the firmware are libraries.</param>
    /// <param name="sources">The source files, by path.</param>
    /// <param name="packages">The libraries.</param>
    /// <param name="sourceFolder">Where the user keeps the sources, or null for the tool's own.</param>
    public void Run(
        string assembly,
        IReadOnlyDictionary<string, byte[]> sources,
        (string Id, string Version)[] packages,
        string? sourceFolder
    )
    {
        foreach ((string name, byte[] bytes) in sources)
        {
            toolchain.Write(name, bytes);
        }

        toolchain.Write(ProjectName, ProjectTemplate.Read("Image.proj"));
        toolchain.Write("packages.props", Encoding.UTF8.GetBytes(Properties(assembly, packages).ToString()));
        toolchain.Download(Restore, "nanoFramework's packages");
        if (toolchain.Run(Build) is { ExitCode: not 0 } failed)
        {
            throw new DeviceException(
                $"{assembly} does not build:{toolchain.WithoutScratch(failed.Excerpt(IsError))}",
                sourceFolder is null
                    ? $"Delete {toolchain.CacheFolder}, so that the packages are downloaded again."
                    : $"Fix the sources in {sourceFolder}, or deploy from another folder to use the tool's own."
            );
        }
    }

    private static XElement Properties(string assembly, (string Id, string Version)[] packages) =>
        new(
            "Project",
            new XElement(
                "PropertyGroup",
                new XElement("AssemblyName", assembly),
                new XElement("OutputType", assembly == DeployableImage.FirmwareName ? "Exe" : "Library"),
                new XElement("Version", ToolVersion.Current.ToString(3))
            ),
            new XElement(
                "ItemGroup",
                from package in packages
                select new XElement(
                    "Library",
                    new XAttribute("Include", package.Id),
                    new XAttribute("Version", $"[{package.Version}]"),
                    new XAttribute("Folder", $"{package.Id}/{package.Version}".ToLowerInvariant())
                )
            )
        );
}
