using NanoFilter.Board.Hil;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Link;

public sealed class LinkTests : IDisposable
{
    private static readonly Filter Chain = RandomFilters.Of(
        Boards.Lowpass.Stages[0],
        RandomFilters.Fir(new Random(1), 99, 0)
    );

    private readonly BoardOptions _options = Boards.Timed(1);
    private readonly TamperedWire _wire;
    private readonly BoardClient _board;

    public LinkTests()
    {
        _wire = new TamperedWire(new EmulatorWire(_options));
        _board = new BoardClient(_wire);
    }

    [Theory]
    [InlineData("drop")]
    [InlineData("flip")]
    [InlineData("flip 1%")]
    [InlineData("repeat")]
    [InlineData("repeat frames")]
    [InlineData("delay")]
    [InlineData("boot text")]
    public void FlashAndHil_Succeed_OnADamagedLink(string damage)
    {
        var random = new Random(1);
        int hits = 0;
        (_wire.ToBoard, _wire.ToHost) = (Damager(), Damager());

        BoardInfo info = _board.Flash(Chain);
        HilCheck[] checks = _board.InPause(() => DigitalTest.Run(_board, Chain, info));

        Assert.True(hits > 5);
        Assert.All(checks, check => Assert.Equal(HilVerdict.Passed, check.Verdict));

        // A store that took effect twice would have filled both slots.
        Assert.Equal(Words.ToBytes(BoardImage.Of(Chain).Content), _options.Flash.Read("filter0.bin"));
        Assert.Null(_options.Flash.Read("filter1.bin"));

        bool Hit(double chance) => random.NextDouble() < chance && ++hits > 0;

        Func<byte[], byte[]> Damager()
        {
            byte[] held = [];
            return bytes =>
                damage switch
                {
                    "drop" => [.. bytes.Where(_ => !Hit(0.003))],
                    "flip" => [.. bytes.Select(value => Hit(0.003) ? (byte)(value ^ (1 << random.Next(8))) : value)],
                    "flip 1%" => [.. bytes.Select(value => Hit(0.01) ? (byte)~value : value)],
                    "repeat" => [.. bytes.SelectMany(value => Enumerable.Repeat(value, Hit(0.003) ? 2 : 1))],
                    "repeat frames" => Hit(0.5) ? [.. bytes, .. bytes] : bytes,
                    "boot text" => Hit(0.5) ? [.. "rst:0x1 (POWERON_RESET),boot:0x13\r\n"u8, .. bytes] : bytes,
                    _ => Delay([.. held, .. bytes]),
                };

            // The tail waits for the next bytes in the same direction, so it comes after a timeout.
            byte[] Delay(byte[] bytes)
            {
                int passed = Hit(0.3) ? random.Next(bytes.Length) : bytes.Length;
                held = bytes[passed..];
                return bytes[..passed];
            }
        }
    }

    [Fact]
    public void EveryReplyLostOnce_CostsOneResendEach_AndNothingHappensTwice()
    {
        int replies = 0;
        _wire.ToHost = bytes => bytes.Length > 0 && replies++ % 2 == 0 ? [] : bytes;
        _board.Flash(Chain);
        short[] input = [.. ExactModel.HardSignal(Chain).Take(300)];

        int[] samples = [.. input.Select(sample => (int)sample)];
        Assert.Equal(ExactModel.Run(Chain, samples), _board.RunVectors(KernelKind.Table, samples, 16, TimeSpan.Zero));
        Assert.Equal(replies / 2, _board.Session.Resends);
        Assert.Null(_options.Flash.Read("filter1.bin"));
    }

    [Fact]
    public void AHostThatIsHeldUpPastThePause_StartsItsJobAgain()
    {
        int frames = 0;
        _wire.ToBoard = bytes =>
        {
            _wire.Wait(TimeSpan.FromSeconds(++frames == 5 ? 5 : 0));
            return bytes;
        };

        Assert.Equal(BoardImage.KernelChecksum(Chain), _board.Flash(Chain).KernelChecksum);
        Assert.Equal(2, _board.ReadCounters().Pauses);
    }

    [Theory]
    [InlineData("silence", "Nothing answers")]
    [InlineData("echo", "TX is not wired to RX")]
    [InlineData("wrong baud", "115200 baud")]
    public void APortWithNoBoard_FailsWithinSeconds_WithTheLikelyCause(string trouble, string cause)
    {
        byte[] sent = [];
        _wire.ToBoard = bytes => (sent = bytes)[..0];
        _wire.ToHost = _ =>
            trouble switch
            {
                "echo" => sent,
                "wrong baud" => [0xF8, 0x00, 0x80],
                _ => [],
            };

        Assert.Contains(cause, Assert.Throws<DeviceException>(_board.ReadInfo).Message);
        Assert.InRange(_wire.Now.TotalSeconds, 2, 4);
    }

    [Fact]
    public void ALinkThatTurnsToNoise_IsGivenUp()
    {
        _board.ReadInfo();
        _wire.ToHost = bytes => [.. bytes.Reverse()];

        Assert.Contains("keep arriving damaged", Assert.Throws<DeviceException>(_board.ReadInfo).Message);
        Assert.InRange(_wire.Now.TotalSeconds, 20, 25);
    }

    [Fact]
    public void AnotherVersion_IsNamed_ByBothEnds()
    {
        _wire.ToBoard = bytes => WithVersion(bytes, 2);
        Assert.Equal(Refusal.UnknownVersion, Assert.Throws<RefusedException>(_board.ReadInfo).Reason);

        (_wire.ToBoard, _wire.ToHost) = (bytes => bytes, bytes => WithVersion(bytes, 7));
        Assert.Contains("version 7", Assert.Throws<DeviceException>(_board.ReadInfo).Message);

        static byte[] WithVersion(byte[] frame, int version) =>
            Reference.Decode(frame) is [int header, .. int[] rest]
                ? Reference.Encode([(header & ~0xFF) | version, .. rest])
                : frame;
    }

    [Fact]
    public void ABurstThatOverflowsTheRing_IsForgotten()
    {
        _board.Flash(Boards.Average(400, 100_000), force: true);
        _wire.Write(Enumerable.Repeat((byte)0x55, 5_000).ToArray());

        Assert.Equal("average-400", _board.ReadInfo().Name);
    }

    [Fact]
    public void WellFramedNonsense_IsAlwaysAnswered_AndHarmsNothing()
    {
        _board.Flash(Chain);
        var random = new Random(3);
        int[] edges = [0, 0, 1, 1, 2, 3, 4, 5, 28, 56, 57, 128, 255, 256, -1, 1 << 20, int.MaxValue, int.MinValue];
        HashSet<Refusal> outcomes = [];
        for (int i = 0; i < 4_000; i++)
        {
            int length = random.Next(3) > 0 ? random.Next(3) : random.Next(Frame.MaxPayloadWords + 1);
            int[] arguments = [.. Enumerable.Range(0, length).Select(_ => edges[random.Next(edges.Length)])];
            Exception? error = Record.Exception(() => _board.Session.Ask((Request)random.Next(20), arguments));
            outcomes.Add(error is null ? Refusal.None : Assert.IsType<RefusedException>(error).Reason);
        }

        _board.Resume();
        Assert.Equal(BoardImage.KernelChecksum(Chain), _board.ReadInfo().KernelChecksum);
        HashSet<Refusal> expected = [Refusal.None, Refusal.UnknownRequest, Refusal.BadArgument, Refusal.Damaged];
        Assert.Superset(expected, outcomes);
    }

    [Fact]
    public void Flash_TakesUnderASecondOfBoardAndLinkTime()
    {
        _board.Flash(Boards.Average(255, 100));

        Assert.InRange(_wire.Now.TotalSeconds, 0.1, 1);
    }

    public void Dispose() => _board.Dispose();
}
