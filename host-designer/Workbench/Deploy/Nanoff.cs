using System.Text;
using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Workbench;

/// <summary>What a chip's ROM bootloader says of it, as in "ESP32 (ESP32-D0WD-V3 (revision v3.1))".</summary>
internal sealed record Chip(string Type, string Description, int CrystalMhz);

/// <summary>nanoFramework's flasher, on a board's own USB socket. Its exit code proves nothing.</summary>
/// <param name="toolbox">Where it is installed.</param>
/// <param name="port">The socket's port.</param>
/// <param name="onPrompt">Called with what nanoff asks the user to do.</param>
internal sealed partial class Nanoff(Toolbox toolbox, string port, Action<string> onPrompt)
{
    /// <summary>Version 3 has another syntax.</summary>
    public const string Version = "2.5.162";

    private const string NetworkFile = "wifi-off.json";
    private const string ImageFile = "image.bin";
    private const string WifiOff = """{"WirelessClient": {"Ssid": "", "ConfigurationOption": "Disable"}}""";

    public bool IsInstalled => File.Exists(Command().Program);

    /// <summary>It is built for .NET 8, which the user need not have.</summary>
    public OutsideCommand InstallCommand =>
        Toolbox.Dotnet([
            "tool",
            "install",
            "nanoff",
            "--version",
            Version,
            "--tool-path",
            Folder,
            "--allow-roll-forward",
            .. toolbox.SourceArguments,
        ]);

    public OutsideCommand DeviceCommand => Command("--nanodevice", "--devicedetails");

    public OutsideCommand ChipCommand => Command("--platform", "esp32", "--devicedetails");

    public OutsideCommand WifiOffCommand => Command("--networkdeployment", toolbox.ScratchPath(NetworkFile));

    public OutsideCommand FilesCommand => Command("--filedeployment", toolbox.ScratchPath(ImageExport.ListName));

    /// <summary>It ends in a full reboot. With --target it would write below the partition.</summary>
    public OutsideCommand ImageCommand =>
        Command("--nanodevice", "--deploy", "--image", toolbox.ScratchPath(ImageFile));

    private string Folder => Path.Combine(toolbox.CacheFolder, $"nanoff-{Version}");

    /// <summary>At normal verbosity it moves the cursor, which throws where there is no console.</summary>
    /// <remarks>
    /// With an image of the user's, the bootloader and the partitions are still those of the version.
    /// </remarks>
    public OutsideCommand UpdateCommand(string target, Version version, EngineImage? engine) =>
        Command([
            .. $"--update --target {target} --fwversion {version} --masserase --verbosity minimal".Split(' '),
            .. engine is null ? [] : new[] { "--clrfile", engine.Path },
        ]);

    public void Install()
    {
        if (Directory.Exists(Folder))
        {
            // What an interrupted installation left would pass for a whole one.
            Directory.Delete(Folder, recursive: true);
        }

        toolbox.Download(InstallCommand, $"nanoff {Version}");
    }

    /// <summary>Null if no nanoFramework answers. One that is still booting misses a try.</summary>
    public NanoDevice? ReadDevice(int tries)
    {
        CommandOutput output = Run(DeviceCommand);
        return NanoDevice.Parse(output.Lines)
            ?? (
                ErrorIn(output) is not (2001 or 2002) && output.ExitCode != 0 ? throw Failure("read the board", output)
                : tries > 1 ? ReadDevice(tries - 1)
                : null
            );
    }

    public Chip ReadChip()
    {
        CommandOutput output = Run(ChipCommand);
        return output.Lines.SkipWhile(line => !line.Contains("Connected to:")).ElementAtOrDefault(1)?.Trim() is { } chip
            ? new Chip(chip.Split(' ')[0], chip, output.Mentions("Crystal 26") ? 26 : 40)
            : throw Failure("reach the chip's bootloader", output);
    }

    public void Update(string target, Version version, EngineImage? engine)
    {
        if (Run(UpdateCommand(target, version, engine)) is { ExitCode: not 0 } failed)
        {
            throw Failure($"install {target} {version}", failed);
        }
    }

    public void TurnWifiOff()
    {
        toolbox.Write(NetworkFile, Encoding.UTF8.GetBytes(WifiOff));
        Require(WifiOffCommand, "turn Wi-Fi off", "Updating wireless configuration...OK");
    }

    /// <summary>nanoff goes on after a file that failed, and exits with 0.</summary>
    public void WriteFiles(ExportedFile[] files)
    {
        foreach (ExportedFile file in files.Append(ImageExport.ListOf(files)))
        {
            toolbox.Write(file.Name, file.Bytes);
        }

        Require(FilesCommand, "write the board's files", [.. files.Select(file => $"\\{file.Name}...OK")]);
    }

    public void WriteImage(DeployableImage image)
    {
        toolbox.Write(ImageFile, image.ToBytes());
        Require(ImageCommand, "write the firmware", "Deploying managed application...OK", "Rebooting...OK");
    }

    /// <summary>Unix keeps only 8 bits of an exit code, so the number comes from the text.</summary>
    private static int? ErrorIn(CommandOutput output) =>
        output.Lines.Select(line => ErrorCode().Match(line)).LastOrDefault(match => match.Success) is { } found
            ? int.Parse(found.Groups[1].ValueSpan, provider: null)
            : null;

    [GeneratedRegex(@"\bE([0-9]{4})\b")]
    private static partial Regex ErrorCode();

    private OutsideCommand Command(params string[] arguments) =>
        Toolbox.Tool(Folder, "nanoff", [.. arguments, "--serialport", port, "--suppressnanoffversioncheck"]);

    private CommandOutput Run(OutsideCommand command) =>
        toolbox.Run(
            command,
            line =>
            {
                if (line.Contains("Hold down the BOOT") || line.Contains("reset the chip manually"))
                {
                    onPrompt(line.Contains("BOOT") ? "Hold down the board's BOOT button." : "Press the EN button.");
                }
            }
        );

    private void Require(OutsideCommand command, string job, params string[] proofs)
    {
        CommandOutput output = Run(command);
        if (output.ExitCode != 0 || !proofs.All(output.Mentions))
        {
            throw Failure(job, output);
        }
    }

    private DeviceException Failure(string job, CommandOutput output)
    {
        string fix = ErrorIn(output) switch
        {
            4000 when output.Mentions("BOOT") =>
                $"Run deploy again, and hold the BOOT button until it goes on. Check that {port} is the board's "
                    + "own USB socket, and not the adapter.",
            4000 => $"Check that {port} is the USB socket of an ESP32, and run deploy again.",
            4001 => "nanoFramework has no image for a flash of this size.",
            4005 or 6000 or 6002 => $"Close Visual Studio or any serial monitor that has {port}.",
            9005 => $"There is no such image. Check target in nf.config, and {Control.NanoFramework}.",
            9007 => "The first run needs the network, to download nanoFramework. Check it and any proxy.",
            null when output.ExitCode != 0 => $"Delete {Folder}, so that nanoff is installed again.",
            _ => "Check the USB cable, press the EN button, and run deploy again.",
        };
        string excerpt = output.Excerpt(line =>
            ErrorCode().IsMatch(line) || line.Contains("Error") || line.Contains("Exception") || line.Contains("Can't")
        );
        return new DeviceException($"nanoff could not {job}:{excerpt}", fix);
    }
}
