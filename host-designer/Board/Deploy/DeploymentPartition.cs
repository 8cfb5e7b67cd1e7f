using System.Runtime.InteropServices;
using NanoFilter.Design;
using static NanoFilter.Board.DebuggerSession;

namespace NanoFilter.Board;

/// <summary>The part of a board's flash that holds its program.</summary>
internal static class DeploymentPartition
{
    private const int DeploymentUsage = 0x50;
    private const int Tries = 3;

    /// <summary>The whole partition is erased at once, at up to 2 s for each 64 KiB.</summary>
    private static readonly TimeSpan EraseTime = TimeSpan.FromSeconds(70);

    /// <summary>Replaces the program, checks it, and restarts the chip.</summary>
    public static void Write(DebuggerSession session, byte[] image)
    {
        (int start, int size) = session.Query(DebuggerCommand.FlashMap, [], Find);

        if (image.Length > size)
        {
            throw new InputException(
                $"The program and its libraries take {Wording.Count(image.Length, "byte")}, and the board has room "
                    + $"for {Wording.Count(size, "byte")}. Its old program stays.",
                "Use fewer packages, or a board with more flash."
            );
        }

        // The interpreter runs the program where it lies.
        session.Query(DebuggerCommand.Conditions, Payload(Stopped, 0), WordIn);
        for (int tries = 0; tries < Tries; tries++)
        {
            // Only the checksum counts: a reply may be lost, and flash takes the same bytes twice without harm.
            session.AskOnce(DebuggerCommand.EraseMemory, Payload(start, size), EraseTime);
            foreach ((int index, byte[] chunk) in image.Chunk(ChunkBytes).Index())
            {
                int address = start + index * ChunkBytes;
                session.Ask(DebuggerCommand.WriteMemory, [.. Payload(address, chunk.Length), .. chunk]);
            }

            if (session.Query(DebuggerCommand.CheckMemory, Payload(start, image.Length), WordIn) == CrcOf(image))
            {
                session.RestartStopped();
                return;
            }
        }

        throw new DeviceException(
            $"The firmware was written {Tries} times, and each time the board's flash held something else.",
            "Check the USB cable and the board's power, press the EN button, and run deploy again."
        );
    }

    /// <summary>A region is four words: its address, its number of blocks, their size, and its usage.</summary>
    private static (int Start, int Size)? Find(byte[] map)
    {
        foreach (int[] region in MemoryMarshal.Cast<byte, int>(map).ToArray().Chunk(4))
        {
            if (region is [var start, var blocks, var blockBytes, var flags] && (byte)flags == DeploymentUsage)
            {
                return (start, blocks * blockBytes);
            }
        }

        return null;
    }
}
