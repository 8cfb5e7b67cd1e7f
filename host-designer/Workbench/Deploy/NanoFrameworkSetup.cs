using NanoFilter.Design;

namespace NanoFilter.Workbench;

/// <summary>Sees to it that a board has a nanoFramework on which an image will load.</summary>
internal sealed class NanoFrameworkSetup(Nanoff nanoff, DeployRequest request)
{
    /// <summary>Earlier images may match too, but some of them leak memory on every serial write.</summary>
    public static Version PinnedVersion { get; } = new(1, 17, 0, 339);

    private string Target => request.Config.Target ?? BoardConfig.DefaultTarget;

    private Version Version => request.NanoFramework ?? PinnedVersion;

    public OutsideCommand UpdateCommand => nanoff.UpdateCommand(Target, Version, request.Engine);

    private string Wanted => request.Engine is { } engine ? Path.GetFileName(engine.Path) : $"{Target} {Version}";

    /// <summary>Returns the image to write, which uses the native engine if the board has it.</summary>
    public DeployableImage Run(DeployableImage image)
    {
        NanoDevice? device = nanoff.ReadDevice(tries: 2);
        if (device is { IsOriginalEsp32: false })
        {
            throw WrongChip($"runs {device.Target}");
        }

        if (device is null || NeedsReplacing(device, image))
        {
            device = Install(device is null ? "no nanoFramework that answers" : $"{device.Target} {device.Version}");
        }
        else if (device.Loaded.Count > 0 && !device.Loaded.ContainsKey(DeployableImage.FirmwareName))
        {
            RequireConsent("The board holds another program. Deploying erases it, and its Wi-Fi settings.");
        }

        if (device.HasEngine && !image.HasEngine)
        {
            Note(
                request.BuildForEngine is null
                    ? "The board has the native engine, which these sources are too old for."
                    : "The board has the native engine, so the firmware is built for that."
            );
            image = request.BuildForEngine?.Invoke() ?? image;
        }

        if (image.MismatchesWith(device) is [_, ..] mismatches)
        {
            throw new DeviceException(
                $"The firmware would not load on {device.Target} {device.Version}, and was not written:\n"
                    + string.Concat(mismatches.Select(mismatch => $"  {mismatch}\n")),
                image.HasEngine
                    ? $"Build the image from nanoFramework {PinnedVersion.ToString(2)} and this release's "
                        + $"module, or return to the stock image with {Control.NanoFramework} {PinnedVersion}."
                    : $"Name a version of nanoFramework that has these native checksums with {Control.NanoFramework}."
            );
        }

        Note($"The board has {device.Target} {device.Version}, whose native checksums match.");
        nanoff.TurnWifiOff();
        Note("Its Wi-Fi is off.");
        return image;
    }

    private static DeviceException WrongChip(string finding) =>
        new($"This is the wrong chip: the board {finding}.", "The firmware needs an original ESP32, for its DAC.");

    /// <summary>An image that does not match is kept if installing would only bring the same one again.</summary>
    /// <remarks>One with the engine was built by its user, and goes only if another is named.</remarks>
    private bool NeedsReplacing(NanoDevice device, DeployableImage image) =>
        request.Engine is not null
        || (device.HasEngine ? request.NanoFramework is not null : IsUnfit(device, image));

    private bool IsUnfit(NanoDevice device, DeployableImage image) =>
        !device.Target.Equals(request.Config.Target ?? device.Target, StringComparison.OrdinalIgnoreCase)
        || (
            device.Version != Version
            && (request.NanoFramework is not null || device.Version < Version || image.MismatchesWith(device) is not [])
        );

    private NanoDevice Install(string found)
    {
        RequireFit(nanoff.ReadChip());
        RequireConsent(
            $"The board has {found}. Installing {Wanted} erases its whole flash: "
                + "any program, filter and settings."
        );
        Note($"Installing {Wanted}, which takes about a minute.");
        nanoff.Update(Target, Version, request.Engine);
        return nanoff.ReadDevice(tries: 4)
            ?? throw new DeviceException(
                $"{Wanted} was written, but does not answer.",
                "Let go of BOOT, press the EN button, and run deploy again. If it asks to erase once more, "
                    + "check that target in nf.config suits the board."
            );
    }

    /// <summary>Once it is given a target, nanoff writes it to any chip.</summary>
    private void RequireFit(Chip chip)
    {
        if (chip.Type != "ESP32")
        {
            throw WrongChip($"has an {chip.Description}");
        }

        string? better =
            chip.CrystalMhz == 26 && !Target.Contains("XTAL26") ? "ESP32_PSRAM_XTAL26_REV0"
            : Target.Contains("REV3") && !chip.Description.Contains("revision v3")
                ? Target.Replace("REV3", "REV0", StringComparison.Ordinal)
            : null;
        if (better is not null)
        {
            throw new DeviceException(
                $"{Target} would not boot on this {chip.Description} with a {chip.CrystalMhz} MHz crystal.",
                $"Put target = \"{better}\" in nf.config."
            );
        }
    }

    private void RequireConsent(string loss)
    {
        if (!request.MayErase(loss))
        {
            throw new InputException("Nothing was erased or written.", $"To go on, answer y or pass {Control.Yes}.");
        }
    }

    private void Note(string note) => request.Progress(new DeployProgress(DeployStep.InstallNanoFramework, note));
}
