using System.Reflection;
using System.Runtime.Loader;
using NanoFilter.Emulator;
using NanoFilter.StandIns;

namespace NanoFilter.Tests.Deploy;

/// <summary>Joins the stand-in nanoff's board to the emulator.</summary>
internal static class UsbBoard
{
    /// <summary>The USB socket of the board in a file, or else a real port.</summary>
    public static IWire Open(string port, int baud) =>
        File.Exists(port) ? new Socket(port) { Baud = baud } : SerialWire.Open(port, baud);

    /// <summary>A virtual board that boots what was deployed, from the files that were deployed.</summary>
    public static BoardOptions Boot(this StandInBoard board)
    {
        var flash = new VirtualFlash();
        board.Files.ToList().ForEach(file => flash.Write(file.Key, file.Value));

        // A build for the engine calls native code, for which only the bundled firmware has a stand-in.
        StandInAssembly[] parts = [.. StandInAssembly.AllIn(board.Deployment)];
        bool hasEngine = parts.Any(part => part.Name == StandInBoard.Engine);
        return new BoardOptions
        {
            Target = board.Target ?? BoardConfig.DefaultTarget,
            Firmware =
                hasEngine ? FirmwareBuild.Bundled
                : parts.Any(part => part.Name == DeployableImage.LibraryName) ? AppIn(parts)
                : FirmwareBuild.Load("deployed", new MemoryStream(FirmwareIn(board.Deployment))),
            HasEngine = hasEngine,
            Flash = flash,
            Faults = (board.IsWifiOn ? Fault.Wifi : Fault.None) | (board.WasFullyRebooted ? 0 : Fault.ClrReboot),
        };
    }

    public static byte[] FirmwareIn(byte[] image) =>
        StandInAssembly.AllIn(image).Single(assembly => assembly.Name == "NanoFilter.Firmware").Dll;

    private static FirmwareBuild AppIn(StandInAssembly[] parts)
    {
        var context = new AssemblyLoadContext("deployed");
        Assembly[] built =
        [
            .. from part in parts
            where part.Dll is not []
            select context.LoadFromStream(new MemoryStream(part.Dll)),
        ];
        return new FirmwareBuild(built[^1].EntryPoint!.CreateDelegate<Action>(), _ => false);
    }

    /// <summary>Leads to the stand-in debugger or to the booted firmware, by what the host sends first.</summary>
    private sealed class Socket(string port) : IWire
    {
        private IWire? _wire;
        private int _baud;

        public string Name => port;

        public int Baud
        {
            get => _baud;
            set
            {
                _baud = value;
                _wire?.Baud = value;
            }
        }

        public TimeSpan Now => _wire?.Now ?? TimeSpan.Zero;

        public void Write(ReadOnlySpan<byte> bytes)
        {
            _wire ??= bytes.StartsWith("NFDBGV1"u8) ? new StandInDebugger(port) { Baud = _baud } : BootOnConsole();
            _wire.Write(bytes);
        }

        public int Read(byte[] buffer, TimeSpan timeout) => _wire!.Read(buffer, timeout);

        public void Wait(TimeSpan time) => _wire!.Wait(time);

        public void Dispose() => _wire?.Dispose();

        private EmulatorWire BootOnConsole()
        {
            BoardOptions board = StandInBoard.Load(port).Boot();
            var wire = new EmulatorWire(board);
            wire.Board.Cable = new Cable(_baud, board.Chip.ConsoleTxPin, board.Chip.ConsoleRxPin);
            return wire;
        }
    }
}
