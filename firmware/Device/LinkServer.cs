using System.IO.Ports;
using nanoFramework.Hardware.Esp32;

namespace NanoFilter.Firmware;

/// <summary>The board's end of the link, worked in steps of a byte in or a word out. Steps never allocate.</summary>
/// <remarks>What a request's handler reads is in fields, since a property costs nanoCLR a call.</remarks>
internal sealed partial class LinkServer
{
    public readonly int[] Arguments;

    /// <summary>Filled before a reply.</summary>
    public readonly int[] Results;

    public Request Request;
    public int ArgumentCount;

    private readonly LinkUart _uart = new();
    private readonly SerialPort _port;
    private readonly FrameReader _reader = new();
    private readonly FrameWriter _writer = new();
    private readonly byte[] _received = new byte[Frame.MaxBytes];
    private State _state;
    private int _receivedCount;
    private int _taken;
    private int _lastHeader;
    private int _lastChecksum;
    private int _replyType;
    private int _resultCount;
    private bool _isLastFrame;

    /// <summary>When the frame before will have left the UART, in an answer of several. Otherwise 0.</summary>
    private long _freeMicros;
    private int _frameMicros;

    public LinkServer()
    {
        _port = _uart.Port;
        Arguments = _reader.Payload;
        Results = _writer.Payload;
    }

    private enum State
    {
        Idle,
        Decoding,
        Accepting,
        Asked,
        Beginning,
        Encoding,
        Sending,
    }

    /// <summary>Whether a request has arrived and has not been answered.</summary>
    public bool IsAsked => _state == State.Asked;

    /// <summary>How many requests have come again because their answer was lost.</summary>
    public int Repeats { get; private set; }

    public bool HasWork => _state != State.Idle || _port.BytesToRead > 0;

    /// <summary>If this throws, it may be called again with other settings.</summary>
    public void Open(Settings settings)
    {
        _frameMicros = 10 * Frame.MaxBytes * 1_000_000 / settings.Baud + 1;
        _uart.Open(settings);
    }

    /// <summary>Does a bounded piece of work, or says that a request waits for its answer.</summary>
    public bool Step()
    {
        Stepping();
        switch (_state)
        {
            case State.Idle:
                if (_port.BytesToRead != 0)
                {
                    Receive();
                }

                return false;
            case State.Decoding:
                int value = _received[_taken++];
                _state =
                    _reader.Push(value) ? State.Accepting
                    : _taken < _receivedCount ? State.Decoding
                    : _reader.HeardDebugger ? YieldToDebugger()
                    : State.Idle;
                return false;
            case State.Accepting:
                Accept(_reader.Header, Arguments[ArgumentCount = _reader.PayloadWords]);
                return false;
            case State.Beginning:
                _writer.Begin(Frame.Header(_replyType, Frame.SequenceOf(_reader.Header)), _resultCount);
                _state = State.Encoding;
                return false;
            case State.Encoding:
                if (_writer.Step())
                {
                    _state = State.Sending;
                }

                return false;
            case State.Sending:
                Send();
                return false;
            default:
                return true;
        }
    }

    /// <summary>Starts a frame of the answer, which further steps send.</summary>
    /// <remarks>Unless it is the last, the request waits again once it is sent.</remarks>
    public void Reply(int resultCount, bool isLast = true)
    {
        _replyType = (int)Request | Frame.ReplyFlag;
        _resultCount = resultCount;
        _isLastFrame = isLast;
        _state = State.Beginning;
    }

    public void Refuse(Refusal reason)
    {
        Results[0] = (int)reason;
        Reply(1);
        _replyType = Frame.RefusedType;
    }

    /// <summary>Sends the rest of an answer now.</summary>
    public void Flush()
    {
        while (_state > State.Asked)
        {
            Step();
        }
    }

    /// <summary>
    /// Most steps call no device, so the emulator could not see their time. On a board this is no code.
    /// </summary>
    partial void Stepping();

    private void Receive()
    {
        // Read waits until it has every byte that it was asked for.
        int waiting = _port.BytesToRead;
        _receivedCount = _port.Read(_received, 0, waiting < Frame.MaxBytes ? waiting : Frame.MaxBytes);
        _taken = 0;
        Listen();
    }

    private State YieldToDebugger()
    {
        _reader.HeardDebugger = false;
        _uart.ReleaseConsole();
        return State.Idle;
    }

    private void Listen() => _state = _taken < _receivedCount ? State.Decoding : State.Idle;

    private void Send()
    {
        // A write waits while the FIFO is full, and that would hold up the samples.
        if (_freeMicros != 0 && _freeMicros - (long)HighResTimer.GetCurrent() > 0)
        {
            return;
        }

        _port.Write(_writer.Bytes, 0, _writer.Length);
        if (_isLastFrame)
        {
            _freeMicros = 0;
            Listen();
        }
        else
        {
            _freeMicros = _frameMicros + (long)HighResTimer.GetCurrent();
            _state = State.Asked;
        }
    }

    private void Accept(int header, int checksum)
    {
        Request = (Request)Frame.TypeOf(header);
        if ((int)Request >= Frame.ReplyFlag)
        {
            // Answering a reply would keep a wire that echoes busy for ever.
            Listen();
        }
        else if (_uart.IsOnlyListening)
        {
            _uart.TakeConsole();
        }
        else if (header == _lastHeader && checksum == _lastChecksum)
        {
            // The host missed the answer. The request must not take effect twice.
            _state = State.Sending;
            Repeats++;
        }
        else
        {
            _lastHeader = header;
            _lastChecksum = checksum;
            _state = State.Asked;
            if (Frame.VersionOf(header) != Frame.Version)
            {
                Refuse(Refusal.UnknownVersion);
            }
            else if (_uart.IsOverheard)
            {
                Refuse(Refusal.DebuggerListens);
            }
        }
    }
}
