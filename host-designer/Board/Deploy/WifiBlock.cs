using NanoFilter.Design;
using static NanoFilter.Board.DebuggerSession;

namespace NanoFilter.Board;

/// <summary>A board's Wi-Fi settings, which are nanoFramework's HAL_Configuration_Wireless80211.</summary>
internal static class WifiBlock
{
    private const int Wireless = 2;
    private const int OptionsAt = 107;
    private const byte Disable = 1;
    private const int Tries = 3;

    /// <summary>Keeps the network's name and password. Returns whether Wi-Fi was on.</summary>
    public static bool TurnOff(DebuggerSession session)
    {
        byte[] block = Read(session);
        if (block is [] || block[OptionsAt] == Disable)
        {
            return false;
        }

        block[OptionsAt] = Disable;
        for (int tries = 0; tries < Tries; tries++)
        {
            // Block 0, from its start, in one piece.
            session.Ask(DebuggerCommand.UpdateConfiguration, [.. Payload(Wireless, 0, block.Length, 0, 1), .. block]);
            if (Read(session).SequenceEqual(block))
            {
                return true;
            }
        }

        throw new DeviceException("The board would not turn its Wi-Fi off.", "Press the EN button, and try again.");
    }

    /// <summary>An image that was built without such settings refuses the request, which leaves no bytes.</summary>
    private static byte[] Read(DebuggerSession session) =>
        Convert.FromHexString(
            session
                .Query<(string Hex, int Length)>(
                    DebuggerCommand.QueryConfiguration,
                    Payload(Wireless, 0),
                    reply => reply.Length is 0 or > OptionsAt ? (Convert.ToHexString(reply), reply.Length) : null
                )
                .Hex
        );
}
