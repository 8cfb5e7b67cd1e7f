using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Files;

namespace NanoFilter.Workbench;

/// <summary>A virtual board as a user describes it. With nothing set it is ideal, and its flash is blank.</summary>
internal sealed record VirtualBoard
{
    public const string PortName = EmulatorWire.PortName;
    public const double MaxClockPpm = 500_000;

    public static string[] ModelNames { get; } = NamesOf<Realism>();

    public static string[] FaultNames { get; } = NamesOf<Fault>();

    /// <summary>Keeps the flash from one job to the next.</summary>
    public string? FlashFolder { get; init; }

    /// <summary>The user's own build of the firmware.</summary>
    public string? FirmwarePath { get; init; }

    /// <summary>The NuGet feed for an app's packages, in place of the configured ones.</summary>
    public string? Feed { get; init; }

    /// <summary>Where those packages and the app's build are kept. Null for the default.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>Some of <see cref="ModelNames"/>.</summary>
    public IReadOnlyList<string> Models { get; init; } = [];

    /// <summary>Some of <see cref="FaultNames"/>.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    public double ClockPpm { get; init; }

    /// <summary>Whether its nanoFramework image has the native engine.</summary>
    public bool IsNative { get; init; }

    public static bool IsPort(string? port) => PortName.Equals(port, StringComparison.OrdinalIgnoreCase);

    /// <summary>Says which faults a virtual board was given, if any.</summary>
    public static string? FaultNotice(BoardOptions? board) =>
        Enum.GetValues<Fault>().Where(fault => fault != Fault.None && board?.Faults.HasFlag(fault) == true).ToArray()
            is [_, ..] faults
            ? $"A fault was put into the board on purpose: {Wording.List([.. faults.Select(f => Names.Of(f))])}."
            : null;

    /// <summary>This board, with the chip, the engine and the app that nf.config gives the real one.</summary>
    /// <remarks>A board with no settings in its flash takes the wanted ones, and any board takes overrides.</remarks>
    public BoardOptions ToOptions(BoardConfig config, Work work, VirtualFlash? flash = null)
    {
        (WantedSettings wanted, bool hasEngine) = (config.Wanted, IsNative || config.HasEngine);
        if (FlashFolder is "" || File.Exists(FlashFolder))
        {
            throw new InputException(
                $"{Control.FlashFolder} \"{FlashFolder}\" is not a folder.",
                "Name a folder, old or new."
            );
        }

        flash ??= new VirtualFlash(FlashFolder);
        Settings? stored = flash.StoredSettings;

        // A flash that holds another chip's settings is another board's.
        string target =
            stored?.Chip is { } own && own != wanted.Chip
                ? own.DefaultImage
                : wanted.Target ?? BoardConfig.DefaultTarget;
        Settings settings = stored ?? new Settings(Chip.OfImage(target));
        wanted = stored is null && flash.Read(FlashFiles.SettingsName) is null ? wanted : wanted.Overrides;
        settings = wanted.IsEmpty ? settings : wanted.Over(settings);
        if (hasEngine)
        {
            wanted.RequireEngineFit(settings);
        }

        return new BoardOptions
        {
            Target = target,
            Settings = wanted.IsEmpty ? null : settings,
            Firmware =
                FirmwarePath is not null ? LoadFirmware(FirmwarePath)
                : AppProject.Of(config) is { } app ? LoadApp(app, work)
                : FirmwareBuild.Bundled,
            Flash = flash,
            Realism = Combine<Realism>(Models),
            Faults = Combine<Fault>(Faults),
            ClockPpm = ClockPpm,
            HasEngine = hasEngine,
            EngineMicros = (image, channels, rateHz) =>
                EngineCost.WorkerMicros(BoardImage.ToFilter(image).Stages, channels, rateHz),
            KernelMicros = (image, isBuiltIn, isLone) => BoardSpeed.Of(target).Micros(Price(image, isBuiltIn, isLone)),
        };
    }

    private static double Price(FilterImage image, bool isBuiltIn, bool isLone)
    {
        var load = new LoadEstimate(BoardImage.ToFilter(image), BoardProfile.Default);
        KernelKind kernel = isBuiltIn ? KernelKind.Compiled : KernelKind.Table;
        return (isLone ? load.Cost(kernel) : load.StepCost(kernel)).Instructions;
    }

    private static string[] NamesOf<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(choice => Names.Of(choice))];

    private static T Combine<T>(IEnumerable<string> names)
        where T : struct, Enum => Enum.Parse<T>(string.Join(',', names.Append("none").Select(Names.Fold)), true);

    private static FirmwareBuild LoadFirmware(string path)
    {
        using FileStream file = InputFile.Open(path);
        var build = FirmwareBuild.Load(path, file);
        FirmwareSources.RequireCurrent(build.Main.Method.Module.Assembly.GetName().Version!, path);
        return build;
    }

    private FirmwareBuild LoadApp(AppProject app, Work work)
    {
        if (IsNative)
        {
            throw new InputException(
                $"The native engine is for the chip's own ADC, and {BoardConfig.ProjectKey} in nf.config names an app.",
                "Leave one of the two out."
            );
        }

        using var toolchain = new Toolchain(CacheFolder, Feed, work.Cancellation);
        return AppLoader.Load(app.Name, EmulatedApp.Build(app, toolchain, work));
    }
}
