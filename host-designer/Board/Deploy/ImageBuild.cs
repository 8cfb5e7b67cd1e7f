using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Builds the firmware or a user's program, and gathers it and its libraries into an image.</summary>
/// <param name="toolchain">The tools.</param>
/// <param name="sources">The firmware's.</param>
/// <param name="app">A program to put on top of the firmware's library, in place of the stock one.</param>
internal sealed class ImageBuild(Toolchain toolchain, FirmwareSources sources, AppProject? app = null)
{
    private readonly NanoBuild _build = new(toolchain);

    public PlannedCommand[] Plan => [new(DeployStep.Build, _build.Restore), new(DeployStep.Build, _build.Build)];

    /// <summary>Builds as a step of a deployment.</summary>
    public DeployableImage Run(bool hasEngine, Action<DeployProgress> progress)
    {
        progress(new(DeployStep.Build));
        progress(new(DeployStep.Build, $"From the sources in {app?.Folder ?? sources.Root ?? "the tool"}."));
        DeployableImage image = Run(hasEngine);
        progress(new(DeployStep.Build, $"The image has {Wording.Count(image.ToBytes().Length, "byte")}."));
        return image;
    }

    /// <summary>Builds for stock nanoFramework, or the stock program for one that has the native engine.</summary>
    public DeployableImage Run(bool hasEngine = false)
    {
        toolchain.Clear();
        (string Id, string Version)[] own = sources.Packages();
        Dictionary<string, string> packages = _build.Fetch([.. own, .. app?.AllPackages ?? []], app?.PackageListPath);
        if (app is null)
        {
            BuildFirmware(hasEngine);
        }
        else
        {
            BuildApp(app);
        }

        HashSet<string> ours = new(own.Select(package => $"{package.Id} {package.Version}"));
        return new DeployableImage([
            .. from name in LoadOrder.Of(_build.LibraryFolder, app?.Name ?? DeployableImage.FirmwareName)
            select NanoAssembly.Read(Path.Combine(_build.LibraryFolder, $"{name}.pe")) with
            {
                AppPackage = app is not null && packages.GetValueOrDefault(name) is { } its && !ours.Contains(its)
                    ? its
                    : null,
            },
        ]);
    }

    private void BuildFirmware(bool hasEngine)
    {
        if (hasEngine)
        {
            _build.Compile(EngineImage.AssemblyName, sources.Engine, sources.Root);
        }

        _build.Compile(DeployableImage.FirmwareName, sources.Program(hasEngine), sources.Root);
    }

    private void BuildApp(AppProject program)
    {
        const string Library = DeployableImage.LibraryName;
        _build.Compile(Library, sources.Library, sources.Root);
        _build.Compile(program);
        if (!Directory.GetFiles(_build.LibraryFolder, "*.dll").Any(dll => LoadOrder.Refers(dll, Library)))
        {
            throw new InputException(
                $"{program.Name} does not use {Library}, so the board would have no filter and no link.",
                "Call FilterDevice.Run from its Main.",
                new Location(program.Folder)
            );
        }
    }
}
