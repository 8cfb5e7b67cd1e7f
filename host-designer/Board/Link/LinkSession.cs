using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The board understood a request and turned it down.</summary>
internal sealed class RefusedException(Request request, Refusal reason)
    : NanoFilterException(
        $"The board refused the request {request}: {Refusals.Explain(reason)}.",
        "`nanofilter status` says what it runs.",
        at: null
    )
{
    public Refusal Reason => reason;
}

/// <summary>Sends one request at a time, again and again until its reply comes back whole.</summary>
internal sealed class LinkSession(IWire wire)
{
    private const int NoisyPatienceFactor = 4;
    private const int FewestRequestWords = 7;

    /// <summary>"NFPKTV1" and a zero, with which each packet of nanoFramework's debugger starts.</summary>
    private const ulong DebuggerMarker = 0x4E46_504B_5456_3100;

    /// <summary>The debugger rejects one header in this many stray bytes, and says so.</summary>
    private const int BytesPerRejection = 64;

    private static readonly TimeSpan ResendAfter = TimeSpan.FromMilliseconds(120);
    private static readonly TimeSpan LongestResendWait = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(3),
        Patience = TimeSpan.FromSeconds(6);

    private readonly FrameReader _reader = new();
    private readonly byte[] _received = new byte[4096];

    /// <summary>The frames that have come for the latest request. Only a stream's has several.</summary>
    private readonly Queue<int[]> _replies = [];

    // A late reply to another process must not be taken for one of ours.
    private int _sequence = Random.Shared.Next(1 << 16);
    private ulong _lastBytes;
    private bool _hasAnswered,
        _heardDebugger,
        _heardBytes,
        _heardEcho;

    public static string UseAnAdapter =>
        $"Use a USB-UART adapter: put its pins in nf.config as tx_pin and rx_pin, and deploy with {Control.Usb}.";

    public IWire Wire => wire;

    public int Resends { get; private set; }

    /// <summary>How long a request should be. On a noisy wire, long ones may fail until the pause runs out.</summary>
    public int RequestWords { get; private set; } = Frame.MaxRequestWords;

    /// <summary>Whether the wire is known to lead to a board's console, where no other baud may be tried.</summary>
    public bool IsOnConsole { get; set; }

    /// <summary>Whether a board is known to be there, and what it sends for this request arrives damaged.</summary>
    private bool IsNoisy => _hasAnswered && _heardBytes;

    private TimeSpan RoundTrip => ResendAfter + TimeSpan.FromSeconds(20.0 * Frame.MaxBytes / wire.Baud);

    public static byte[] Encode(int header, ReadOnlySpan<int> payload)
    {
        var writer = new FrameWriter();
        payload.CopyTo(writer.Payload);
        writer.Begin(header, payload.Length);
        while (!writer.Step()) { }

        return writer.Bytes[..writer.Length];
    }

    /// <summary>The reply's payload.</summary>
    /// <param name="request">What to ask.</param>
    /// <param name="arguments">The request's payload.</param>
    /// <param name="leastResults">A shorter reply is a fault of the firmware.</param>
    /// <param name="work">How long the board may need before it can answer.</param>
    public int[] Ask(Request request, ReadOnlySpan<int> arguments, int leastResults = 0, TimeSpan work = default)
    {
        byte[] frame = NextFrame(request, arguments);
        TimeSpan wait = RoundTrip + (work < LongestResendWait ? work : LongestResendWait);

        // Tries are counted and not timed, so a host that was held up does not blame the board.
        TimeSpan patience = (_hasAnswered ? Patience : FirstPatience) + 4 * work;
        for (int tries = 0; tries * wait < patience * (IsNoisy ? NoisyPatienceFactor : 1); tries++, Resends++)
        {
            wire.Write(frame);
            if (AwaitReply(request, wire.Now + wait) is { } results)
            {
                _hasAnswered = true;
                RequestWords = Math.Clamp(
                    tries == 0 ? RequestWords + 1 : RequestWords / (tries + 1),
                    FewestRequestWords,
                    Frame.MaxRequestWords
                );
                return results.Length >= leastResults ? results : throw Garbled(request);
            }
        }

        throw Silence();
    }

    /// <summary>The next frame of an answer that has several, or null if it does not come in time.</summary>
    public int[]? AwaitMore(Request request) => AwaitReply(request, wire.Now + RoundTrip);

    /// <summary>Whether a board answers at all, within about this time.</summary>
    public bool IsAnswered(TimeSpan patience, Request request = Request.Info)
    {
        for (TimeSpan end = wire.Now + patience; wire.Now < end;)
        {
            wire.Write(NextFrame(request, []));
            if (AwaitReply(request, wire.Now + RoundTrip) is not null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Asks for the start of the settings, in a way that draws an answer from a debugger too.</summary>
    /// <returns>Null if the firmware does not answer. It is asked at least once.</returns>
    public int[]? Probe(TimeSpan patience)
    {
        wire.Write([.. Enumerable.Repeat((byte)'U', BytesPerRejection)]);
        byte[] frame = NextFrame(Request.ReadSettings, [0]);
        TimeSpan end = wire.Now + patience;
        int[]? settings;
        do
        {
            wire.Write(frame);
            settings = AwaitReply(Request.ReadSettings, wire.Now + RoundTrip);
        } while (settings is null && !_heardDebugger && wire.Now < end);

        return settings;
    }

    public static DeviceException Garbled(Request request) =>
        new($"The board's reply to the request {request} makes no sense.", "Run `nanofilter deploy`.");

    /// <summary>A frame that nanoFramework's debugger cannot take for a command, wherever it starts to read.</summary>
    /// <remarks>
    /// It accepts any header whose last word is at most 1,024, which takes two zeros in a row. Those occur only
    /// between frames, so sequence numbers are skipped until the byte before them makes the word too large.
    /// </remarks>
    private byte[] NextFrame(Request request, ReadOnlySpan<int> arguments)
    {
        _heardBytes = false;
        _replies.Clear();
        byte[] frame;
        do
        {
            _sequence = (_sequence + 1) & 0xFFFF;
            frame = Encode(Frame.Header((int)request, _sequence), arguments);
        } while (frame[^2] <= 4);

        return frame;
    }

    private int[]? AwaitReply(Request request, TimeSpan end)
    {
        for (TimeSpan left = end - wire.Now; _replies.Count == 0 && left > TimeSpan.Zero; left = end - wire.Now)
        {
            foreach (byte value in _received.AsSpan(0, wire.Read(_received, left)))
            {
                _heardBytes = true;
                if ((_lastBytes = (_lastBytes << 8) | value) == DebuggerMarker)
                {
                    _heardDebugger = IsOnConsole = true;
                }

                bool isOurs = _reader.Push(value) && Frame.SequenceOf(_reader.Header) == _sequence;
                if (isOurs && ResultsOf(request) is { } words)
                {
                    _replies.Enqueue(words);
                }
            }
        }

        return _replies.TryDequeue(out int[]? results) ? results : null;
    }

    private int[]? ResultsOf(Request request)
    {
        int version = Frame.VersionOf(_reader.Header),
            type = Frame.TypeOf(_reader.Header);
        if (version != Frame.Version)
        {
            throw new DeviceException(
                $"The board on {wire.Name} speaks version {version} of the link, and this tool {Frame.Version}.",
                "Run `nanofilter deploy`, or update the tool."
            );
        }

        if (type == Frame.RefusedType && (Refusal)_reader.Payload[0] == Refusal.DebuggerListens)
        {
            throw new DeviceException(
                $"The board cannot take {wire.Name} from nanoFramework's debugger, so it refuses the link there.",
                UseAnAdapter
            );
        }

        _heardEcho |= type == (int)request;
        return type == Frame.RefusedType ? throw new RefusedException(request, (Refusal)_reader.Payload[0])
            : type == ((int)request | Frame.ReplyFlag) ? _reader.Payload[.._reader.PayloadWords]
            : null;
    }

    private DeviceException Silence() =>
        (_hasAnswered, _heardEcho, _heardBytes) switch
        {
            (true, _, true) => new(
                $"Replies from the board on {wire.Name} keep arriving damaged.",
                "Check the cable, or lower baud."
            ),
            (true, _, _) => new($"The board on {wire.Name} stopped answering.", "Check its power and its cable."),
            _ when _heardDebugger => new(
                $"nanoFramework answers on {wire.Name}, but the firmware's link does not.",
                "Run `nanofilter deploy` on this port. If the board was set up for an adapter, or this is the chip's "
                    + "native USB, name the adapter's port."
            ),
            (_, true, _) => new(
                $"{wire.Name} echoes what is sent, and no board answers.",
                "Check that TX is not wired to RX."
            ),
            _ when IsOnConsole => new(
                $"Nothing answers on {wire.Name}.",
                "Check that it is the board's own USB socket, and run `nanofilter deploy`. If it is an adapter, "
                    + "state its tx_pin, rx_pin and baud in nf.config."
            ),
            (_, _, true) => new(
                $"Bytes arrive on {wire.Name}, but no reply from the firmware.",
                $"Check that the board has the firmware, and that its link is on this port at {wire.Baud} baud."
            ),
            _ => new(
                $"Nothing answers on {wire.Name}.",
                "Check that the board has power and the firmware. With an adapter, TX and RX must cross over."
            ),
        };
}
