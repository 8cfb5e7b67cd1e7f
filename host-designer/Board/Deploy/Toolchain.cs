using System.Runtime.InteropServices;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>The .NET SDK, the cache of downloads, and a scratch folder that is deleted on disposal.</summary>
/// <param name="cacheFolder">Null for the default.</param>
/// <param name="packageSource">A NuGet feed to use in place of the configured ones.</param>
/// <param name="cancel">Stops whichever program is running.</param>
internal sealed class Toolchain(string? cacheFolder, string? packageSource, CancellationToken cancel = default)
    : IDisposable
{
    private readonly string _scratchName = $"scratch-{Guid.NewGuid():N}"[..16];

    public static string DefaultCacheFolder =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "nanofilter"
        );

    public string CacheFolder { get; } = Path.GetFullPath(cacheFolder ?? DefaultCacheFolder);

    public string ScratchFolder => Path.Combine(CacheFolder, _scratchName);

    /// <summary>The arguments that name the feed, if one is given.</summary>
    public string[] SourceArguments { get; } =
        packageSource is null ? []
        : Directory.Exists(packageSource) ? ["--source", Path.GetFullPath(packageSource)]
        : ["--source", packageSource];

    /// <summary>The .NET that runs this process, which need not be on the PATH.</summary>
    private static string DotnetRoot => Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());

    public static ExternalCommand Dotnet(params string[] arguments) =>
        new(Directory.Exists(Path.Combine(DotnetRoot, "sdk")) ? Executable(DotnetRoot, "dotnet") : "dotnet", arguments)
        {
            // Failures are told apart by their text.
            Environment = { ["DOTNET_CLI_UI_LANGUAGE"] = "en", ["DOTNET_NOLOGO"] = "1" },
        };

    /// <summary>A .NET tool that is installed in a folder of the cache.</summary>
    public static ExternalCommand Tool(string folder, string name, string[] arguments) =>
        new(Executable(folder, name), arguments)
        {
            Environment =
            {
                ["DOTNET_ROOT"] = DotnetRoot,
                ["NANOFRAMEWORK_TELEMETRY_OPTOUT"] = "1",
            },
        };

    public string ScratchPath(string name) => Path.GetFullPath(name, ScratchFolder);

    public void Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(ScratchPath(name))!);
        File.WriteAllBytes(ScratchPath(name), bytes);
    }

    public CommandOutput Run(ExternalCommand command, Action<string>? onLine = null) =>
        command.Run(Directory.CreateDirectory(ScratchFolder).FullName, onLine, cancel);

    /// <summary>Runs a command that fetches packages, and explains its failure.</summary>
    /// <param name="command">The command.</param>
    /// <param name="what">What it fetches.</param>
    /// <param name="list">The user's file that names some of that, if there is one.</param>
    public void Download(ExternalCommand command, string what, string? list = null)
    {
        if (Run(command) is not { ExitCode: not 0 } failed)
        {
            return;
        }

        string excerpt = failed.Excerpt(line => line.Contains("error NU1", StringComparison.Ordinal));
        bool isMissing = failed.Mentions("error NU110") || failed.Mentions("is not found in");
        throw new DeviceException(
            $"{what} could not be downloaded:{WithoutScratch(excerpt)}",
            !isMissing
                ? $"The first run needs the network. Check it and any proxy, or name a local feed with {Control.Feed}."
            : list is null ? $"The package feed lacks them. Name one that has them with {Control.Feed}."
            : $"Check their names and versions in {list}, or name a feed that has them with {Control.Feed}."
        );
    }

    /// <summary>The SDK's messages, without the scratch folder's path.</summary>
    public string WithoutScratch(string text) =>
        text.Replace($" [{ScratchPath(NanoBuild.ProjectName)}]", "", StringComparison.Ordinal)
            .Replace($"{ScratchPath(NanoBuild.ProjectName)} : ", "", StringComparison.Ordinal)
            .Replace(ScratchFolder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    /// <summary>Empties the scratch folder.</summary>
    public void Clear()
    {
        if (Directory.Exists(ScratchFolder))
        {
            Directory.Delete(ScratchFolder, recursive: true);
        }
    }

    public void Dispose()
    {
        try
        {
            Clear();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A virus scanner may hold a file. The job has succeeded all the same.
        }
    }

    private static string Executable(string folder, string name) =>
        Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name);
}
