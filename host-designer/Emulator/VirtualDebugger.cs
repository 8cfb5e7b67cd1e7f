using System.Buffers.Binary;
using System.Runtime.InteropServices;
using NanoFilter.Design;

namespace NanoFilter.Emulator;

/// <summary>The receiver of nanoFramework's debugger, after nf-interpreter's WireProtocol_Message.c.</summary>
/// <remarks>
/// It looks for a packet's marker in one read of 32 bytes. Whether or not it finds one, the next bytes complete the
/// header, and a stock image checks only that the payload's size is at most 1,024. This one answers pings, and
/// throws where the real one would carry out a command that nobody sent.
/// </remarks>
internal sealed class VirtualDebugger
{
    private const int HeaderBytes = 32;
    private const int MaxPayloadBytes = 1024;
    private const int Ping = 0;
    private const int PingReply = 0x8002,
        BadHeader = 0x4005;

    private const long ReadNanos = 250_000_000,
        HeaderNanos = 2_000_000_000;

    private readonly List<byte> _packet = [];
    private bool _isSeekingMarker = true;
    private long _deadlineNanos;

    /// <summary>Takes a byte, and returns what the debugger sends in answer.</summary>
    /// <exception cref="DeviceException">It took bytes with no marker for a command.</exception>
    public byte[] Receive(byte value, long nanos)
    {
        if (_isSeekingMarker && _packet.Count > 0 && nanos > _deadlineNanos)
        {
            SkipToMarker(_deadlineNanos);
        }

        if (!_isSeekingMarker && nanos > _deadlineNanos)
        {
            Restart();
        }

        _packet.Add(value);
        if (_isSeekingMarker)
        {
            _deadlineNanos = nanos + ReadNanos;
            if (_packet.Count == HeaderBytes)
            {
                SkipToMarker(nanos);
            }
        }

        return _packet.Count < HeaderBytes ? [] : Interpret(CollectionsMarshal.AsSpan(_packet));
    }

    private static bool StartsLikeMarker(ReadOnlySpan<byte> bytes) =>
        bytes[..Math.Min(bytes.Length, 8)] is var start
        && ("NFDBGV1\0"u8.StartsWith(start) || "NFPKTV1\0"u8.StartsWith(start));

    private byte[] Interpret(ReadOnlySpan<byte> packet)
    {
        int command = BinaryPrimitives.ReadInt32LittleEndian(packet[16..]),
            sequence = BinaryPrimitives.ReadUInt16LittleEndian(packet[20..]);
        uint size = BinaryPrimitives.ReadUInt32LittleEndian(packet[28..]);
        if (size > MaxPayloadBytes)
        {
            return Answer(0, 0, Ping, 0, BadHeader, 0);
        }

        // A real packet that stray bytes have shifted is lost, as on a board, and its sender repeats it.
        bool isMarked = StartsLikeMarker(packet);
        if (!isMarked && packet[..HeaderBytes].IndexOf("NFDBGV1\0"u8) < 0)
        {
            throw new DeviceException(
                $"The board's debugger took stray bytes for its command 0x{command:X}.",
                "On the console's pins, send only link frames, and only at the debugger's speed."
            );
        }

        return packet.Length < HeaderBytes + size ? []
            : isMarked && command == Ping ? Answer(0, 0, Ping, sequence << 16, PingReply, 8, 0x10001, 0)
            : Answer();
    }

    /// <summary>Ends the packet. The reply is a marker and these words, or nothing.</summary>
    private byte[] Answer(params int[] words)
    {
        Restart();
        return words is [] ? [] : [.. "NFPKTV1\0"u8, .. Firmware.Words.ToBytes(words)];
    }

    private void SkipToMarker(long nanos)
    {
        while (!StartsLikeMarker(CollectionsMarshal.AsSpan(_packet)))
        {
            _packet.RemoveAt(0);
        }

        (_isSeekingMarker, _deadlineNanos) = (false, nanos + HeaderNanos);
    }

    private void Restart()
    {
        _packet.Clear();
        _isSeekingMarker = true;
    }
}
