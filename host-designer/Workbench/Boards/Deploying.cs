using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Formats.Files;

namespace NanoFilter.Workbench;

/// <summary>What to build, with which tools, and how far to go.</summary>
internal sealed record DeployOptions
{
    /// <summary>A spec or a filter file. Null leaves the board its own filter.</summary>
    public string? FilterPath { get; init; }

    /// <summary>Where to write the image, in place of a board.</summary>
    public string? ImagePath { get; init; }

    /// <summary>A user's program, or the folder that holds firmware/.</summary>
    public string? ProjectFolder { get; init; }

    /// <summary>A NuGet feed or folder, in place of the configured ones.</summary>
    public string? Feed { get; init; }

    public string? CacheFolder { get; init; }

    public bool IsDryRun { get; init; }
}

/// <summary>Builds the firmware around a filter, and puts it on a board or into a file.</summary>
internal static class Deploying
{
    public static DeployResult Run(DeployOptions options, DeployRequest request, Work work)
    {
        string? imagePath = options.ImagePath;
        OutputFile.RequireDistinct(imagePath ?? "", options.FilterPath ?? "");
        OutputFile.RequireDistinct(imagePath ?? "", request.Engine?.Path ?? "");
        request = imagePath is null ? WithPorts(request) : request;
        AppProject? app = AppOf(options.ProjectFolder, request.Config, work);
        FirmwareSources sources = app is null
            ? FirmwareSources.Find(options.ProjectFolder, work.Folder)
            : FirmwareSources.Own;
        Filter? filter = options.FilterPath is { } path ? Designing.Load(path, work) : null;
        request = request with
        {
            Config = request.Config with { Project = app?.Folder },
            Filter = filter is null || app is not null ? filter : Flasher.RequireSuits(filter, sensor: null),
            Force = request.Force || options.IsDryRun,
        };
        bool hasEngine = app is null && (request.Engine is not null || request.Config.HasEngine);
        using var toolchain = new Toolchain(options.CacheFolder, options.Feed, work.Cancellation);
        var build = new ImageBuild(toolchain, sources, filter, app);
        Deployment? deployment = imagePath is null ? new Deployment(toolchain, request, work) : null;

        // A deployment checks the rate itself, once it has seen whether the board has the engine.
        if (deployment is null || options.IsDryRun)
        {
            request.RequireEstimatedRate(hasEngine, work);
        }

        if (options.IsDryRun)
        {
            return new DeployResult { Plan = [.. build.Plan, .. deployment?.Plan() ?? []] };
        }

        deployment?.RequirePort();
        if (app is not null && filter is not null && SensorOf(app, toolchain, work) is { } sensor)
        {
            Flasher.RequireSuits(filter, sensor);
            request.Config.Wanted.RequireNamesFor(sensor.Channels);
        }

        // Sources that do not build are found before the board is touched, even if its chip needs another build.
        DeployableImage image = build.Run(request.Config.Chip, hasEngine, request.Progress);
        if (deployment is not null)
        {
            return deployment.Run(build.For);
        }

        OutputFile.Write(imagePath!, stream => stream.Write(image.ToBytes()));
        return new DeployResult { Filter = filter, Image = image };
    }

    /// <summary>Null for the stock program. An app never gets other settings than its own unasked.</summary>
    private static AppProject? AppOf(string? folder, BoardConfig config, Work work)
    {
        AppProject? app = folder is null ? AppProject.Of(config) : AppProject.Find(folder);
        return folder is not null
            && app is not null
            && work.ConfigPath is null
            && BoardConfig.PathFrom(app.Folder) is { } own
            && own != BoardConfig.PathFrom(work.Folder)
            ? throw new InputException(
                "The app has settings of its own, which do not apply in this folder.",
                $"Deploy from its folder, or name the settings to use with {Control.Config}.",
                new Location(own)
            )
            : app;
    }

    /// <summary>Null if a virtual board cannot start the app. The real one then tells, at the last step.</summary>
    private static SensorInfo? SensorOf(AppProject app, Toolchain toolchain, Work work)
    {
        try
        {
            Work quiet = work with { OnNotice = delegate { } };
            return AppLoader.Load(app.Name, EmulatedApp.Build(app, toolchain, quiet)).Sensor;
        }
        catch (NanoFilterException)
        {
            return null;
        }
    }

    private static DeployRequest WithPorts(DeployRequest request)
    {
        // A virtual board in nf.config says nothing about the real one.
        BoardConfig config = request.Config;
        string? link = request.LinkPort ?? (VirtualBoard.IsPort(config.Port) ? null : config.Port);
        string usb = request.UsbPort is "" ? link ?? "" : request.UsbPort;
        if (usb is "" || VirtualBoard.IsPort(usb) || VirtualBoard.IsPort(link))
        {
            throw new InputException(
                "deploy needs a real board's own USB socket.",
                $"Name it with {Control.Port}. To build the image alone, give {Control.Output}."
            );
        }

        return LinkChoice.WithPorts(request, usb, link);
    }
}
