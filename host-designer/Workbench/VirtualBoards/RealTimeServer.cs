using NanoFilter.Emulator;

namespace NanoFilter.Workbench;

/// <summary>Joins a virtual board to a serial device, and holds its time back to the device's clock.</summary>
/// <remarks>When the PC is busy the board falls behind and then catches up, so its firmware sees no overrun.</remarks>
internal static class RealTimeServer
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(1),
        Stride = TimeSpan.FromMilliseconds(50);

    /// <summary>A board that is still behind after trying for this long never makes up that time.</summary>
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(1);

    /// <summary>Serves until the process is stopped or the device fails.</summary>
    public static void Serve(PoweredBoard board, IWire device)
    {
        byte[] received = new byte[4096],
            sent = new byte[4096];
        TimeSpan origin = device.Now - board.Now;
        while (true)
        {
            int count = device.Read(received, Poll);

            // Bytes reach the board at their true time, or its clock could not be held against a host's.
            TimeSpan arrival = device.Now;
            while (board.Now < arrival - origin)
            {
                TimeSpan behind = arrival - origin - board.Now;
                board.Wait(behind < Stride ? behind : Stride);
                origin = device.Now - arrival > LongestCatchUp ? arrival - board.Now : origin;
            }

            board.Write(received.AsSpan(0, count));
            if (board.Read(sent, TimeSpan.Zero) is > 0 and int length)
            {
                device.Write(sent.AsSpan(0, length));
            }

            if (device.Baud != board.Baud)
            {
                device.Baud = board.Baud;
            }
        }
    }
}
