using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Finds the baud of a board's link without ever sending at a wrong one to its debugger.</summary>
/// <remarks>A wrong baud reads as runs of zeros, which the debugger can take for a command.</remarks>
internal static class LinkSpeed
{
    /// <summary>How long a board that has just been plugged in takes to start its debugger.</summary>
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan TimeAtEachBaud = TimeSpan.FromMilliseconds(200);

    /// <summary>A debugger's come first, so that one is heard before any baud that it would misread.</summary>
    private static readonly int[] UsualBauds = [921_600, 115_200, 460_800, 230_400, 57_600, 38_400, 19_200, 9600];

    /// <summary>Takes a wire at the adapter's baud, and changes to the debugger's if it leads to a console.</summary>
    public static BoardClient Connect(IWire wire, BoardConfig config)
    {
        var board = new BoardClient(wire);
        try
        {
            CheckForConsole(board.Session, config);
            return board;
        }
        catch
        {
            board.Dispose();
            throw;
        }
    }

    /// <summary>Sets an adapter to the baud at which a board answers. If none does, it stays as it was.</summary>
    public static void Search(LinkSession session)
    {
        int first = session.Wire.Baud;
        foreach (int baud in UsualBauds.Prepend(first).Distinct())
        {
            if (session.IsOnConsole || (TrySet(session.Wire, baud) && session.Probe(TimeAtEachBaud) is not null))
            {
                return;
            }
        }

        session.Wire.Baud = session.IsOnConsole ? session.Wire.Baud : first;
    }

    private static void CheckForConsole(LinkSession session, BoardConfig config)
    {
        if (config.StatesLinkPins && config.IsLinkOnConsole)
        {
            (session.Wire.Baud, session.IsOnConsole) = (config.DebuggerBaud, true);
            return;
        }

        // Where an adapter is stated, one probe is enough to catch a wrong port or an outdated nf.config.
        int adapterBaud = session.Wire.Baud;
        bool isAdapterStated = config.StatesLinkPins || config.Wanted.States(SettingKey.Baud);
        TimeSpan patience = isAdapterStated ? TimeSpan.Zero : BootTime;
        if (
            TrySet(session.Wire, config.DebuggerBaud)
            && session.Probe(patience) is { Length: > Settings.ChipAt } words
            && words[Envelope.HeaderWords..] is [var baud, var tx, ..]
        )
        {
            // A pseudo-terminal answers at any baud, and the timeouts should suit the board's.
            session.Wire.Baud = baud;
            session.IsOnConsole |= Chip.All.Any(chip => (chip.Id, chip.ConsoleTxPin) == (words[Settings.ChipAt], tx));
        }
        else if (!session.IsOnConsole)
        {
            session.Wire.Baud = adapterBaud;
        }
    }

    private static bool TrySet(IWire wire, int baud)
    {
        try
        {
            wire.Baud = baud;
            return true;
        }
        catch (DeviceException)
        {
            return false;
        }
    }
}
