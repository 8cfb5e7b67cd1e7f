using System.Text;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Exports;
using static NanoFilter.Board.DebuggerSession;

namespace NanoFilter.Board;

/// <summary>Reads and writes a board through nanoFramework's debugger.</summary>
/// <remarks>
/// nanoff can do all this, but after one missed reply it reports no board, or too few assemblies.
/// The port is held only during a call, so that nanoff can have it in between.
/// </remarks>
internal sealed class BoardDebugger(Func<int, IWire> open, int likelyBaud)
{
    /// <summary>One round of pings, which is longer than a board takes to start.</summary>
    public static readonly TimeSpan BootTimeout = TimeSpan.FromSeconds(8);

    /// <summary>For a board that is known to have nanoFramework. Its first start formats the drive.</summary>
    public static readonly TimeSpan FirstBootTimeout = TimeSpan.FromSeconds(60);

    private const int Write = 1,
        Delete = 2,
        Append = 3;

    private const int Done = 1,
        WriteError = 0x10,
        DeleteError = 0x20;

    private const int Running = 0x400,
        Ended = 0x801;

    private const int NativeAssembly = 8,
        NativeAssemblyCount = 9;

    private const int FileTries = 3;

    /// <summary>The debugger's speed, once that is known. No other is tried then.</summary>
    public int? Baud { get; set; }

    /// <summary>Null if the board is silent. Garbled replies are an error.</summary>
    public NanoDevice? Read(TimeSpan timeout)
    {
        using IWire wire = Open();
        var session = new DebuggerSession(wire);
        if (!(Baud is null ? session.Search(timeout) : session.Connect(timeout)))
        {
            return session.HeardMarker
                ? throw new DeviceException(
                    $"The board on {wire.Name} has nanoFramework, but no whole answer comes from it.",
                    "Try another USB cable or socket, press the EN button, and run deploy again. If that does not "
                        + "help, docs/deploy.md says how to erase the board by hand."
                )
                : null;
        }

        Baud = wire.Baud;
        (string target, string platform, Version version) = session.Query<(string, string, Version)>(
            DebuggerCommand.TargetInfo,
            [],
            info =>
                info.Length < 208
                    ? null
                    : (TextIn(info[144..176]), TextIn(info[176..208]), NanoAssembly.VersionIn(info, 8))
        );

        // While it starts, a board lists only the assemblies that it has loaded so far.
        int state;
        TimeSpan end = wire.Now + timeout;
        while (!IsSettled(state = session.Query(DebuggerCommand.Conditions, Payload(0, 0), WordIn)) && wire.Now < end)
        {
            wire.Wait(TimeSpan.FromSeconds(0.25));
        }

        return new NanoDevice(target, platform, version, LoadedAssemblies(session), NativeChecksums(session))
        {
            Baud = wire.Baud,
            IsRunning = (state & (Running | Stopped)) == Running,

            // The older command has a name's length where this has zero, and refuses that without touching a file.
            HasOldFileCommand = session.Query<int>(
                DebuggerCommand.Storage,
                FileRequest(Delete, "no-such.file"),
                reply => WordIn(reply) ?? WriteError
            ) == WriteError,
        };
    }

    /// <summary>Returns whether it was on.</summary>
    public bool TurnWifiOff()
    {
        using IWire wire = Open();
        return WifiBlock.TurnOff(Connect(wire));
    }

    public void WriteImage(DeployableImage image)
    {
        using IWire wire = Open();
        DeploymentPartition.Write(Connect(wire), image.ToBytes());
    }

    public void WriteFiles(IEnumerable<ExportedFile> files)
    {
        using IWire wire = Open();
        DebuggerSession session = Connect(wire);
        foreach (ExportedFile file in files)
        {
            for (int tries = 1; Replace(session, file) is not Done and var code; tries++)
            {
                if (tries == FileTries)
                {
                    throw new DeviceException(
                        $"The board would not take the file {file.Name}: "
                            + (code is null ? "it did not answer." : $"its drive gave the error 0x{code:X2}."),
                        "Press the EN button, and run deploy again."
                    );
                }
            }
        }
    }

    private static DebuggerSession Connect(IWire wire) =>
        new DebuggerSession(wire) is var session && session.Connect(FirstBootTimeout)
            ? session
            : throw new DeviceException(
                $"nanoFramework on {wire.Name} stopped answering.",
                "Check the USB cable, press the EN button, and run deploy again."
            );

    /// <summary>Some images write over a file without shortening it, and refuse to append within it.</summary>
    private static int? Replace(DebuggerSession session, ExportedFile file)
    {
        int? code = WordIn(session.Ask(DebuggerCommand.Storage, FileRequest(Delete, file.Name)));
        code = code == DeleteError ? Done : code;
        for (int at = 0; at < file.Bytes.Length && code == Done; at += ChunkBytes)
        {
            byte[] chunk = file.Bytes[at..Math.Min(at + ChunkBytes, file.Bytes.Length)];
            byte[] request = FileRequest(at == 0 ? Write : Append, file.Name, at, chunk);
            code = WordIn(session.AskOnce(DebuggerCommand.Storage, request) ?? []);
        }

        return code;
    }

    private static byte[] FileRequest(int operation, string name, int offset = 0, params byte[] data) =>
        [.. Payload(operation, data.Length, offset), .. Encoding.UTF8.GetBytes(FlashFiles.Drive + name), 0, .. data];

    private static Dictionary<string, Version> LoadedAssemblies(DebuggerSession session)
    {
        // Assemblies are numbered from 1, in the upper half of a word.
        int count = session.Query<int>(DebuggerCommand.ListAssemblies, [], list => list.Length / 4);
        return ByName(
            count,
            index =>
                session.Query<(string, Version)>(
                    DebuggerCommand.ResolveAssembly,
                    Payload((index + 1) << 16),
                    reply => reply.Length < 12 ? null : (TextIn(reply[12..]), NanoAssembly.VersionIn(reply, 4))
                )
        );
    }

    private static Dictionary<string, uint> NativeChecksums(DebuggerSession session) =>
        ByName(
            session.Query(DebuggerCommand.Capabilities, Payload(NativeAssemblyCount), WordIn),
            index =>
                session.Query<(string, uint)>(
                    DebuggerCommand.Capabilities,
                    Payload(NativeAssembly | (index << 16) | (1 << 24)),
                    reply => reply.Length < 12 ? null : (TextIn(reply[12..]), (uint)WordIn(reply)!)
                )
        );

    private static Dictionary<string, T> ByName<T>(int count, Func<int, (string Name, T Value)> read) =>
        Enumerable.Range(0, count).Select(read).DistinctBy(entry => entry.Name).ToDictionary();

    private static bool IsSettled(int state) => (state & Ended) != 0 || (state & (Running | Stopped)) == Running;

    private static string TextIn(byte[] field) => Wording.Printable(Encoding.UTF8.GetString(field).Split('\0')[0]);

    private IWire Open() => open(Baud ?? likelyBaud);
}
