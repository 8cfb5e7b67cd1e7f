namespace NanoFilter.Emulator;

/// <summary>A UART and its cable: a byte takes ten bit times, and a full receive ring drops bytes.</summary>
internal sealed class VirtualUart
{
    private const int FifoBytes = 128;

    private readonly Queue<(long DueNanos, byte Value)> _toBoard = [],
        _toHost = [];
    private readonly Queue<byte> _ring = [];
    private long _byteNanos,
        _receiverFreeNanos;
    private int _ringBytes;

    /// <summary>When the last byte that the board has written will have left it.</summary>
    public long SentByNanos { get; private set; }

    /// <summary>When the FIFO will have taken the last byte that the board has written.</summary>
    public long QueuedByNanos => SentByNanos - FifoBytes * _byteNanos;

    public bool HasOutput => _toHost.Count > 0;

    public void Open(int baud, int ringBytes) => (_byteNanos, _ringBytes) = (10_000_000_000 / baud, ringBytes);

    public void HostWrite(ReadOnlySpan<byte> bytes, long nowNanos) =>
        _receiverFreeNanos = Transmit(bytes, _toBoard, Math.Max(nowNanos, _receiverFreeNanos));

    public void BoardWrite(ReadOnlySpan<byte> bytes, long nowNanos) =>
        SentByNanos = Transmit(bytes, _toHost, Math.Max(nowNanos, SentByNanos));

    public int HostRead(Span<byte> buffer, long nowNanos)
    {
        int count = 0;
        while (count < buffer.Length && _toHost.TryPeek(out var next) && next.DueNanos <= nowNanos)
        {
            buffer[count++] = _toHost.Dequeue().Value;
        }

        return count;
    }

    public int CountReceived(long nowNanos)
    {
        while (_toBoard.TryPeek(out var next) && next.DueNanos <= nowNanos)
        {
            _toBoard.Dequeue();
            if (_ring.Count < _ringBytes)
            {
                _ring.Enqueue(next.Value);
            }
        }

        return _ring.Count;
    }

    public void BoardRead(Span<byte> buffer)
    {
        foreach (ref byte value in buffer)
        {
            value = _ring.Dequeue();
        }
    }

    private long Transmit(ReadOnlySpan<byte> bytes, Queue<(long, byte)> cable, long startNanos)
    {
        foreach (byte value in bytes)
        {
            cable.Enqueue((startNanos += _byteNanos, value));
        }

        return startNanos;
    }
}
