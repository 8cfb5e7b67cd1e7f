using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Tests.Link;

namespace NanoFilter.Tests.Firmware;

/// <summary>Whatever goes wrong, the board still answers and says what it was.</summary>
public sealed class FailureTests
{
    private static BoardOptions Timed => new BoardOptions { Realism = Realism.Timing }.Holding(Boards.Lowpass);

    [Fact]
    public void AnAdcThatThrows_HaltsTheFilter_UntilNewSettingsCureIt()
    {
        var adc2 = new Settings { InputAdcChannel = 14 };
        using BoardClient board = (Timed with { Settings = adc2, Faults = Fault.Wifi }).Connect();
        board.Wire.Wait(TimeSpan.FromSeconds(10));

        Assert.Equal(new BoardFailure(FailedWork.Filtering, "ADC2 is in use by Wi-Fi.", 9, 4), Health(board).Failure);
        Assert.Contains("a lower one", Assert.Throws<DeviceException>(board.RequireRunning).Message);
        Assert.Contains("Wi-Fi", Assert.Throws<DeviceException>(() => board.Flash(Boards.Average(3))).Message);
        Assert.Contains("Wi-Fi", Assert.Throws<DeviceException>(() => new Capture().Read(board, 9).Count()).Message);

        SettingsTransfer.Send(board, adc2, new Settings(), _ => { });
        Assert.Equal(("lowpass", null), (board.RequireRunning().Name, Health(board).Failure));
    }

    [Fact]
    public void AfterAClrOnlyReboot_ItRebootsFullyOnce_EachTime()
    {
        BoardOptions options = Timed with { Faults = Fault.ClrReboot };
        for (int time = 0; time < 2; time++)
        {
            var wire = new EmulatorWire(options);
            using var board = new BoardClient(wire);

            Assert.InRange(board.CountersAfter(5).Samples, 3 * 360, 4 * 360);
            Assert.Equal((1, null), (wire.Board.Reboots, Health(board).Failure));
        }
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public void ADacThatNeverOpens_BringsNoLoopOfReboots(bool isFlashSound, int reboots)
    {
        VirtualFlash flash = isFlashSound
            ? new VirtualFlash()
            : new FailingFlash(new(), (_, _) => [], new IOException());
        var wire = new EmulatorWire(Timed with { Faults = Fault.DeadDac, Flash = flash });
        using var board = new BoardClient(wire);
        wire.Wait(TimeSpan.FromSeconds(20));

        Assert.Equal((reboots, true), (wire.Board.Reboots, Health(board).IsHalted));
        Assert.Equal(FailedWork.OpeningSink, Health(board).Failure!.Work);
    }

    [Fact]
    public void ADamagedSlot_IsReported_UntilTheNextStore()
    {
        BoardOptions options = Timed;
        options.Flash.Write("filter1.bin", Words.ToBytes(BoardImage.Of(Boards.Average(4)).Content)[..^3]);
        using BoardClient board = options.Connect();

        Assert.Equal("lowpass", board.RequireRunning().Name);
        Assert.Equal([Refusal.None, Refusal.Damaged], Health(board).SlotProblems);
        Assert.Empty(board.Flash(Boards.Average(3)).Health.Problems(new Settings()));
    }

    [Fact]
    public void AFilterThatWasTooLarge_DoesNotComeBackWithMoreMemory()
    {
        FilterImage large = BoardImage.Of(Boards.Average(2000));
        large.Renumber(7);
        var options = new BoardOptions();
        options.Flash.Write("filter1.bin", Words.ToBytes(large.Content));
        using BoardClient board = options.Connect();
        Assert.Equal([Refusal.None, Refusal.OutOfMemory], Health(board).SlotProblems);
        board.Flash(Boards.Lowpass);

        var more = new Settings { HeapBytes = 1 << 20 };
        Assert.Equal("lowpass", SettingsTransfer.Send(board, new Settings(), more, _ => { }).Name);
    }

    [Theory]
    [InlineData(20, 88, "would not open")]
    [InlineData(18, 51, "damaged")]
    public void UselessSettings_GiveWayToTheDefaults(int txPin, int length, string problem)
    {
        BoardOptions options = Timed;
        options.Flash.Write("settings.bin", Words.ToBytes(new Settings { TxPin = txPin }.ToWords())[..length]);
        var wire = new EmulatorWire(options);
        wire.Board.Cable = new Cable(115_200, 32, 33);
        using var board = new BoardClient(wire);

        Assert.Contains(problem, Assert.Single(board.RequireRunning().Health.Problems(new Settings())));
    }

    [Fact]
    public void AFloatingRxPin_DoesNotUpsetTheLoop()
    {
        using BoardClient board = (Timed with { Faults = Fault.FloatingRx }).Connect();
        BoardCounters counters = board.CountersAfter(10);

        Assert.Equal((0, 0), (counters.Overruns, counters.Pauses));
    }

    [Fact]
    public void Requests_StayWithin120Bytes_PastWhichTheDriverLosesSome()
    {
        var wire = new TamperedWire(new EmulatorWire(Timed));
        using var board = new BoardClient(wire);
        int longest = 0;
        wire.ToBoard = frame => (longest = Math.Max(longest, frame.Length)) > 0 ? frame : [];
        board.Flash(Boards.Average(500, 10));
        board.RunVectors(KernelKind.Table, new int[500], 16, TimeSpan.FromMilliseconds(1));
        Assert.Equal((119, 0), (longest, board.Session.Resends));

        board.Session.Ask(Request.BeginUpload, [28]);
        Array.ForEach(new int[8], _ => board.Session.Ask(Request.Upload, new int[29]));
        Assert.Equal(2, board.Session.Resends);
    }

    private static BoardHealth Health(BoardClient board) => board.ReadInfo().Health;
}
