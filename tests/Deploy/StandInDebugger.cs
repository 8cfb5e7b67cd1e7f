using System.Text;
using NanoFilter.StandIns;

namespace NanoFilter.Tests.Deploy;

/// <summary>The USB socket of a stand-in board, on which nanoFramework's debugger answers in virtual time.</summary>
internal sealed class StandInDebugger(string port) : IWire
{
    /// <summary>Some systems restart a board as they open its port, so each session meets it starting.</summary>
    private static readonly TimeSpan Awake = TimeSpan.FromSeconds(1.2),
        Started = TimeSpan.FromSeconds(2.5);

    private const int Partition = 0x1E0000;

    private readonly StandInBoard _board = StandInBoard.Load(port);
    private readonly Queue<byte> _sent = new("ets Jun  8 2016 00:22:57\r\n"u8.ToArray());
    private byte[] _heldBack = [];
    private int _requests;
    private bool _isStopped;
    private TimeSpan? _restartsAt;
    private TimeSpan _lastPacket;

    public string Name => port;

    public int Baud { get; set; }

    public TimeSpan Now { get; private set; }

    private int OwnBaud => _board.Target == "ESP32_PICO" ? 115_200 : 921_600;

    /// <summary>The loader skips an assembly whose checksum differs.</summary>
    private StandInAssembly[] Loaded =>
        [
            .. StandInAssembly
                .AllIn(_board.Deployment)
                .Where(assembly => assembly.NativeChecksum == _board.Checksums().GetValueOrDefault(assembly.Name))
                .Take(Now < Started ? 0 : int.MaxValue),
        ];

    public void Write(ReadOnlySpan<byte> bytes)
    {
        Assert.Equal(BitConverter.ToInt32(bytes[28..]), bytes.Length - 32);
        Assert.InRange(bytes.Length - 32, 0, 1024);
        bool isDeaf = _board.Target is null || _board.IsHung || Now < Awake || Now >= _restartsAt;

        // The receiver sleeps for a tick after each packet, and a long one overflows its UART meanwhile.
        Assert.False(bytes.Length > 384 && Now - _lastPacket < TimeSpan.FromMilliseconds(10));
        _lastPacket = Now;
        LineFault fault = _board.Line == LineFault.CutReplies || ++_requests % 5 == 0 ? _board.Line : LineFault.None;
        if (isDeaf || Baud != OwnBaud || Baud > _board.BridgeMaxBaud || fault == LineFault.LostRequests)
        {
            return;
        }

        int command = BitConverter.ToInt32(bytes[16..]);
        byte[]? payload = Answer(command, bytes[32..].ToArray());
        if (fault == LineFault.WrongBytes && payload is [_, ..])
        {
            payload[payload.Length > 200 && command == 0x20 ? 10 : 0] ^= 0x31;
        }

        int flags = payload is null ? 0x4002 : 0x8002;
        byte[] reply = Packet(command, BitConverter.ToUInt16(bytes[20..]), flags, payload ?? []);
        byte[] arriving = fault switch
        {
            LineFault.LostReplies or LineFault.LateReplies => [],
            LineFault.CutReplies => reply[..20],
            _ => [.. _heldBack, .. Packet(command: 1, answered: 0, flags: 1, Text("Ready.\r\n", 8)), .. reply],
        };
        _heldBack = fault == LineFault.LateReplies ? reply : [];
        Array.ForEach(arriving, _sent.Enqueue);
    }

    public int Read(byte[] buffer, TimeSpan timeout)
    {
        // A packet comes in pieces.
        int count = 0;
        while (count < 29 && _sent.TryDequeue(out buffer[count]))
        {
            count++;
        }

        Wait(count == 0 ? timeout : TimeSpan.FromMicroseconds(300));
        return count;
    }

    public void Wait(TimeSpan time) => Now += time;

    /// <summary>A board goes on answering for a while before it restarts, which cuts off the next session.</summary>
    public void Dispose() => (Now < _restartsAt ? _board with { IsHung = true } : _board).Save(port);

    private static byte[] Words(params int[] words) => [.. words.SelectMany(BitConverter.GetBytes)];

    private static byte[] Text(string text, int size) => Encoding.UTF8.GetBytes(text.PadRight(size, '\0'));

    private static byte[] Of(Version version) =>
        Words(version.Major | (version.Minor << 16), version.Build | (version.Revision << 16));

    /// <summary>A stock image leaves both checksums at zero.</summary>
    private static byte[] Packet(int command, int answered, int flags, byte[] payload) =>
        [.. "NFPKTV1\0"u8, .. Words(0, 0, command, answered << 16, flags, payload.Length), .. payload];

    private byte[]? Answer(int command, byte[] payload)
    {
        int Word(int index) => BitConverter.ToInt32(payload, 4 * index);
        switch (command)
        {
            case 0:
                return Words(0x10000, 0);
            case 3:
                Program(Word(0) - Partition, payload.AsSpan(8, Word(1)));
                return Words(0);
            case 4:
                // Asked about its runtime, a board crashes. Within the partition it always sums from the start.
                Assert.Equal(Partition, Word(0));
                return Words(DebuggerSession.CrcOf(_board.Deployment.AsSpan(0, Word(1))));
            case 5:
                Assert.Equal((Partition, true), (Word(0), _isStopped));
                _board.Deployment = _board.FailedErasures-- > 0 ? _board.Deployment : [];
                return Words(0);
            case 7:
                _board.WasFullyRebooted = Word(0) == 0;
                _board.Deployment = _board.LosesImage ? [] : _board.Deployment;
                _restartsAt ??= Now + TimeSpan.FromSeconds(1.2);
                return [];
            case 0xC:
                return Words(0x10000, 1, 0x1D0000, 0x20, Partition, 1, 0x1C0000, 0x150, 0x3C0000, 1, 0x40000, 0x30);
            case 0xF:
                return _board.Wifi is [] ? null : [.. _board.Wifi];
            case 0x10:
                _board.Wifi = _board.RefusedFile == "wifi" ? _board.Wifi : payload[20..];
                return Words(0);
            case 0x11:
                return Words(Store(Word(0), Word(1), Word(2), payload[12..]));
            case 0x20:
                byte[] version = Of(Version.Parse(_board.ClrVersion));
                byte[] names = [.. Text("nanoCLR", 128), .. Text(_board.Target!, 32), .. Text("ESP32", 160)];
                return [.. new byte[8], .. version, .. names];
            case 0x20001:
                _isStopped |= Word(0) < 0;
                int state = Now < Started ? 0 : Loaded is [] || _board.Crashes ? 0x800 : 0x400;
                return Words(state | (_isStopped ? DebuggerSession.Stopped : 0));
            case 0x20008 when Word(0) == 9:
                return Words(_board.Checksums().Count);
            case 0x20008:
                (string name, uint checksum) = _board.Checksums().ElementAt(payload[2]);
                return [.. Words((int)checksum, 100, 0), .. Text(name, 128)];
            case 0x20040:
                return Words([.. Enumerable.Range(1, Loaded.Length).Select(number => number << 16)]);
            case 0x20050:
                StandInAssembly assembly = Loaded[(Word(0) >> 16) - 1];
                return [.. Words(0), .. Of(assembly.Version), .. Text(assembly.Name, 512)];
            default:
                return null;
        }
    }

    /// <summary>Writing can only clear the bits of flash.</summary>
    private void Program(int offset, ReadOnlySpan<byte> data)
    {
        int more = Math.Max(0, offset + data.Length - _board.Deployment.Length);
        _board.Deployment = [.. _board.Deployment, .. Enumerable.Repeat((byte)0xFF, more)];
        for (int i = 0; i < data.Length; i++)
        {
            _board.Deployment[offset + i] &= data[i];
        }
    }

    private int Store(int operation, int length, int offset, byte[] rest)
    {
        const int Done = 1,
            WriteError = 0x10,
            DeleteError = 0x20;
        if (_board.HasOldFileCommand)
        {
            // It takes the length for the name's. Any but zero has it write to a name made of the data.
            Assert.Equal(0, length);
            return WriteError;
        }

        int end = Array.IndexOf(rest, (byte)0);
        string name = Encoding.UTF8.GetString(rest[@"I:\".Length..end]);
        Assert.Equal((length, operation == 3), (rest.Length - end - 1, offset > 0));
        _board.WasFullyRebooted &= operation == 2;
        return operation == 2 ? (_board.Files.Remove(name) ? Done : DeleteError)
            : _board.WriteFile(name, offset, rest[(end + 1)..]) ? Done
            : WriteError;
    }
}
