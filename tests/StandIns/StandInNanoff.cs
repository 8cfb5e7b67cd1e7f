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
        "--baud",
        "--target",
        "--fwversion",
        "--verbosity",
        "--image",
        "--clrfile",
        "--filedeployment",
    ];

    private const int PacketBytes = 996;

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

        Console.WriteLine(".NET nanoFramework Firmware Flasher v2.5.162\nCopyright (C) 2019 .NET Foundation\n");
        var board = StandInBoard.Load(flags["--serialport"]);
        int exitCode = new StandInNanoff(flags, board).Run();
        board.Save(flags["--serialport"]);
        return exitCode;
    }

    private int Run() =>
        flags.ContainsKey("--nanodevice") ? ThroughDebugger()
        : flags.ContainsKey("--platform") || flags.ContainsKey("--target") ? ThroughBootloader()
        : DeployFiles();

    private int ThroughDebugger()
    {
        if (flags.ContainsKey("--target") || flags.ContainsKey("--platform"))
        {
            return Fail(9000, "Invalid or missing arguments. (Incompatible options combined with --nanodevice.)");
        }

        if (!flags.ContainsKey("--deploy"))
        {
            throw new NotSupportedException("Its details of a device may be cut short, with exit 0. Ask the debugger.");
        }

        Console.Write("Getting details from nano device...");
        if (!Connects())
        {
            return Fail(2002, "Error executing operation with nano device. (Missing details from  to perform.)");
        }

        board.Deployment = File.ReadAllBytes(flags["--image"]);
        board.WasFullyRebooted = true;
        Console.WriteLine("OK\nDeploying managed application...OK\nRebooting...OK");
        return 0;
    }

    private int ThroughBootloader()
    {
        const string SerialError = "Error executing ESP32 serial command.";
        int baud = int.Parse(flags.GetValueOrDefault("--baud", "1500000"), provider: null);
        Tell("Reading details from chip...");
        if (board.NeedsBootButton)
        {
            Console.WriteLine("*** Hold down the BOOT/FLASH button in ESP32 board ***");
            return Fail(4000, $"{SerialError} (Failed to connect to ESP32 bootloader. No sync response received.)");
        }

        // The chip changes its speed, and the bridge does not follow.
        if (baud > board.BridgeMaxBaud)
        {
            Console.WriteLine("\nCan't connect to ESP32 bootloader. Try to put the board in bootloader manually.");
            return Fail(4000, $"{SerialError} (The operation has timed out.)");
        }

        Tell($"OK\n\nConnected to:\n{board.Chip}\nCrystal {board.CrystalMhz}MHz\n");
        board.IsHung = false;
        if (!flags.ContainsKey("--update"))
        {
            // With --deploy it writes below the partition, and reports success.
            return 0;
        }

        string version = flags.GetValueOrDefault("--fwversion", board.NewestVersion);
        if (board.IsOffline || version.StartsWith('9'))
        {
            return board.IsOffline
                ? Fail(9007, "Error downloading firmware file.")
                : Fail(9005, "Can't find the target in Cloudsmith repository.");
        }

        if (flags.ContainsKey("--masserase"))
        {
            (board.Target, board.Deployment, board.Files, board.Wifi) = (null, [], [], new StandInBoard().Wifi);
            board.Erasures++;
            Tell("Erasing flash...OK\n");
        }

        Tell("Flashing firmware...\n");
        if (baud > board.SteadyBaud)
        {
            return Fail(4000, $"{SerialError} (MD5 of file does not match data in flash.)");
        }

        // The tests' images end in their engine's checksum.
        byte[] runtime = flags.TryGetValue("--clrfile", out string? clr) ? File.ReadAllBytes(clr) : [];
        board.OwnEngine = clr is null ? null : BitConverter.ToUInt32(runtime.AsSpan()[^4..]);
        board.HasOldFileCommand = runtime.AsSpan().IndexOf("old checkout"u8) >= 0;
        (board.Target, board.ClrVersion) = (flags["--target"], version);

        // Having written, it moves the cursor a line up, though there is no console.
        Tell("Flash write complete.\n");
        return IsTerse ? 0 : Fail(4000, $"{SerialError} (The handle is invalid.)");
    }

    private int DeployFiles()
    {
        if (!Connects())
        {
            Console.WriteLine($"Error connecting to nanoDevice on {flags["--serialport"]} for deployment.");
            return Fail(2000, "Error connecting to nano device.");
        }

        board.WasFullyRebooted = false;

        // It goes on after a file that failed, and exits with 0.
        string list = flags["--filedeployment"];
        foreach (JsonNode? file in JsonNode.Parse(File.ReadAllText(list))!["files"]!.AsArray())
        {
            string target = (string)file!["DestinationFilePath"]!,
                name = target[@"I:\".Length..];
            if ((string?)file["SourceFilePath"] is not { } source)
            {
                string outcome = board.Files.Remove(name) ? "OK" : $"\nError deleting file {target}";
                Console.WriteLine($"Deleting file {target}...{outcome}");
                continue;
            }

            bool isWritten = File.ReadAllBytes(source)
                .Chunk(PacketBytes)
                .Index()
                .All(packet => board.WriteFile(name, packet.Index * PacketBytes, packet.Item));
            Console.Write($"Deploying file {source} to {target}...");
            Console.WriteLine(isWritten ? "OK" : $"\nError deploying content file {source} to {target}");
        }

        return 0;
    }

    private bool Connects() => board is { Target: not null, IsHung: false, IsMissedByNanoff: false };

    /// <summary>Prints what minimal verbosity leaves out.</summary>
    private void Tell(string text) => Console.Write(IsTerse ? "" : text);

    private int Fail(int code, string message)
    {
        Console.WriteLine(IsTerse ? $"E{code}" : $"Error E{code}: {message}");
        return code;
    }
}
