using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Gives the firmware for a chip, and for an image with or without the native engine.</summary>
internal delegate DeployableImage ImageMaker(Chip chip, bool hasEngine);

/// <summary>Makes sure that a board has a nanoFramework on which the firmware will load.</summary>
internal sealed class NanoFrameworkSetup(Nanoff nanoff, BoardDebugger debugger, DeployRequest request, Work work)
{
    public ExternalCommand UpdateCommand
    {
        get
        {
            var target = new NanoTarget(request.Config.Image);
            return nanoff.UpdateCommand(target, target.VersionFor(request.NanoFramework), request.Engine);
        }
    }

    /// <summary>Returns the board and its chip's firmware, which uses the native engine if there is one.</summary>
    public (NanoDevice, DeployableImage) Run(ImageMaker build)
    {
        RomChip? rom = null;
        NanoDevice? device = debugger.Read(BoardDebugger.BootTimeout) ?? ReadAfterRestart(out rom);
        Chip chip = device is null ? rom!.Chip! : device.Chip ?? throw WrongChip($"runs {device.Target}");
        request.Config.Wanted.RequireChip(chip);
        if (request.Engine is not null && !chip.HasEnginePort)
        {
            throw new InputException(
                $"The board is an {chip.Name}, and that image is not.",
                "Connect the right board."
            );
        }

        if (request.NeedsBoardsEngine && device is not { HasEngine: true })
        {
            throw new DeviceException(
                $"nf.config says {BoardConfig.EngineKey} = true, but "
                    + (device is null ? "no nanoFramework answers." : $"the board's {device} has no native engine.")
                    + " Nothing was erased or written.",
                $"Remove that key for the stock firmware, or install the engine: see {Control.Native}."
            );
        }

        DeployableImage image = build(chip, request.Engine is not null || request.Config.HasEngine);
        if (device is null || NeedsReplacing(device, image))
        {
            rom ??= ReadChip();
            NanoTarget target = TargetFor(device, rom);
            request.On(target.Name).RequireEstimatedRate(hasEngine: request.Engine is not null && !image.IsApp, work);
            device = Install(target, device, rom);
        }
        else
        {
            request.On(device.Target).RequireEstimatedRate(device.HasEngine && !image.IsApp, work);
            if (HoldsAnotherProgram(device, image))
            {
                request.RequireConsent("The board holds another program. Deploying erases it, and turns Wi-Fi off.");
            }
        }

        if (device.HasEngine && !image.HasEngine && !image.IsApp)
        {
            Note("The board has the native engine, so the firmware is built for that.");
            image = build(chip, hasEngine: true);
        }

        RequireFit(device, image);
        Note($"The board has {device}, whose native checksums match.");
        return (device, image);
    }

    private static DeviceException WrongChip(string finding) =>
        new($"This is the wrong chip: the board {finding}.", $"The firmware needs {Targets.ChipNames}.");

    /// <summary>Our libraries without a program are the remains of an interrupted deployment.</summary>
    private static bool HoldsAnotherProgram(NanoDevice device, DeployableImage image) =>
        !device.Loaded.ContainsKey(DeployableImage.FirmwareName)
        && !device.Loaded.ContainsKey(image.ProgramName)
        && device.Loaded.Keys.Except(image.Assemblies.Select(assembly => assembly.Name)).Any();

    private static void RequireFit(NanoDevice device, DeployableImage image)
    {
        Version pinned = NanoTarget.PinnedVersion;
        string orStock = $"or return to the stock image with {Control.NanoFramework} {pinned}.";
        if (device.HasOldFileCommand)
        {
            throw new DeviceException(
                $"{device} cannot be given a filter or settings, and the firmware was not written. It was built from "
                    + "an nf-interpreter older than pull request 3502 (late July 2026), which changed the debugger's "
                    + "command for files.",
                device.HasEngine
                    ? $"Build the image from a later checkout, {orStock}"
                    : $"Name a later version with {Control.NanoFramework}."
            );
        }

        if (image.MismatchesWith(device) is [_, ..] mismatches)
        {
            string causes = CommandOutput.Indented(mismatches.Select(Explain)),
                version = $"a version of nanoFramework that has these native checksums with {Control.NanoFramework}";
            throw new DeviceException(
                $"The firmware would not load on {device}, and was not written:{causes}",
                image.HasEngine
                    ? $"Build the image from nanoFramework {pinned.ToString(2)} and this release's module, {orStock}"
                : mismatches.Any(each => each.AppPackage is null) ? $"Name {version}."
                : mismatches.Any(each => !device.NativeChecksums.ContainsKey(each.Name))
                    ? "Do without that package, or name an image that has its native code as target in nf.config."
                : $"List another version of that package in {PackageList.FileName}, or name {version}."
            );
        }

        string Explain(NanoAssembly assembly) =>
            (assembly.AppPackage is { } package ? $"{assembly.Name}, of {package}," : assembly.Name)
            + (
                device.NativeChecksums.TryGetValue(assembly.Name, out uint has)
                    ? $" needs 0x{assembly.NativeChecksum:X8}, and the board has 0x{has:X8}"
                    : " needs native code that this image lacks"
            );
    }

    /// <summary>A silent board need not be blank: it may be hung, or the cable or the port may be wrong.</summary>
    private NanoDevice? ReadAfterRestart(out RomChip chip)
    {
        Note("No nanoFramework answers, so the chip is read through its bootloader, and restarted.");
        chip = ReadChip();
        NanoDevice? device = debugger.Read(2 * BoardDebugger.BootTimeout);
        bool hasAdapter = request is { LinkPort: not null, IsOneCable: false };
        return device is null && hasAdapter && LinkCheck.IsOnAdapter(request, work)
            ? throw new DeviceException(
                $"No nanoFramework answers on {request.UsbPort}, yet the firmware answers on {request.LinkPort}. "
                    + "Nothing was erased.",
                "Check that both ports lead to the same board."
            )
            : device;
    }

    private RomChip ReadChip() =>
        nanoff.ReadChip() is var rom && rom.Chip is not null ? rom : throw WrongChip($"has an {rom.Description}");

    /// <summary>The stated target, else the board's, unless only the chip's default has the pinned version.</summary>
    private NanoTarget TargetFor(NanoDevice? device, RomChip rom) =>
        request.Config.Target is { } stated ? new(stated)
        : device is not null
        && new NanoTarget(device.Target) is var own
        && (own.HasPinnedVersion || (Targets.IsPublished(own.Name) && !NanoTarget.For(rom).HasPinnedVersion))
            ? own
        : NanoTarget.For(rom);

    /// <summary>A custom image with the engine is replaced only on request.</summary>
    /// <remarks>A given image is always installed: an ESP32 crashes if asked for its runtime's CRC.</remarks>
    private bool NeedsReplacing(NanoDevice device, DeployableImage image) =>
        request.Engine is not null
        || (device.HasEngine ? request.NanoFramework is not null : IsIncompatible(device, image));

    /// <summary>False if installing would only bring the same version again.</summary>
    private bool IsIncompatible(NanoDevice device, DeployableImage image) =>
        (request.Config.Target is { } stated && !new NanoTarget(device.Target).IsOneOf(stated))
        || (
            device.Version != (request.NanoFramework ?? NanoTarget.PinnedVersion)
            && (
                request.NanoFramework is not null
                || device.HasOldFileCommand
                || image.MismatchesWith(device).Any(assembly => assembly.AppPackage is null)
            )
        );

    private NanoDevice Install(NanoTarget target, NanoDevice? old, RomChip chip)
    {
        Version? version = target.VersionFor(request.NanoFramework);
        string wanted = request.Engine is { } engine ? Path.GetFileName(engine.Path) : target.With(version);
        target.RequireFit(chip);
        string found = old is null
            ? "The chip answers, but no nanoFramework does, even after a restart."
            : $"The board has {old}{(old.HasEngine ? " with the native engine" : "")}.";
        request.RequireConsent(
            $"{found} Installing {wanted} erases its whole flash: any program, filter and settings."
        );
        Note($"Installing {wanted}, which takes about a minute.");
        nanoff.Update(target, version, request.Engine, chip);
        Note("Waiting for it to start. If you are holding BOOT, let go and press the EN button.");

        // A user's own image may have any of the speeds.
        debugger.Baud = request.Engine is null ? target.DebuggerBaud : null;
        return debugger.Read(BoardDebugger.FirstBootTimeout)
            ?? throw new DeviceException(
                $"The board does not answer, although {wanted} was written.",
                "Let go of BOOT, press the EN button, and run deploy again. If it asks to erase once more, "
                    + "check that target in nf.config suits the board."
            );
    }

    private void Note(string note) => request.Progress(new DeployProgress(DeployStep.InstallNanoFramework, note));
}
