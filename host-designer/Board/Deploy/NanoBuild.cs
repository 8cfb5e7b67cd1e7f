using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Builds assemblies for a board with the .NET SDK, nanoFramework's packages and its processor.</summary>
/// <remarks>Each assembly that is fetched or built joins <see cref="LibraryFolder"/>, for the next to use.</remarks>
internal sealed class NanoBuild(Toolchain toolchain)
{
    public const string ProjectName = "Image.csproj";

    /// <summary>False for the emulator, which runs the DLLs and so needs no processor.</summary>
    public bool Converts { get; init; } = true;

    /// <summary>Holds a DLL of each assembly, and its converted form.</summary>
    public string LibraryFolder => toolchain.ScratchPath("lib");

    public ExternalCommand Restore =>
        Toolchain.Dotnet([
            "restore",
            toolchain.ScratchPath(ProjectName),
            "--packages",
            PackageFolder,
            .. toolchain.SourceArguments,
            "--disable-build-servers",
        ]);

    public ExternalCommand Build =>
        Toolchain.Dotnet("build", toolchain.ScratchPath(ProjectName), "--no-restore", "--disable-build-servers");

    private string PackageFolder => Path.Combine(toolchain.CacheFolder, "packages");

    public static bool IsError(string line) => line.Contains(": error", StringComparison.Ordinal);

    /// <summary>Downloads the newest listed version of each package, and all that they depend on.</summary>
    /// <param name="packages">The packages.</param>
    /// <param name="list">The user's file that names some of them, if there is one.</param>
    /// <returns>The package that each assembly is from.</returns>
    public Dictionary<string, string> Fetch(IEnumerable<(string Id, string Version)> packages, string? list = null)
    {
        toolchain.Write(ProjectName, ProjectTemplate.Read("Image.proj"));
        WriteProject(
            "packages.props",
            [new XElement("Converts", Converts)],
            from versions in packages.GroupBy(package => package.Id, StringComparer.OrdinalIgnoreCase)
            let newest = versions.MaxBy(package => PackageList.NumbersIn(package.Version))
            select new XElement(
                "Library",
                new XAttribute("Include", newest.Id),
                new XAttribute("Version", $"[{newest.Version}]")
            )
        );
        toolchain.Download(Restore, "nanoFramework's packages", list);

        Dictionary<string, string> origins = [];
        JsonNode assets = JsonNode.Parse(File.ReadAllText(toolchain.ScratchPath("obj/project.assets.json")))!;
        foreach ((string key, JsonNode? restored) in assets["libraries"]!.AsObject())
        {
            string package = key.Replace('/', ' ');
            foreach (string dll in AssembliesOf(package, Path.Combine(PackageFolder, (string)restored!["path"]!), list))
            {
                AddLibrary(dll);
                origins[Path.GetFileNameWithoutExtension(dll)] = package;
            }
        }

        return origins;
    }

    /// <summary>Takes a built assembly, and the converted form beside it if there is one.</summary>
    public void AddLibrary(string dll, string? pe = null)
    {
        foreach (string file in new[] { dll, pe ?? Path.ChangeExtension(dll, "pe") }.Where(File.Exists))
        {
            toolchain.Write($"lib/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }
    }

    /// <summary>Compiles one of our assemblies, and leaves it in out/ and pe/ too.</summary>
    /// <param name="assembly">Its name. All but the firmware are libraries.</param>
    /// <param name="sources">The source files, by path.</param>
    /// <param name="sourceFolder">Where the user keeps the sources, or null for the tool's own.</param>
    public void Compile(string assembly, IReadOnlyDictionary<string, byte[]> sources, string? sourceFolder)
    {
        foreach ((string name, byte[] bytes) in sources)
        {
            toolchain.Write(name, bytes);
        }

        bool isProgram = assembly == DeployableImage.FirmwareName;
        XElement[] properties = [new("IsOurLibrary", !isProgram), new("Version", ToolVersion.Current.ToString(3))];
        IEnumerable<string> files = sources.Keys.Where(name => name.EndsWith(".cs", StringComparison.Ordinal));
        if (ErrorsIn(assembly, isProgram, files, properties) is { } errors)
        {
            throw new DeviceException(
                $"{assembly} does not build:{errors}",
                sourceFolder is null
                    ? $"Delete {toolchain.CacheFolder}, so that the packages are downloaded again."
                    : $"Fix the sources in {sourceFolder}, or deploy from another folder to use the tool's own."
            );
        }
    }

    /// <summary>Compiles a user's program, after the projects that it refers to.</summary>
    public void Compile(AppProject app)
    {
        foreach (AppProject project in app.InBuildOrder())
        {
            Array.ForEach(project.LocalAssemblies, dll => AddLibrary(dll));
            XElement[] properties =
            [
                new("AllowUnsafeBlocks", project.AllowsUnsafeCode),
                new("DefineConstants", string.Join(';', project.Symbols.Select(Escape))),
            ];
            if (ErrorsIn(project.Name, project == app, project.Sources, properties) is { } errors)
            {
                throw new InputException(
                    $"{project.Name} does not build:{errors}",
                    $"Fix its sources, or add the package that it lacks to {project.PackageListPath}."
                );
            }
        }
    }

    /// <summary>Those of a package that have a converted form. Any others are for other frameworks.</summary>
    private static string[] AssembliesOf(string package, string folder, string? list)
    {
        string lib = Path.Combine(folder, "lib");
        string[] all = Directory.Exists(lib) ? Directory.GetFiles(lib, "*.dll", SearchOption.AllDirectories) : [],
            converted = [.. all.Where(dll => File.Exists(Path.ChangeExtension(dll, "pe")))];
        return converted is [] && all is not []
            ? throw new InputException(
                $"{package} is not a package for nanoFramework: it has no .pe file.",
                "Use one that is made for it. Most have nanoFramework in their names.",
                list is null ? null : new Location(list)
            )
            : converted;
    }

    private static string Escape(string text) =>
        string.Concat(text.Select(c => "%$@;'*?".Contains(c) ? $"%{(int)c:X2}" : $"{c}"));

    /// <summary>Builds an assembly. Null if that worked.</summary>
    private string? ErrorsIn(string assembly, bool isProgram, IEnumerable<string> files, XElement[] properties)
    {
        WriteProject(
            "assembly.props",
            [new("AssemblyName", Escape(assembly)), new("OutputType", isProgram ? "Exe" : "Library"), .. properties],
            from file in files.Order(StringComparer.Ordinal)
            select new XElement("Compile", new XAttribute("Include", Escape(file)))
        );
        if (toolchain.Run(Build) is { ExitCode: not 0 } failed)
        {
            return toolchain.WithoutScratch(failed.Excerpt(IsError));
        }

        AddLibrary(toolchain.ScratchPath($"out/{assembly}.dll"), toolchain.ScratchPath($"pe/{assembly}.pe"));
        return null;
    }

    private void WriteProject(string name, XElement[] properties, IEnumerable<XElement> items)
    {
        XElement project = new("Project", new XElement("PropertyGroup", properties), new XElement("ItemGroup", items));
        toolchain.Write(name, Encoding.UTF8.GetBytes(project.ToString()));
    }
}
