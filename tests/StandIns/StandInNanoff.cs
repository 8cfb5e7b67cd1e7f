using System.Text.Json.Nodes;

namespace NanoFilter.StandIns;

/// <summary>Answers as nanoff 2.5.162 does, with its flags, its messages and its habits.</summary>
internal sealed class StandInNanoff(Dictionary<string, string> flags, StandInBoard board)
{
    private static readonly string[] Switches =
    [
        "--nanodevice",
        "--devicedetails",
        "--update",
        "--deploy",
        "--masserase",
        "--suppressnanoffversioncheck",
    ];

    private static readonly string[] WithValues =
    [
        "--serialport",
        "--platform",
        "--target",
        "--fwversion",
        "--verbosity",
        "--image",
        "--clrfile",
        "--filedeployment",
        "--networkdeployment",
    ];

    private bool IsTerse => flags.GetValueOrDefault("--verbosity") is "m" or "minimal";

    public static int Main(string[] args)
    {
        Dictionary<string, string> flags = [];
        for (int i = 0; i < args.Length; i++)
        {
            if (!Switches.Concat(WithValues).Contains(args[i]))
            {
                Console.Error.WriteLine($"ERROR(S):\n  Option '{args[i].TrimStart('-')}' is unknown.");
                return 9000;
            }

            flags[args[i]] = WithValues.Contains(args[i]) ? args[++i] : "";
        }

        Console.WriteLine(".NET nanoFramework Firmware Flasher v2.5.162\n");
        var board = StandInBoard.Load(flags["--serialport"]);
        int exitCode = new StandInNanoff(flags, board).Run();
        board.Save(flags["--serialport"]);
        return exitCode;
    }

    private int Run() =>
        flags.ContainsKey("--nanodevice") ? ThroughDebugger()
        : flags.ContainsKey("--platform") || flags.ContainsKey("--target") ? ThroughBootloader()
        : DeployFilesOrNetwork();

    private int ThroughDebugger()
    {
        if (flags.ContainsKey("--target") || flags.ContainsKey("--platform"))
        {
            return Fail(9000, "Invalid or missing arguments. (Incompatible options combined with --nanodevice.)");
        }

        if (board.Target is null)
        {
            return Fail(2001, "Error occurred with listing nano devices. (Couldn't connect to specified nano device.)");
        }

        if (flags.ContainsKey("--deploy"))
        {
            board.Deployment = board.LosesImage ? [] : File.ReadAllBytes(flags["--image"]);
            board.WasFullyRebooted = true;
            Console.WriteLine("Getting details from nano device...OK\nDeploying managed application...OK");
            Console.WriteLine("Rebooting...OK");
            return 0;
        }

        Console.WriteLine($"HAL build info: nanoCLR running @ ESP32\n  Target:   {board.Target}\n  Platform: ESP32\n");
        Console.WriteLine($"Firmware build Info:\n  Date:        Sep  1 2026\n  CLR Version: {board.ClrVersion}\n");
        Console.WriteLine("AppDomains:\n\nAssemblies:");
        foreach ((string name, uint checksum, Version version, _) in StandInAssembly.AllIn(board.Deployment))
        {
            // The loader skips an assembly whose checksum differs.
            Console.Write(checksum == board.Checksums().GetValueOrDefault(name) ? $"  {name}, {version}\n" : "");
        }

        Console.WriteLine("\nNative Assemblies:");
        foreach ((string name, uint checksum) in board.Checksums())
        {
            Console.WriteLine($"  {name} v100.0.0.0, checksum 0x{checksum:X8}");
        }

        return 0;
    }

    private int ThroughBootloader()
    {
        const string SerialError = "Error executing ESP32 serial command.";
        Console.Write(IsTerse ? "" : "Reading details from chip...");
        if (board.NeedsBootButton)
        {
            Console.WriteLine("*** Hold down the BOOT/FLASH button in ESP32 board ***");
            return Fail(4000, $"{SerialError} (Failed to connect to ESP32 bootloader. No sync response received.)");
        }

        Console.Write(IsTerse ? "" : $"OK\n\nConnected to:\n{board.Chip}\nCrystal {board.CrystalMhz}MHz\n");
        if (!flags.ContainsKey("--update"))
        {
            // With --deploy it writes below the partition, and reports success.
            return 0;
        }

        string version = flags.GetValueOrDefault("--fwversion", "1.18.0.1");
        if (board.IsOffline || version.StartsWith('9'))
        {
            return board.IsOffline
                ? Fail(9007, "Error downloading firmware file.")
                : Fail(9005, "Can't find the target in Cloudsmith repository.");
        }

        // The tests' images end in their engine's checksum.
        board.OwnEngine = flags.TryGetValue("--clrfile", out string? clr)
            ? BitConverter.ToUInt32(File.ReadAllBytes(clr).AsSpan()[^4..])
            : null;
        (board.Target, board.ClrVersion) = (flags["--target"], version);
        if (flags.ContainsKey("--masserase"))
        {
            (board.Deployment, board.Files, board.IsWifiOn) = ([], [], true);
            board.Erasures++;
        }

        // Having written, it moves the cursor a line up, though there is no console.
        return IsTerse ? 0 : Fail(4000, $"{SerialError} (The handle is invalid.)");
    }

    private int DeployFilesOrNetwork()
    {
        Console.Write(flags.ContainsKey("--filedeployment") ? "" : "No operation was performed with the options.\n");
        if (board.Target is null)
        {
            return Fail(2000, "Error connecting to nano device.");
        }

        board.WasFullyRebooted = false;
        if (flags.TryGetValue("--networkdeployment", out string? network))
        {
            JsonNode client = JsonNode.Parse(File.ReadAllText(network))!["WirelessClient"]!;
            board.IsWifiOn = (string?)client["ConfigurationOption"] != "Disable";
            Console.WriteLine("Updating network configuration...OK\nUpdating wireless configuration...OK");
            return 0;
        }

        foreach (JsonNode? file in JsonNode.Parse(File.ReadAllText(flags["--filedeployment"]))!["files"]!.AsArray())
        {
            (string source, string target) = ((string)file!["SourceFilePath"]!, (string)file["DestinationFilePath"]!);
            Console.Write($"Deploying file {source} to {target}...");
            if (target == $"I:\\{board.RefusedFile}")
            {
                Console.WriteLine($"\nError deploying content file {source} to {target}");
                continue;
            }

            board.Files[target[@"I:\".Length..]] = File.ReadAllBytes(source);
            Console.WriteLine("OK");
        }

        return 0;
    }

    private int Fail(int code, string message)
    {
        Console.WriteLine(IsTerse ? $"E{code}" : $"Error E{code}: {message}");
        return code;
    }
}
