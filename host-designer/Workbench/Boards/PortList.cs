using NanoFilter.Design;

namespace NanoFilter.Workbench;

/// <summary>The computer's serial ports, the configured one, and the virtual board's.</summary>
internal static class PortList
{
    /// <summary>Only the ports to be asked are opened, since opening one resets some devices.</summary>
    public static TextTable Of(BoardConfig config, string[] asked, Work work)
    {
        string[] found = SerialWire.PortNames(),
            configured = config.Port is null ? [] : [config.Port];
        IEnumerable<string> ports = found.Union(asked).Union(configured).Union([VirtualBoard.PortName]);
        return new TextTable(["Port", "Notes"], [.. ports.Select(Row)]);

        string[] Row(string port)
        {
            string?[] notes =
            [
                port == config.Port ? $"the port in {BoardConfig.FileName}" : null,
                VirtualBoard.IsPort(port) ? "a virtual board inside the tool"
                : asked.Contains(port) ? Ask(new BoardPort(port, config), work)
                : found.Contains(port) || File.Exists(port) ? null
                : "not present",
            ];
            return [Wording.Printable(port), string.Join("; ", notes.OfType<string>())];
        }
    }

    private static string Ask(BoardPort port, Work work)
    {
        try
        {
            using BoardClient board = port.Open(work);
            BoardInfo info = board.ReadInfo();
            return $"firmware {info.FirmwareVersion}, {(info.Name is null ? "no filter" : Wording.Quote(info.Name))}";
        }
        catch (NanoFilterException error)
        {
            return error.Problem;
        }
    }
}
