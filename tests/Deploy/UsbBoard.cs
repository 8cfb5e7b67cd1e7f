using NanoFilter.Emulator;
using NanoFilter.StandIns;

namespace NanoFilter.Tests.Deploy;

/// <summary>Joins the stand-in nanoff's board to the emulator.</summary>
internal static class UsbBoard
{
    /// <summary>The debugger of the board in a file, or else a real port.</summary>
    public static IWire Open(string port, int baud) =>
        File.Exists(port) ? new StandInDebugger(port) { Baud = baud } : SerialWire.Open(port, baud);

    /// <summary>A virtual board that boots what was deployed, from the files that were deployed.</summary>
    public static BoardOptions Boot(this StandInBoard board)
    {
        var flash = new VirtualFlash();
        board.Files.ToList().ForEach(file => flash.Write(file.Key, file.Value));
        return new BoardOptions
        {
            Firmware = FirmwareBuild.Load("deployed", new MemoryStream(FirmwareIn(board.Deployment))),
            Flash = flash,
            Faults = (board.IsWifiOn ? Fault.Wifi : Fault.None) | (board.WasFullyRebooted ? 0 : Fault.ClrReboot),
        };
    }

    public static byte[] FirmwareIn(byte[] image) =>
        StandInAssembly.AllIn(image).Single(assembly => assembly.Name == "NanoFilter.Firmware").Dll;
}
