using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Builds the firmware or a user's program, and gathers it and its libraries into an image.</summary>
/// <param name="toolchain">The tools.</param>
/// <param name="firmware">The firmware's sources.</param>
/// <param name="filter">One to build in, unless the native engine is to run it.</param>
/// <param name="app">A program to put on top of the firmware's library, in place of the stock one.</param>
internal sealed class ImageBuild(Toolchain toolchain, FirmwareSources firmware, Filter? filter, AppProject? app = null)
{
    private readonly NanoBuild _build = new(toolchain);
    private readonly Dictionary<(bool HasDac, bool HasEngine), DeployableImage> _built = [];

    public PlannedCommand[] Plan => [new(DeployStep.Build, _build.Restore), new(DeployStep.Build, _build.Build)];

    /// <summary>Builds as a step of a deployment.</summary>
    public DeployableImage Run(Chip chip, bool hasEngine, Action<DeployProgress> progress)
    {
        progress(new(DeployStep.Build));
        progress(new(DeployStep.Build, $"From the sources in {app?.Folder ?? firmware.Root ?? "the tool"}."));
        DeployableImage image = For(chip, hasEngine);
        progress(new(DeployStep.Build, $"The image has {Wording.Count(image.ToBytes().Length, "byte")}."));
        return image;
    }

    /// <summary>Builds only what it has not built before. An app makes no use of the native engine.</summary>
    public DeployableImage For(Chip chip, bool hasEngine)
    {
        hasEngine &= app is null;
        return _built.GetValueOrDefault((chip.HasDac, hasEngine))
            ?? (_built[(chip.HasDac, hasEngine)] = Build(chip, hasEngine));
    }

    private DeployableImage Build(Chip chip, bool hasEngine)
    {
        FirmwareSources sources = (filter is null || hasEngine ? firmware : firmware.With(filter)).For(chip);
        toolchain.Clear();
        (string Id, string Version)[] own = sources.Packages();
        Dictionary<string, string> packages = _build.Fetch([.. own, .. app?.AllPackages ?? []], app?.PackageListPath);
        if (app is null)
        {
            BuildFirmware(sources, hasEngine);
        }
        else
        {
            BuildApp(sources, app);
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

    private void BuildFirmware(FirmwareSources sources, bool hasEngine)
    {
        if (hasEngine)
        {
            _build.Compile(EngineImage.AssemblyName, sources.Engine, sources.Root);
        }

        _build.Compile(DeployableImage.FirmwareName, sources.Program(hasEngine), sources.Root);
    }

    private void BuildApp(FirmwareSources sources, AppProject program)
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
