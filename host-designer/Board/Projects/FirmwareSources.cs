using System.Text;
using System.Text.RegularExpressions;
using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What a board's firmware is built from.</summary>
/// <param name="Root">The user's folder that holds firmware/, or null for the tool's own sources.</param>
/// <param name="Files">By their paths from there, with forward slashes.</param>
internal sealed partial record FirmwareSources(string? Root, IReadOnlyDictionary<string, byte[]> Files)
{
    public const string ProjectFile = "firmware/Esp32/NanoFilter.Esp32.nfproj";
    private const string PackageFile = "firmware/Esp32/packages.config";
    private const string VersionFile = "firmware/Esp32/Properties/AssemblyInfo.cs";
    private const string NoDacFile = "firmware/Esp32/NoDac.cs";
    private const string DacPackage = "nanoFramework.System.Device.Dac";
    private const string EngineFolder = "firmware/Native/Managed/";

    /// <summary>The tool's own.</summary>
    public static FirmwareSources Own =>
        new(null, ProjectTemplate.Firmware().Where(file => IsForBoard(file.Key)).ToDictionary());

    /// <summary>Whether they are built against the DAC's library, or else against a stand-in.</summary>
    private bool HasDac { get; init; } = true;

    /// <summary>Those of the native engine's interop assembly.</summary>
    public Dictionary<string, byte[]> Engine => Files.Where(file => IsOfEngine(file.Key)).ToDictionary();

    /// <summary>Those of the firmware itself, which has a stand-in for the engine unless it refers to that.</summary>
    public Dictionary<string, byte[]> Program(bool hasEngine) =>
        Files
            .Where(file => !IsOfEngine(file.Key) && !(hasEngine && file.Key == "firmware/Esp32/NoEngine.cs"))
            .Where(file => !(HasDac && file.Key == NoDacFile))
            .ToDictionary();

    /// <summary>Those of the library under a user's program. It gets its version from the build.</summary>
    public Dictionary<string, byte[]> Library =>
        Program(hasEngine: false)
            .Where(file => file.Key is not (VersionFile or "firmware/Esp32/Program.cs"))
            .ToDictionary();

    /// <summary>The named folder's, or else those at or above the working folder, or else the tool's own.</summary>
    public static FirmwareSources Find(string? root, string workingFolder)
    {
        if (FindRoot(root, workingFolder) is not { } found)
        {
            return Own;
        }

        return new(
            found,
            Directory
                .EnumerateFiles(Path.Combine(found, "firmware"), "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(found, path).Replace('\\', '/'))
                .Where(IsForBoard)
                .ToDictionary(name => name, name => File.ReadAllBytes(Path.Combine(found, name)))
        );
    }

    /// <summary>The named folder, which must hold the firmware, or else the nearest that does.</summary>
    public static string? FindRoot(string? root, string workingFolder)
    {
        string? folder = root ?? workingFolder;
        while (folder is not null && !File.Exists(Path.Combine(folder, ProjectFile)))
        {
            folder = root is null ? Path.GetDirectoryName(folder) : throw Missing(root, workingFolder);
        }

        if (folder is not null)
        {
            RequireCurrent(folder);
        }

        return folder;
    }

    public static InputException Missing(string? root, string workingFolder) =>
        new(
            $"There is no {ProjectFile} in \"{root ?? workingFolder}\"{(root is null ? " or above it" : "")}.",
            $"{Control.InitFirmware} writes the firmware; {Control.Project} names the folder that holds firmware/."
        );

    /// <summary>A copy that needs no library whose native code the chip's images lack.</summary>
    public FirmwareSources For(Chip chip) => this with { HasDac = chip.HasDac };

    /// <summary>A copy with this filter as the built-in one. The user's folder stays as it is.</summary>
    public FirmwareSources With(Filter filter) =>
        this with
        {
            Files = new Dictionary<string, byte[]>(Files)
            {
                [BuiltInSlot.RelativePath] = Encoding.UTF8.GetBytes(Compile(filter).Text),
            },
        };

    /// <summary>The filter as BuiltInFilter.cs.</summary>
    public static GeneratedFile Compile(Filter filter) =>
        BuiltInKernel.Compile(filter, BoardImage.KernelChecksum(filter), TableCost.Prices);

    /// <summary>Refuses a folder whose firmware, if it has any, is of another version than the tool.</summary>
    public static void RequireCurrent(string root)
    {
        string path = Path.Combine(root, VersionFile);
        if (File.Exists(path) && AssemblyVersion().Match(File.ReadAllText(path)) is { Success: true } stated)
        {
            RequireCurrent(Version.Parse(stated.Groups[1].Value), Path.Combine(root, "firmware"));
        }
    }

    /// <summary>Refuses sources, or a build of them, of another version than the tool.</summary>
    public static void RequireCurrent(Version version, string path)
    {
        string renewal = $"Move firmware/ away, run {Control.InitFirmware}, and carry over any changes of your own.";
        if (ToolVersion.Mismatch(version, renewal) is var (problem, fix))
        {
            throw new InputException($"This is {problem}", fix, new Location(path));
        }
    }

    /// <summary>The packages that the Visual Studio project lists, so that both builds pin the same.</summary>
    public (string Id, string Version)[] Packages() =>
        [
            .. PackageList
                .Parse(Files.GetValueOrDefault(PackageFile, []), Path.Combine(Root ?? "", PackageFile))
                .Where(package => HasDac || package.Id != DacPackage),
        ];

    public (string Id, string Version) CoreLibrary() =>
        Packages().FirstOrDefault(package => package.Id == "nanoFramework.CoreLibrary");

    [GeneratedRegex(@"AssemblyVersion\(""([0-9]{1,5}(?:\.[0-9]{1,5}){2})")]
    private static partial Regex AssemblyVersion();

    private static bool IsOfEngine(string name) => name.StartsWith(EngineFolder, StringComparison.Ordinal);

    private static bool IsForBoard(string name) =>
        name == PackageFile
        || (
            name.Split('/')
                is [_, "Core" or "Device" or "Esp32", not ("bin" or "obj"), ..] or [_, "Native", "Managed", _]
            && name.EndsWith(".cs", StringComparison.Ordinal)
        );
}
