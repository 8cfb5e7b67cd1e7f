using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Board;

/// <summary>A user's nanoFramework project: a folder with a packages.config, and perhaps an .nfproj.</summary>
/// <remarks>The .nfproj is read and not run, since its imports exist only in Visual Studio.</remarks>
internal sealed class AppProject
{
    private const int MaxBytes = 1 << 20;
    private const string Extension = ".nfproj";

    private readonly string? _path;
    private readonly XElement _project = new("Project");
    private readonly AppProject[] _references;

    /// <param name="folder">Its folder.</param>
    /// <param name="path">Its .nfproj. Without one, every source below the folder counts.</param>
    /// <param name="users">The projects that lead to it.</param>
    private AppProject(string folder, string? path, string[] users)
    {
        (Folder, _path) = (folder, path);
        if (path is not null)
        {
            _project = Load(path);
        }

        Name = Property("AssemblyName") ?? (path is null ? "App" : Path.GetFileNameWithoutExtension(path));
        if (
            Name is "" or DeployableImage.FirmwareName or DeployableImage.LibraryName
            || Name.AsSpan().ContainsAny(@"$/\")
        )
        {
            throw Error($"Its assembly cannot be named {Wording.Quote(Name)}.", "Give AssemblyName a name of its own.");
        }

        if (Items("EmbeddedResource").Any())
        {
            throw Error("It has resources, which deploy cannot build.", "Remove them, or deploy from Visual Studio.");
        }

        Sources = [.. path is null ? Matches("**/*.cs") : Items("Compile").SelectMany(FilesOf).Distinct()];
        if (Sources is [])
        {
            throw Error("The project has no C# sources.", "Add a Program.cs.");
        }

        Packages = File.Exists(PackageListPath)
            ? PackageList.Parse(File.ReadAllBytes(PackageListPath), PackageListPath)
            : [];
        LocalAssemblies =
        [
            .. from hint in Items("Reference").Elements()
            where hint.Name.LocalName == "HintPath" && !Regex.IsMatch(hint.Value, @"(^|[\\/)])packages[\\/]")
            select Existing(hint.Value),
        ];
        _references =
        [
            .. from item in Items("ProjectReference")
            let other = Existing(item.Attribute("Include")?.Value ?? "")
            select users.Contains(other)
                ? throw Error("The projects refer to each other.", "Remove one ProjectReference.")
                : new AppProject(Path.GetDirectoryName(other)!, other, [.. users, other]),
        ];
    }

    public string Folder { get; }

    /// <summary>That of its assembly.</summary>
    public string Name { get; }

    /// <summary>Full paths.</summary>
    public string[] Sources { get; }

    /// <summary>The DLLs that it refers to by path, and not through a package.</summary>
    public string[] LocalAssemblies { get; }

    public string PackageListPath => Path.Combine(Folder, PackageList.FileName);

    /// <summary>Every file of its own that bears on its build.</summary>
    public IEnumerable<string> InputFiles =>
        [.. Sources, .. LocalAssemblies, .. new[] { _path, PackageListPath }.OfType<string>().Where(File.Exists)];

    /// <summary>What it and the projects that it refers to list, but for the library that the tool brings.</summary>
    public IEnumerable<(string Id, string Version)> AllPackages =>
        InBuildOrder()
            .SelectMany(each => each.Packages)
            .Where(package => !package.Id.Equals(DeployableImage.LibraryName, StringComparison.OrdinalIgnoreCase));

    public bool AllowsUnsafeCode => Property("AllowUnsafeBlocks")?.ToUpperInvariant() == "TRUE";

    /// <summary>With DEBUG, a program's debug text would cost time in the sample loop.</summary>
    public IEnumerable<string> Symbols =>
        (Property("DefineConstants") ?? "")
            .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(symbol => symbol != "DEBUG" && !symbol.Contains('$'));

    private (string Id, string Version)[] Packages { get; }

    /// <summary>The one that nf.config names, if it names any.</summary>
    public static AppProject? Of(BoardConfig config) =>
        config.Project is not { } path
            ? null
            : Find(path)
                ?? throw new InputException(
                    $"{BoardConfig.ProjectKey} in nf.config names no folder with a {PackageList.FileName}.",
                    $"Correct it, or start an app with {Control.InitApp}.",
                    new Location(path)
                );

    /// <summary>The named .nfproj, or the one project in or just below a folder. Null if there is none.</summary>
    public static AppProject? Find(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (File.Exists(path) && Path.GetExtension(path) == Extension)
        {
            return new AppProject(Path.GetDirectoryName(path)!, path, [path]);
        }

        if (!Directory.Exists(path) || File.Exists(Path.Combine(path, FirmwareSources.ProjectFile)))
        {
            return null;
        }

        string? folder = HoldsProject(path) ? path : Only(Directory.GetDirectories(path).Where(HoldsProject));
        string? project = folder is null ? null : Only(Directory.GetFiles(folder, $"*{Extension}"));
        return folder is null ? null : new AppProject(folder, project, project is null ? [] : [project]);

        static bool HoldsProject(string folder) => File.Exists(Path.Combine(folder, PackageList.FileName));

        string? Only(IEnumerable<string> found) =>
            found.Order(StringComparer.Ordinal).ToArray() is [var first, var second, ..]
                ? throw new InputException(
                    $"It holds several projects, such as {Path.GetFileName(first)} and {Path.GetFileName(second)}.",
                    $"Name one with {Control.Project}.",
                    new Location(path)
                )
                : found.FirstOrDefault();
    }

    /// <summary>The projects that it refers to, each once, and then itself.</summary>
    public IEnumerable<AppProject> InBuildOrder() =>
        _references.SelectMany(other => other.InBuildOrder()).Append(this).DistinctBy(each => each._path);

    private static XElement Load(string path)
    {
        try
        {
            return XElement.Parse(InputFile.ReadText(path, MaxBytes));
        }
        catch (XmlException error)
        {
            throw new InputException($"The project cannot be read: {error.Message}", "Mend it.", new Location(path));
        }
    }

    /// <summary>Of the conditions that projects have, only those on the configuration matter here.</summary>
    private static bool HoldsInRelease(XElement element) =>
        !Regex.IsMatch(element.Attribute("Condition")?.Value ?? "", @"==\s*'Debug\b");

    private IEnumerable<XElement> Within(string group, string name) =>
        _project
            .Elements()
            .Where(element => element.Name.LocalName == group && HoldsInRelease(element))
            .Elements()
            .Where(element => element.Name.LocalName == name && HoldsInRelease(element));

    private string? Property(string name) => Within("PropertyGroup", name).LastOrDefault()?.Value.Trim();

    private IEnumerable<XElement> Items(string name) => Within("ItemGroup", name);

    private IEnumerable<string> FilesOf(XElement item)
    {
        return Patterns("Include")
            .SelectMany(pattern => pattern.AsSpan().ContainsAny("*?") ? Matches(pattern) : [Existing(pattern)])
            .Except(Patterns("Exclude").SelectMany(Matches));

        string[] Patterns(string attribute) =>
            (item.Attribute(attribute)?.Value ?? "").Split(
                ';',
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            );
    }

    /// <summary>The files that a pattern names, where ** stands for any folders but a build's own.</summary>
    private IEnumerable<string> Matches(string pattern)
    {
        string[] parts = pattern.Split('/', '\\');
        int wild = Math.Min(parts.Length - 1, parts.TakeWhile(part => !part.AsSpan().ContainsAny("*?")).Count());
        string root = Path.GetFullPath(string.Join('/', parts[..wild].Append(".")), Folder),
            form = Regex
                .Escape(string.Join('/', parts[wild..]))
                .Replace(@"\*\*/", "(.*/)?", StringComparison.Ordinal)
                .Replace(@"\*\*", ".*", StringComparison.Ordinal)
                .Replace(@"\*", "[^/]*", StringComparison.Ordinal)
                .Replace(@"\?", "[^/]", StringComparison.Ordinal);
        var below = new EnumerationOptions { RecurseSubdirectories = true };
        return
            from file in Directory.Exists(root) ? Directory.EnumerateFiles(root, "*", below) : []
            let name = Path.GetRelativePath(root, file).Replace('\\', '/')
            where Regex.IsMatch(name, $@"^(?!(.*/)?(bin|obj|packages)/){form}\z", RegexOptions.IgnoreCase)
            select Path.GetFullPath(file);
    }

    private string Existing(string name) =>
        Path.GetFullPath(Uri.UnescapeDataString(name.Trim()).Replace('\\', '/'), Folder) is var path
        && File.Exists(path)
            ? path
            : throw Error($"It names {Wording.Quote(name)}, and there is no such file.", "Correct or remove that.");

    private InputException Error(string problem, string fix) => new(problem, fix, new Location(_path ?? Folder));
}
