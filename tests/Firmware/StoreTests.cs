using NanoFilter.Emulator;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.Firmware;

public sealed class StoreTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void PowerCutAtAnyByte_LeavesTheOldFilterOrTheNew(int storedBefore, bool keepsOldTail)
    {
        Filter old = Boards.Lowpass,
            next = Boards.Average(9);
        var start = new BoardOptions();
        using (BoardClient board = start.Connect())
        {
            Array.ForEach(new[] { Boards.Average(8), old }[^storedBefore..], filter => board.Flash(filter));
        }

        int length = 4 * BoardImage.Of(next).Content.Length;
        for (int cutAt = 0; cutAt <= length; cutAt++)
        {
            var flash = new FailingFlash(
                start.Flash,
                (before, after) => [.. after[..cutAt], .. keepsOldTail ? before.Skip(cutAt) : []],
                new PowerOffException()
            );
            using (BoardClient board = (start with { Flash = flash }).Connect())
            {
                Assert.Throws<DeviceException>(() => board.Flash(next));
            }

            using BoardClient rebooted = (start with { Flash = flash }).Connect();
            Filter survivor = cutAt == length ? next : old;
            Assert.Equal((survivor.Name, BoardImage.KernelChecksum(survivor)), Identity(rebooted));
        }
    }

    [Fact]
    public void AFilterOnTrial_Runs_UntilAPowerCutOrItsEnd_AndLeavesTheSlotsInOrder()
    {
        var options = new BoardOptions { Input = _ => 8000 };
        var half = new Filter("half", 500, [new FirStage { Taps = [1], Shift = 1 }]);
        using (BoardClient board = options.Connect())
        {
            board.Flash(Boards.Average(2));
            board.Flash(Boards.Average(4));
            board.RunFromRam(BoardImage.Of(half));

            BoardInfo info = board.ReadInfo();
            Assert.Equal(("half", true, 1), (info.Name, info.IsTrial, info.Slot));
            Assert.Equal([4000], new BoardStream(board, info.StreamForm()).Read(1).Single().Outputs);
            Assert.Contains("in RAM", new BoardStatus(info, board.ReadCounters()).Lines().First().Text);
        }

        using (BoardClient board = options.Connect())
        {
            Assert.Equal(("average-4", false), (board.ReadInfo().Name, board.ReadInfo().IsTrial));
            board.RunFromRam(BoardImage.Of(half));
            board.EndTrial();
            Assert.Equal(("average-4", false), (board.ReadInfo().Name, board.ReadInfo().IsTrial));
            board.RunFromRam(BoardImage.Of(half));
            Assert.False(board.Flash(Boards.Lowpass).IsTrial);
        }

        using BoardClient rebooted = options.Connect();
        Assert.Equal(("lowpass", 0), (rebooted.ReadInfo().Name, rebooted.ReadInfo().Slot));
    }

    [Fact]
    public void Stores_TakeTurnsInTheSlots_AndTheNewestBoots()
    {
        var options = new BoardOptions();
        for (int i = 0; i < 5; i++)
        {
            using BoardClient board = options.Connect();
            Assert.Equal(i == 0 ? null : $"average-{i}", board.ReadInfo().Name);
            Assert.Equal(i % 2, board.Flash(Boards.Average(i + 1)).Slot);
        }
    }

    [Fact]
    public void SequenceNumbers_MayWrap()
    {
        FilterImage image = BoardImage.Of(Boards.Lowpass);
        image.Renumber(int.MaxValue);
        var options = new BoardOptions { Flash = VirtualFlash.Holding(image) };
        using (BoardClient board = options.Connect())
        {
            board.Flash(Boards.Average(2));
        }

        using BoardClient rebooted = options.Connect();
        Assert.Equal("average-2", rebooted.ReadInfo().Name);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AWriteThatFails_IsReported_AndTheOldFilterRunsOn(bool isSilent)
    {
        var flash = new FailingFlash(
            VirtualFlash.Holding(BoardImage.Of(Boards.Lowpass)),
            (_, after) => after[..^4],
            isSilent ? null : new IOException("The disk is full.")
        );
        using BoardClient board = new BoardOptions { Flash = flash }.Connect();

        Assert.Equal(Refusal.FlashFailed, Assert.Throws<RefusedException>(() => board.Flash(Boards.Average(3))).Reason);
        Assert.Equal(("lowpass", false), (board.ReadInfo().Name, board.ReadCounters().IsPaused));
    }

    [Fact]
    public void TheBoardItself_RefusesWhatItCannotHoldOrRun()
    {
        int[] unstable = BoardImage.Of(Boards.Lowpass).Content,
            damaged = [.. unstable];
        unstable[^2] = 1 << 29;
        Envelope.Seal(unstable, FilterImage.Magic, FilterImage.CurrentFormat);
        damaged[^2]++;
        using BoardClient board = new BoardOptions().Holding(Boards.Average(2)).Connect();

        Assert.Equal(
            [Refusal.Unstable, Refusal.Damaged, Refusal.OutOfMemory, Refusal.OutOfMemory],
            new[] { unstable, damaged, BoardImage.Of(Boards.Average(2000)).Content, new int[10_000] }.Select(words =>
                Assert
                    .Throws<RefusedException>(() =>
                    {
                        board.Upload(words);
                        board.Session.Ask(Request.Store, []);
                    })
                    .Reason
            )
        );
        Assert.Equal("average-2", board.ReadInfo().Name);
    }

    private static (string?, int) Identity(BoardClient board) =>
        board.ReadInfo() is var info ? (info.Name, info.KernelChecksum) : default;
}
