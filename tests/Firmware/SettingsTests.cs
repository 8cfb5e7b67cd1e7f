using NanoFilter.Emulator;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.Firmware;

public sealed class SettingsTests
{
    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(1, true)]
    public void PowerCutAtAnyByte_EvenTwice_LeavesTheOldSettingsOrTheNew(int soundWrites, bool keepsOldTail)
    {
        var start = new VirtualFlash();
        start.Write("settings.bin", Words.ToBytes(new Settings { AdcZero = 100 }.ToWords()));
        HashSet<int> survivors = [];
        for (int cutAt = 0; cutAt <= 52; cutAt++)
        {
            VirtualFlash once = Cut(start, 200, soundWrites),
                twice = Cut(once, 300, 0);
            survivors.Add(AdcZeroOf(once));
            Assert.Contains(AdcZeroOf(twice), new[] { AdcZeroOf(once), 300 });

            VirtualFlash Cut(VirtualFlash source, int adcZero, int sound)
            {
                var flash = new FailingFlash(
                    source,
                    (before, after) => [.. after[..cutAt], .. keepsOldTail ? before.Skip(cutAt) : []],
                    new PowerOffException()
                )
                {
                    SoundWrites = sound,
                };
                using BoardClient board = new BoardOptions { Flash = flash }.Connect();
                Assert.Throws<DeviceException>(() => Send(board, new Settings { AdcZero = adcZero }));
                return flash;
            }
        }

        Assert.Equal(soundWrites == 0 ? [100] : keepsOldTail ? [100, 200] : [200], survivors.Order());
    }

    [Fact]
    public void NewChannelsAndZero_AreUsedAtOnce_AndTheFilterStays()
    {
        BoardOptions options = new BoardOptions { Realism = Realism.Timing }.Holding(Boards.Lowpass);
        using BoardClient board = options.Connect();
        Send(board, new Settings { InputAdcChannel = 0, OutputDacChannel = 1, TestDacChannel = 0, AdcZero = 900 });

        Assert.Equal("lowpass", board.RequireRunning().Name);
        Assert.All(new Capture().Read(board, 20), sample => Assert.Equal((900, 128), (sample.Adc, sample.Output)));
    }

    [Fact]
    public void ANewLink_IsKeptOnceTheHostAnswersThroughIt()
    {
        var options = new BoardOptions { Realism = Realism.Timing };
        var wire = new EmulatorWire(options);
        wire.Board.Cable = new Cable(115_200, 32, 33);
        using (var board = new BoardClient(wire))
        {
            SettingsTransfer.Send(board, new Settings(), new Settings { Baud = 9600, TxPin = 18, RxPin = 19 }, _ =>
            {
                wire.Wait(TimeSpan.FromSeconds(45));
                wire.Board.Cable = wire.Board.Cable with { TxPin = 18, RxPin = 19 };
            });
            Assert.False(board.CountersAfter(70).IsPaused);
            Assert.Equal(1, wire.Board.Reboots);
        }

        using var rebooted = new BoardClient(new EmulatorWire(options) { Baud = 115_200 });
        LinkSpeed.Search(rebooted.Session);
        Assert.Equal((9600, 18), (rebooted.Wire.Baud, rebooted.ReadInfo().Settings.TxPin));
    }

    [Theory]
    [InlineData(18, 33)]
    [InlineData(32, 19)]
    [InlineData(20, 33)]
    public void NewPins_FallBack_UnlessBothWiresWork(int txPin, int rxPin)
    {
        var wire = new EmulatorWire(new BoardOptions { Realism = Realism.Timing }.Holding(Boards.Lowpass));
        wire.Board.Cable = new Cable(115_200, 32, 33);
        using var board = new BoardClient(wire);
        var next = new Settings { TxPin = txPin, RxPin = rxPin, AdcZero = 5 };

        Assert.Contains("goes back", Assert.Throws<DeviceException>(() => Send(board, next)).Message);
        Assert.Equal(new Settings().ToWords(), board.ReadInfo().Settings.ToWords());
        Assert.False(board.ReadCounters().IsPaused);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ANewBaud_FallsBack_IfTheHostGoesOrThePowerDoes(bool cutsPower)
    {
        var options = new BoardOptions { Realism = Realism.Timing };
        using BoardClient board = options.Connect();
        board.Upload(new Settings { Baud = 57_600 }.ToWords());
        board.Session.Ask(Request.StoreSettings, []);
        board.Wire.Wait(TimeSpan.FromSeconds(6));
        Assert.False(board.Session.IsAnswered(TimeSpan.FromSeconds(1)));

        board.Wire.Wait(TimeSpan.FromSeconds(cutsPower ? 0 : 12));
        using BoardClient later = cutsPower ? options.Connect() : board;
        Assert.Equal(115_200, later.ReadInfo().Settings.Baud);
    }

    private static void Send(BoardClient board, Settings next) =>
        SettingsTransfer.Send(board, board.ReadInfo().Settings, next, _ => { });

    private static int AdcZeroOf(VirtualFlash flash)
    {
        using BoardClient board = new BoardOptions { Flash = flash }.Connect();
        return board.ReadInfo().AdcZero;
    }
}
