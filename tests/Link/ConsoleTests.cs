using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Link;

/// <summary>The link on a board's own USB socket, where the virtual debugger throws at a stray command.</summary>
public sealed class ConsoleTests
{
    private const int DebuggerBaud = 921_600;
    private const string OnConsole = "tx_pin = 1\nrx_pin = 3\nbaud = 921600",
        OnAdapter = "tx_pin = 32\nrx_pin = 33\nbaud = 115200";

    private static BoardOptions Timed => Boards.Timed(1).Holding(Boards.Lowpass);

    [Theory]
    [InlineData("")]
    [InlineData(OnConsole)]
    [InlineData(OnAdapter)]
    public void TheLinkAndTheDebugger_TakeTurns_WithNoRebootOrLostSample(string config)
    {
        using EmulatorWire wire = Socket(Timed);
        for (int turn = 0; turn < 2; turn++)
        {
            Assert.True(wire.Board.IsConsoleTheDebuggers);
            wire.Baud = Config(config).Settings.Baud;
            BoardClient board = LinkSpeed.Connect(wire, Config(config));
            LinkSpeed.Search(board.Session);
            BoardCounters counters = board.CountersAfter(0.2);
            Assert.Equal((DebuggerBaud, 0, 0), (wire.Baud, counters.Overruns, counters.Pauses));

            // These would be a command to a debugger that still listened.
            wire.Write(new byte[100]);
            wire.Wait(TimeSpan.FromSeconds(0.1));
            Assert.Equal("lowpass", board.ReadInfo().Name);
            Assert.Equal(2, PingsUntilAnswered(wire));
        }

        Assert.Equal(0, wire.Board.Reboots);
    }

    [Theory]
    [InlineData("half a frame")]
    [InlineData("pause")]
    [InlineData("vectors")]
    [InlineData("overload")]
    public void TheDebugger_GetsTheConsoleBack_WhereverAHostLeftOff(string state)
    {
        using EmulatorWire wire = Socket(state == "overload" ? Boards.Timed(2000).Holding(Boards.Lowpass) : Timed);
        var board = new BoardClient(wire);
        Assert.Equal(state == "overload", board.CountersAfter(0.3).Overruns > 0);
        switch (state)
        {
            case "half a frame":
                wire.Write([0, 20, 1, 2]);
                break;
            case "pause":
                board.Upload([1, 2, 3]);
                break;
            case "vectors":
                board.Session.Ask(Request.BeginVectors, [(int)KernelKind.Table]);
                break;
        }

        Assert.False(wire.Board.IsConsoleTheDebuggers);
        Assert.Equal(2, PingsUntilAnswered(wire));
        Assert.True(wire.Board.IsConsoleTheDebuggers);
    }

    [Fact]
    public void NoRunOfFrames_HasAWordThatTheDebuggerWouldTakeForASize()
    {
        List<byte> sent = [];
        var wire = new TamperedWire(Socket(new BoardOptions()))
        {
            ToBoard = bytes =>
            {
                sent.AddRange(bytes);
                return bytes;
            },
        };
        using BoardClient board = LinkSpeed.Connect(wire, BoardConfig.None);
        board.Upload(new int[500]);
        for (int request = 0; request < 1500; request++)
        {
            board.Session.Ask(Request.Upload, [0, request]);
        }

        byte[] line = [.. sent];
        Assert.InRange(Enumerable.Range(0, line.Length - 3).Min(at => BitConverter.ToUInt32(line, at)), 1025u, ~0u);
    }

    [Theory]
    [InlineData("")]
    [InlineData(OnConsole)]
    [InlineData(OnAdapter)]
    public void WhereOnlyTheDebuggerListens_NoOtherBaudIsTried(string config)
    {
        using var wire = new EmulatorWire(new BoardOptions());
        wire.Board.Cable = new Cable(Config(config).Settings.Baud, 1, 3);
        BoardClient board = LinkSpeed.Connect(wire, Config(config));
        LinkSpeed.Search(board.Session);

        Assert.Contains("nanoFramework answers", Assert.Throws<DeviceException>(board.ReadInfo).Message);
        Assert.Equal(DebuggerBaud, wire.Baud);
    }

    [Fact]
    public void ASlowDebugger_IsHeard_BeforeASlowerBaudIsTried()
    {
        using var wire = new EmulatorWire(new BoardOptions { DebuggerBaud = 115_200 });
        wire.Board.Cable = new Cable(115_200, 1, 3);
        BoardClient board = LinkSpeed.Connect(wire, BoardConfig.None);
        LinkSpeed.Search(board.Session);

        Assert.Contains("nanoFramework answers", Assert.Throws<DeviceException>(board.ReadInfo).Message);
        Assert.Equal(115_200, wire.Baud);
    }

    [Fact]
    public void SettingsThatWouldHideTheDebugger_AreGivenUp()
    {
        using var wire = new EmulatorWire(new() { Settings = new Settings { TxPin = 1, RxPin = 3, Baud = 57_600 } });
        wire.Board.Cable = new Cable(DebuggerBaud, 1, 3);
        wire.Wait(TimeSpan.FromSeconds(0.1));

        Assert.Equal(1, PingsUntilAnswered(wire));
    }

    [Fact]
    public void AWrongBaud_IsACommandToTheDebugger()
    {
        using EmulatorWire wire = Socket(new BoardOptions());
        wire.Baud = 115_200;

        Assert.Contains("stray bytes", Assert.Throws<DeviceException>(new BoardClient(wire).ReadInfo).Message);
    }

    [Theory]
    [InlineData("", 3.5)]
    [InlineData(OnAdapter, 0.2)]
    public void ABoardOnAnAdapter_IsStillFound(string config, double withinSeconds)
    {
        using var wire = new EmulatorWire(Timed);
        wire.Board.Cable = new Cable(115_200, 32, 33);
        BoardClient board = LinkSpeed.Connect(wire, Config(config));

        Assert.InRange(wire.Now.TotalSeconds, 0, withinSeconds);
        Assert.Equal(("lowpass", 115_200), (board.ReadInfo().Name, wire.Baud));
    }

    [Fact]
    public void ABoardThatCannotMoveItsDebugger_RefusesTheLink_AndRebootsToGiveTheConsoleBack()
    {
        using EmulatorWire wire = Socket(Timed with { Faults = Fault.FixedDebugger });

        Assert.Contains("USB-UART adapter", Assert.Throws<DeviceException>(new BoardClient(wire).ReadInfo).Message);
        Assert.True(new DebuggerSession(wire).Connect(TimeSpan.FromSeconds(4)));
        Assert.Equal(1, wire.Board.Reboots);
    }

    [Fact]
    public void NewSettings_AreTakenAcrossAReboot_ButNotAnotherBaud()
    {
        using EmulatorWire wire = Socket(Timed);
        BoardClient board = LinkSpeed.Connect(wire, BoardConfig.None);
        Settings old = board.ReadInfo().Settings;
        BoardInfo Send(string config) => SettingsTransfer.Send(board, old, Config(config).Wanted.Over(old), _ => { });

        Assert.Contains("keeps to the debugger's", Assert.Throws<InputException>(() => Send(OnAdapter)).Message);
        Assert.Equal((1400, 1), (Send("adc_zero = 1400").AdcZero, wire.Board.Reboots));
    }

    private static BoardConfig Config(string text) => BoardConfig.Of(TomlReader.Parse(text, "nf.config"));

    private static EmulatorWire Socket(BoardOptions options)
    {
        var wire = new EmulatorWire(options with { Settings = Config(OnConsole).Settings });
        wire.Board.Cable = new Cable(DebuggerBaud, 1, 3);
        wire.Wait(TimeSpan.FromSeconds(0.1));
        return wire;
    }

    private static int PingsUntilAnswered(IWire wire)
    {
        int pings = 0;
        var counted = new TamperedWire(wire)
        {
            ToBoard = bytes =>
            {
                pings++;
                return bytes;
            },
        };
        Assert.True(new DebuggerSession(counted).Connect(TimeSpan.FromSeconds(1)));
        return pings;
    }
}
