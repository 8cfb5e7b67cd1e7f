using System.Buffers.Binary;
using System.Runtime.InteropServices;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>The commands that we use, by their numbers in nanoFramework's wire protocol.</summary>
internal enum DebuggerCommand
{
    Ping = 0,
    WriteMemory = 3,
    CheckMemory = 4,
    EraseMemory = 5,
    Reboot = 7,
    FlashMap = 0xC,
    QueryConfiguration = 0xF,
    UpdateConfiguration = 0x10,
    Storage = 0x11,
    TargetInfo = 0x20,
    Conditions = 0x20001,
    Capabilities = 0x20008,
    ListAssemblies = 0x20040,
    ResolveAssembly = 0x20050,
}

/// <summary>Requests and replies of nanoFramework's wire protocol, which a board speaks on its USB socket.</summary>
/// <remarks>
/// A packet is a marker of 8 bytes, six little-endian words (the header's CRC, the payload's CRC, the command, its
/// own number and the one that it answers, flags, the payload's size), and the payload.
/// </remarks>
internal sealed class DebuggerSession(IWire wire)
{
    /// <summary>The speed of most images.</summary>
    public const int UsualBaud = 921_600;

    /// <summary>As much data as fits a packet beside a request's other fields.</summary>
    public const int ChunkBytes = 960;

    /// <summary>The condition of a program that the debugger holds.</summary>
    public const int Stopped = int.MinValue;

    private const int HeaderBytes = 32;
    private const int MaxPayloadBytes = 1024;
    private const int HostSource = 0x10002;
    private const int IsReply = 2,
        NoCaching = 0x2000,
        Acknowledged = 0x8000;

    private const int FullReboot = 0;
    private const int Tries = 10;

    /// <summary>After noise, such as pings at a wrong speed, a board loses up to three pings.</summary>
    private const int PingsAtEachBaud = 4;

    private static readonly TimeSpan PingWait = TimeSpan.FromSeconds(0.5),
        ReplyWait = TimeSpan.FromSeconds(2);

    /// <summary>After a packet the board's receiver sleeps for up to 10 ms, and its UART keeps only so much.</summary>
    private const int BufferedBytes = 256;

    private static readonly TimeSpan ReceiverSleep = TimeSpan.FromMilliseconds(12);

    private readonly List<byte> _received = [];
    private readonly byte[] _arriving = new byte[4096];

    // A late reply to another session must not be taken for one of ours.
    private int _sequence = Random.Shared.Next(1 << 16);

    /// <summary>The speeds at which nanoFramework's own hosts look for a debugger.</summary>
    public static IReadOnlyList<int> Bauds { get; } = [UsualBaud, 460_800, 115_200];

    /// <summary>Whether even the start of a packet has come, which shows that nanoFramework is there.</summary>
    public bool HeardMarker { get; private set; }

    private static ReadOnlySpan<byte> BoardMarker => "NFPKTV1\0"u8;

    public static byte[] Payload(params ReadOnlySpan<int> words) => Firmware.Words.ToBytes(words.ToArray());

    public static int? WordIn(byte[] reply) => reply.Length < 4 ? null : WordAt(reply, 0);

    /// <summary>nanoFramework's CRC-32: the highest bit first, from zero, and not complemented.</summary>
    public static int CrcOf(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte value in bytes)
        {
            crc ^= value << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ (crc < 0 ? 0x04C11DB7 : 0);
            }
        }

        return crc;
    }

    /// <summary>Pings until the debugger answers.</summary>
    public bool Connect(TimeSpan timeout) =>
        Exchange(DebuggerCommand.Ping, NextPing(), (int)Math.Ceiling(timeout / PingWait), PingWait) is not null;

    /// <summary>Pings at the wire's speed and then at the others, and stays at the one that is answered.</summary>
    /// <remarks>A wrong speed is noise to a debugger, so the search ends at the first sign of one.</remarks>
    public bool Search(TimeSpan timeout)
    {
        int likeliest = wire.Baud;
        for (TimeSpan end = wire.Now + timeout; wire.Now < end;)
        {
            foreach (int baud in Bauds.Prepend(likeliest).Distinct())
            {
                wire.Baud = HeardMarker ? wire.Baud : baud;
                if (Connect((baud == likeliest ? 2 : 1) * PingsAtEachBaud * PingWait))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Sends a request that may be repeated, until it is answered. A refusal has no bytes.</summary>
    public byte[] Ask(DebuggerCommand command, params byte[] payload) =>
        Exchange(command, NextPacket(command, payload), Tries, ReplyWait) ?? throw Unreliable("stopped answering");

    /// <summary>Sends a request that must not be done twice. Null if no reply comes.</summary>
    public byte[]? AskOnce(DebuggerCommand command, byte[] payload, TimeSpan? wait = null) =>
        Exchange(command, NextPacket(command, payload), 1, wait ?? Tries * ReplyWait);

    /// <summary>Asks until two replies in a row say the same, since a stock image sends no checksums.</summary>
    /// <param name="command">The request.</param>
    /// <param name="payload">Its payload.</param>
    /// <param name="read">Reads a reply, and gives null for one that makes no sense.</param>
    public T Query<T>(DebuggerCommand command, byte[] payload, Func<byte[], T?> read)
        where T : struct
    {
        T? last = null;
        for (int tries = 0; tries < Tries; tries++)
        {
            T? next = read(Ask(command, payload));
            if (next is { } agreed && next.Equals(last))
            {
                return agreed;
            }

            last = next;
        }

        throw Unreliable("gives answers that make no sense");
    }

    /// <summary>Restarts a chip whose program is stopped, and waits until it has begun to.</summary>
    /// <remarks>It keeps answering for a moment, and the reboot would cut off a session begun then.</remarks>
    public void RestartStopped()
    {
        TimeSpan end = wire.Now + Tries * ReplyWait;
        try
        {
            do
            {
                // Its reply may be lost for good, so only the end of the stop shows that the request was taken.
                AskOnce(DebuggerCommand.Reboot, Payload(FullReboot), PingWait);
                wire.Wait(PingWait);
            } while (wire.Now < end && IsStopped(AskOnce(DebuggerCommand.Conditions, Payload(0, 0), ReplyWait)));
        }
        catch (DeviceException)
        {
            // The port of a chip's native USB may vanish as it restarts.
        }

        static bool IsStopped(byte[]? reply) => (WordIn(reply ?? []) & Stopped) == Stopped;
    }

    private static int WordAt(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    private DeviceException Unreliable(string how) =>
        new(
            $"nanoFramework on {wire.Name} {how}.",
            "Check the USB cable and the board's power, press the EN button, and run deploy again."
        );

    private byte[] NextPing() => NextPacket(DebuggerCommand.Ping, Payload(HostSource, 0));

    private byte[] NextPacket(DebuggerCommand command, byte[] payload)
    {
        _sequence = (_sequence + 1) & 0xFFFF;

        // The host's marker differs from the board's, so an echo is not taken for a board.
        byte[] header =
        [
            .. "NFDBGV1\0"u8,
            .. Payload(0, CrcOf(payload), (int)command, _sequence, NoCaching, payload.Length),
        ];
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(8), CrcOf(header));
        return [.. header, .. payload];
    }

    private byte[]? Exchange(DebuggerCommand command, byte[] packet, int tries, TimeSpan wait)
    {
        for (int tried = 0; tried < tries; tried++)
        {
            if (packet.Length > BufferedBytes)
            {
                wire.Wait(ReceiverSleep);
            }

            wire.Write(packet);
            for (TimeSpan end = wire.Now + wait, left = wait; left > TimeSpan.Zero; left = end - wire.Now)
            {
                _received.AddRange(_arriving.AsSpan(0, wire.Read(_arriving, left)));
                if (TakeReply(command) is { } reply)
                {
                    return reply;
                }
            }
        }

        return null;
    }

    /// <summary>Skips the board's console text, its own packets, late replies, and packets that were cut.</summary>
    private byte[]? TakeReply(DebuggerCommand command)
    {
        while (CollectionsMarshal.AsSpan(_received).IndexOf(BoardMarker) is >= 0 and var start)
        {
            HeardMarker = true;
            _received.RemoveRange(0, start);
            ReadOnlySpan<byte> packet = CollectionsMarshal.AsSpan(_received);
            int next = packet[1..].IndexOf(BoardMarker) + 1;
            packet = next > 0 ? packet[..next] : packet;
            int size = packet.Length < HeaderBytes ? MaxPayloadBytes : WordAt(packet, 28);
            bool isWhole = size >= 0 && size <= packet.Length - HeaderBytes;
            if (!isWhole && next == 0)
            {
                return null;
            }

            bool isOurs =
                isWhole
                && (WordAt(packet, 24) & IsReply) != 0
                && (WordAt(packet, 16), WordAt(packet, 20) >>> 16) == ((int)command, _sequence);
            byte[]? reply =
                !isOurs ? null
                : (WordAt(packet, 24) & Acknowledged) == 0 ? []
                : packet.Slice(HeaderBytes, size).ToArray();
            _received.RemoveRange(0, BoardMarker.Length);
            if (reply is not null)
            {
                return reply;
            }
        }

        _received.RemoveRange(0, Math.Max(0, _received.Count - BoardMarker.Length));
        return null;
    }
}
