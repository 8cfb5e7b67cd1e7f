using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What a chip's ROM bootloader says of it.</summary>
/// <param name="Description">As in "ESP32 (ESP32-D0WD-V3 (revision v3.1))".</param>
/// <param name="CrystalMhz">26 or 40.</param>
/// <param name="Baud">The speed at which it was read, which the cable is thus known to carry.</param>
internal sealed record RomChip(string Description, int CrystalMhz, int Baud)
{
    /// <summary>Null for one that has no profile.</summary>
    public Chip? Chip => Chip.Named(Description.Split(' ')[0]);

    public Version Revision =>
        Description.Split("revision v") is [_, var rest] && Version.TryParse(rest.TrimEnd(')'), out Version? revision)
            ? revision
            : new(0, 0);
}

/// <summary>Runs nanoFramework's flasher. Its exit code is unreliable, so its text is read.</summary>
/// <param name="toolchain">Where it is installed.</param>
/// <param name="port">The socket's port.</param>
/// <param name="onNote">Called with what the user should know or do now.</param>
internal sealed partial class Nanoff(Toolchain toolchain, string port, Action<string> onNote)
{
    /// <summary>Version 3 has another syntax.</summary>
    public const string Version = "2.5.162";

    /// <summary>nanoff's own 1,500,000 baud is more than Linux gives a CP2102, the bridge of many DevKits.</summary>
    private const int FastBaud = 460_800,
        SlowBaud = 115_200;

    private const string ImageFile = "image.bin";
    private const string BootPrompt = "Hold down the BOOT";

    /// <summary>After this line nanoff moves the cursor, and so fails where there is no console.</summary>
    private const string Updated = "Flash write complete.";

    /// <summary>nanoff targets .NET 8, so it must be allowed to roll forward.</summary>
    public ExternalCommand InstallCommand =>
        Toolchain.Dotnet([
            "tool",
            "install",
            "nanoff",
            "--version",
            Version,
            "--tool-path",
            Folder,
            "--allow-roll-forward",
            .. toolchain.SourceArguments,
        ]);

    /// <summary>It ends in a full reboot. With --target it would write below the partition.</summary>
    public ExternalCommand ImageCommand =>
        Command("--nanodevice", "--deploy", "--image", toolchain.ScratchPath(ImageFile));

    private string Folder => Path.Combine(toolchain.CacheFolder, $"nanoff-{Version}");

    /// <summary>At the debugger's baud, so that a success rules out the cable as the cause of silence.</summary>
    public ExternalCommand ChipCommand(int baud = DebuggerSession.UsualBaud) =>
        Command("--platform", "esp32", "--devicedetails", "--baud", $"{baud}");

    /// <summary>With a custom runtime, the bootloader and partition table still come from this version.</summary>
    /// <remarks>With no version, nanoff takes the newest that is not a preview.</remarks>
    public ExternalCommand UpdateCommand(NanoTarget target, Version? version, EngineImage? clr, int baud = FastBaud) =>
        Command([
            .. $"--update --target {target}".Split(' '),
            .. version is null ? [] : new[] { "--fwversion", $"{version}" },
            .. $"--masserase --baud {baud}".Split(' '),
            .. clr is null ? [] : new[] { "--clrfile", clr.Path },
        ]);

    /// <summary>Restarts the chip, too.</summary>
    public RomChip ReadChip()
    {
        const string Heading = "Connected to:";
        (CommandOutput output, int baud) = ThroughBootloader(ChipCommand, DebuggerSession.UsualBaud, Heading);
        return output.Lines.SkipWhile(line => !line.Contains(Heading)).ElementAtOrDefault(1)?.Trim() is { } chip
            ? new RomChip(chip, output.Mentions("Crystal 26") ? 26 : 40, baud)
            : throw Failure("reach the chip's bootloader", output);
    }

    public void Update(NanoTarget target, Version? version, EngineImage? engine, RomChip chip)
    {
        (CommandOutput output, _) = ThroughBootloader(
            baud => UpdateCommand(target, version, engine, baud),
            Math.Min(chip.Baud, FastBaud),
            Updated
        );
        if (!output.Mentions(Updated))
        {
            throw Failure($"install {target.With(version)}", output);
        }
    }

    public void WriteImage(DeployableImage image)
    {
        toolchain.Write(ImageFile, image.ToBytes());
        CommandOutput output = Run(ImageCommand);
        if (output.ExitCode != 0 || !output.Mentions("application...OK") || !output.Mentions("Rebooting...OK"))
        {
            throw Failure("write the firmware", output);
        }
    }

    /// <summary>Unix keeps only 8 bits of an exit code, so the number comes from the text.</summary>
    private static int? ErrorIn(CommandOutput output) =>
        output.Lines.Select(line => ErrorCode().Match(line)).LastOrDefault(match => match.Success) is { } found
            ? int.Parse(found.Groups[1].ValueSpan, provider: null)
            : null;

    /// <summary>The last lines. The error is often a bare code, and the cause stands before it.</summary>
    private static IEnumerable<string> CauseIn(CommandOutput output) =>
        output
            .Lines.Where(line => !line.StartsWith("   at ", StringComparison.Ordinal))
            .Reverse()
            .TakeWhile((line, index) => index == 0 || !BeforeTheCause().IsMatch(line))
            .Take(5)
            .Reverse();

    [GeneratedRegex(@"\bE([0-9]{4})\b")]
    private static partial Regex ErrorCode();

    /// <summary>The banner, help text, which is indented, or a step that went well.</summary>
    [GeneratedRegex(@"^Copyright|^  |\.\.\.OK$")]
    private static partial Regex BeforeTheCause();

    private ExternalCommand Command(params string[] arguments) =>
        Toolchain.Tool(Folder, "nanoff", [.. arguments, "--serialport", port, "--suppressnanoffversioncheck"]);

    /// <summary>Installs nanoff at its first use.</summary>
    private CommandOutput Run(ExternalCommand command)
    {
        if (!File.Exists(command.Program))
        {
            onNote($"Getting nanoff {Version}, nanoFramework's flasher.");
            if (Directory.Exists(Folder))
            {
                // The SDK would take the remains of an interrupted installation for a complete one.
                Directory.Delete(Folder, recursive: true);
            }

            toolchain.Download(InstallCommand, $"nanoff {Version}");
        }

        return toolchain.Run(command, Relay);

        void Relay(string line)
        {
            if (line.Contains(BootPrompt))
            {
                onNote("Hold down the board's BOOT button.");
            }
        }
    }

    /// <summary>Retries at the slow baud after a serial error, unless the chip never answered at all.</summary>
    private (CommandOutput, int Baud) ThroughBootloader(Func<int, ExternalCommand> command, int baud, string success)
    {
        CommandOutput output = Run(command(baud));
        bool isSerialError = ErrorIn(output) is 4000 or 4002 or 4003 && !output.Mentions("Failed to connect");
        if (output.Mentions(success) || !isSerialError || baud == SlowBaud)
        {
            return (output, baud);
        }

        onNote($"That failed at {baud} baud, so it is tried at {SlowBaud}. nanoff said: {output.Lines[^1]}");
        return (Run(command(SlowBaud)), SlowBaud);
    }

    private DeviceException Failure(string job, CommandOutput output)
    {
        string fix = ErrorIn(output) switch
        {
            4000 when output.Mentions("Failed to connect") =>
                $"Run deploy again, and hold the BOOT button when it asks. Check that {port} is the board's "
                    + "own USB socket, and not the adapter.",
            4001 => "nanoFramework has no image for a flash of this size.",
            4005 or 6000 or 6002 => $"Close Visual Studio or any serial monitor that has {port}.",
            9005 => $"There is no such image. Check target in nf.config, and {Control.NanoFramework}.",
            9007 => "Installing needs the network, to download nanoFramework. Check it and any proxy. If they work, "
                + "nanoFramework's feed is down, so try later.",
            null when output.ExitCode != 0 => $"Delete {Folder}, so that nanoff is installed again.",
            _ => "If that names no cause, check the USB cable, press the EN button, and run deploy again.",
        };
        return new DeviceException($"nanoff could not {job}:{CommandOutput.Indented(CauseIn(output))}", fix);
    }
}
