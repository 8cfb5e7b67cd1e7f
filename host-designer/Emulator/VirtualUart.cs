namespace NanoFilter.Emulator;

/// <summary>The host's end of a serial cable. What is null follows the board.</summary>
internal sealed record Cable(int? Baud = null, int? TxPin = null, int? RxPin = null);

/// <summary>The link's UART and the debugger's, their pins, and the cable to the host.</summary>
/// <remarks>
/// A byte takes ten bit times, and a full receive ring drops bytes. As in ESP-IDF, any number of UARTs can listen to
/// a pin, the last to claim a pin drives it, and a UART that leaves a pin switches it off for all.
/// </remarks>
/// <param name="console">The pins that the board's USB bridge is wired to.</param>
/// <param name="debuggerBaud">The speed of the nanoFramework image's debugger.</param>
/// <param name="isRxFloating">Whether the link's RX pin picks up noise.</param>
internal sealed class VirtualUart((int Tx, int Rx) console, int debuggerBaud, bool isRxFloating)
{
    private const int FifoBytes = 128;

    /// <summary>The driver hands on a longer burst in two parts, into a ring that has no lock.</summary>
    private const int SafeBurstBytes = 120;
    private const int LongBurstsPerLoss = 4;
    private const long StrayByteNanos = 1_000_000;

    private readonly Queue<(long DueNanos, byte Value, int Baud)> _toBoard = [];
    private readonly Queue<(long DueNanos, byte Value)> _toHost = [];
    private readonly Queue<byte> _ring = [];
    private readonly Random _noise = new(1);

    /// <summary>The UART that drives each pin.</summary>
    private readonly Dictionary<int, Port> _drivers = [];
    private readonly Port _link = new(),
        _debuggerPort = new();

    private VirtualDebugger _debugger = new();
    private long _receiverFreeNanos;
    private int _ringBytes,
        _longBursts;

    public Cable Cable { get; set; } = new();

    public int Baud => _link.Baud;

    /// <summary>Whether the debugger both hears and drives the console, and nothing else drives a pin.</summary>
    public bool IsConsoleTheDebuggers =>
        _debuggerPort.Pins == console && _link.Pins.Tx != console.Tx && _drivers.Values.SequenceEqual([_debuggerPort]);

    /// <summary>When the last byte that the board has written will have left it.</summary>
    public long SentByNanos { get; private set; }

    /// <summary>When the FIFO will have taken the last byte that the board has written.</summary>
    public long QueuedByNanos => SentByNanos - FifoBytes * ByteNanos(Baud);

    public bool IsOpen => _ringBytes > 0;

    public bool HasOutput => _toHost.Count > 0;

    private int HostBaud => Cable.Baud ?? Baud;

    private int CableRxPin => Cable.RxPin ?? _link.Pins.Rx;

    private int CableTxPin => Cable.TxPin ?? (_link.Pins.Rx == console.Rx ? console.Tx : _link.Pins.Tx);

    /// <summary>Gives the console to the debugger, as at a boot, and drops what came before.</summary>
    public void Reset(long nowNanos)
    {
        while (_toBoard.TryPeek(out var next) && next.DueNanos <= nowNanos)
        {
            _toBoard.Dequeue();
        }

        _ringBytes = 0;
        _debugger = new VirtualDebugger();
        _drivers.Clear();
        (_debuggerPort.Pins, _debuggerPort.Baud, _drivers[console.Tx]) = (console, debuggerBaud, _debuggerPort);
        _link.IsRouted = false;
    }

    public void Route(bool isDebugger, int baud, (int Tx, int Rx) pins)
    {
        Port port = isDebugger ? _debuggerPort : _link;
        if (isDebugger || port.IsRouted)
        {
            _drivers.Remove(port.Pins.Tx);
        }

        (port.Pins, port.Baud, port.IsRouted, _drivers[pins.Tx]) = (pins, baud, true, port);
    }

    public void Open(int ringBytes, long nowNanos)
    {
        // What came while the port was closed is gone.
        _ringBytes = 0;
        _ring.Clear();
        CountReceived(nowNanos);
        _ringBytes = ringBytes;
    }

    public void HostWrite(ReadOnlySpan<byte> bytes, long nowNanos)
    {
        bool losesTail = bytes.Length > SafeBurstBytes && ++_longBursts % LongBurstsPerLoss == 0;
        _receiverFreeNanos = Math.Max(nowNanos, _receiverFreeNanos);
        foreach (byte value in losesTail ? bytes[..SafeBurstBytes] : bytes)
        {
            _toBoard.Enqueue((_receiverFreeNanos += ByteNanos(HostBaud), value, HostBaud));
        }
    }

    public void BoardWrite(ReadOnlySpan<byte> bytes, long nowNanos) => Transmit(_link, bytes, nowNanos);

    public int HostRead(Span<byte> buffer, long nowNanos)
    {
        int count = 0;
        while (count < buffer.Length && _toHost.TryPeek(out var next) && next.DueNanos <= nowNanos)
        {
            buffer[count++] = _toHost.Dequeue().Value;
        }

        return count;
    }

    /// <summary>Delivers what has arrived by now to both UARTs, and counts the bytes in the link's ring.</summary>
    public int CountReceived(long nowNanos)
    {
        while (isRxFloating && _link.Pins.Rx != console.Rx && _receiverFreeNanos + StrayByteNanos <= nowNanos)
        {
            _toBoard.Enqueue((_receiverFreeNanos += StrayByteNanos, (byte)_noise.Next(), Baud));
        }

        while (_toBoard.TryPeek(out var next) && next.DueNanos <= nowNanos)
        {
            _toBoard.Dequeue();
            if (CableRxPin == _link.Pins.Rx && _ring.Count < _ringBytes)
            {
                _ring.Enqueue(next.Baud == Baud ? next.Value : (byte)_noise.Next());
            }

            if (CableRxPin == _debuggerPort.Pins.Rx)
            {
                // To a faster receiver, a slow sender's low bits are whole zero bytes.
                int baud = _debuggerPort.Baud;
                byte heard = next.Baud == baud ? next.Value : (byte)(next.Baud < baud ? 0 : _noise.Next());
                Transmit(_debuggerPort, _debugger.Receive(heard, next.DueNanos), next.DueNanos);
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

    private static long ByteNanos(int baud) => 10_000_000_000 / baud;

    private void Transmit(Port from, ReadOnlySpan<byte> bytes, long nowNanos)
    {
        bool reachesHost = _drivers.GetValueOrDefault(CableTxPin) == from;
        foreach (byte value in bytes)
        {
            SentByNanos = Math.Max(nowNanos, SentByNanos) + ByteNanos(from.Baud);
            if (reachesHost)
            {
                _toHost.Enqueue((SentByNanos, HostBaud == from.Baud ? value : (byte)_noise.Next()));
            }
        }
    }

    private sealed class Port
    {
        public (int Tx, int Rx) Pins { get; set; } = (-1, -1);

        public int Baud { get; set; } = 115_200;

        /// <summary>Whether it has been given its pins since the last boot.</summary>
        public bool IsRouted { get; set; }
    }
}
