using System.Runtime.ExceptionServices;
using NanoFilter.Design;

namespace NanoFilter.Emulator;

/// <summary>A virtual board seen from the far end of its serial cable. Disposing of it cuts the power.</summary>
/// <remarks>
/// The firmware has a thread of its own but runs only while the caller waits for it, so the two share one virtual
/// time, and a session goes the same way under any load.
/// </remarks>
internal sealed class PoweredBoard : IDisposable
{
    private const long BootNanos = 1_000_000,
        LongestBootNanos = 1_000_000_000;

    /// <summary>Virtual time does not pass in an app's own code, so a loop there is ended by the real clock.</summary>
    private static readonly TimeSpan LongestStandstill = TimeSpan.FromSeconds(15);

    private readonly VirtualEsp32 _board;
    private readonly Thread _firmware;
    private readonly object _baton = new();
    private ExceptionDispatchInfo? _crash;
    private bool _isBoardsTurn;
    private bool _hasEnded;
    private bool _isStuck;

    public PoweredBoard(BoardOptions options)
    {
        _board = new VirtualEsp32(options) { LimitNanos = BootNanos, OnLimit = () => PassTurn(toBoard: false) };
        _firmware = new Thread(RunFirmware) { IsBackground = true, Name = "firmware" };
        lock (_baton)
        {
            _firmware.Start();
            PassTurn(toBoard: true);
        }

        // New settings go into the flash first, and the link has no speed for a host to follow until then.
        while (!_board.Uart.IsOpen && !_hasEnded && _board.LimitNanos < LongestBootNanos)
        {
            RunUntil(_board.LimitNanos + BootNanos);
        }
    }

    public TimeSpan Now => TimeSpan.FromTicks(_board.LimitNanos / TimeSpan.NanosecondsPerTick);

    public Cable Cable
    {
        get => _board.Uart.Cable;
        set => _board.Uart.Cable = value;
    }

    /// <summary>The speed of the board's own end.</summary>
    public int Baud => _board.Uart.Baud;

    public bool IsConsoleTheDebuggers => _board.Uart.IsConsoleTheDebuggers;

    public int Reboots => _board.Reboots;

    public VirtualSensor? Sensor => _board.Sensor;

    public void Write(ReadOnlySpan<byte> bytes) => _board.Uart.HostWrite(bytes, _board.LimitNanos);

    /// <summary>Lets time pass until the board has sent something, or the timeout is over.</summary>
    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        long endNanos = _board.LimitNanos + timeout.Ticks * TimeSpan.NanosecondsPerTick;
        _board.OnSent = () => _board.LimitNanos = Math.Min(_board.LimitNanos, _board.Uart.SentByNanos);
        RunUntil(_board.Uart.HasOutput ? Math.Min(endNanos, _board.Uart.SentByNanos) : endNanos);
        _board.OnSent = null;
        return _board.Uart.HostRead(buffer, _board.LimitNanos);
    }

    public void Wait(TimeSpan time) => RunUntil(_board.LimitNanos + time.Ticks * TimeSpan.NanosecondsPerTick);

    public void Dispose()
    {
        _board.PowerOff();
        PassTurn(toBoard: true);
        _firmware.Join(_isStuck ? 0 : Timeout.Infinite);
    }

    private void RunUntil(long nanos)
    {
        _board.LimitNanos = Math.Max(nanos, _board.LimitNanos);
        if (_board.NowNanos <= _board.LimitNanos)
        {
            PassTurn(toBoard: true);
        }

        _crash?.Throw();
    }

    private void PassTurn(bool toBoard)
    {
        lock (_baton)
        {
            _isBoardsTurn = toBoard;
            Monitor.Pulse(_baton);
            while (_isBoardsTurn == toBoard && !_hasEnded && !_isStuck)
            {
                long before = _board.NowNanos;
                if (!Monitor.Wait(_baton, LongestStandstill) && toBoard && _isBoardsTurn && _board.NowNanos == before)
                {
                    _isStuck = true;
                    _crash = ExceptionDispatchInfo.Capture(
                        new DeviceException(
                            $"The program's own code has not returned for {LongestStandstill.TotalSeconds} s.",
                            "Look in Main, the sensor and the sink for a sleep or a loop that does not end."
                        )
                    );
                }
            }
        }
    }

    private void RunFirmware()
    {
        try
        {
            _board.Boot();
        }
        catch (Exception error)
        {
            _crash = ExceptionDispatchInfo.Capture(error);
        }

        lock (_baton)
        {
            _hasEnded = true;
            Monitor.Pulse(_baton);
        }
    }
}
