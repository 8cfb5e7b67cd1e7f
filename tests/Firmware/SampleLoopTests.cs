using NanoFilter.Emulator;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.Firmware;

public sealed class SampleLoopTests
{
    [Theory]
    [InlineData(360, 500_000)] // 23 minutes
    [InlineData(44_100, 200_000)]
    [InlineData(333.333, 20_000)]
    [InlineData(700_000, 20_000)]
    [InlineData(1e6, 20_000)]
    [InlineData(0.001, 3_000)] // 35 days: the deadlines wrap
    public void Samples_StayWithinAMicrosecondOfTheirTicks(double rateHz, int count)
    {
        (long index, double worst) = (0, 0);
        RecordingRun.Run(
            new BoardOptions(),
            BoardImage.Of(Boards.Average(1, rateHz)),
            rateHz,
            new int[count],
            sample => worst = Math.Max(worst, Math.Abs(sample.Seconds - index++ / rateHz))
        );

        Assert.Equal(count, index);
        Assert.InRange(worst, 0, 1.02e-6);
    }

    [Theory]
    [InlineData(2048)]
    [InlineData(1371)]
    [InlineData(4000)]
    public void EveryAdcCode_ReachesTheDac_AsDocumented(int adcZero)
    {
        var loud = new Filter("loud", 1000, [new FirStage { Taps = [5], Shift = 2 }]);
        List<PinSample> pins = [];
        var board = new VirtualEsp32(
            new BoardOptions
            {
                Settings = new Settings { AdcZero = adcZero },
                Input = _ => pins.Count < 4096 ? 16 * (pins.Count - adcZero) : throw new PowerOffException(),
            }.Holding(loud)
        )
        {
            QuietNanos = 990_000,
            OnSample = (_, adc, dac) => pins.Add(new PinSample(0, adc, dac)),
        };
        board.Boot();

        Assert.Equal(Enumerable.Range(0, 4096), pins.Select(pin => pin.Adc));
        Assert.Equal(Boards.ExpectedDac(loud, Enumerable.Range(0, 4096), adcZero), pins.Select(pin => pin.Output));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(37)]
    [InlineData(4096)]
    public void WithNoValidImage_TheDacRestsAtMidScale_AndTheLinkWorks(int junkBytes)
    {
        var options = new BoardOptions { Input = _ => 20_000 };
        byte[] junk = new byte[junkBytes];
        new Random(1).NextBytes(junk);
        options.Flash.Write("filter0.bin", junk);
        using BoardClient board = options.Connect();

        Assert.Null(board.ReadInfo().Name);
        Assert.All(new Capture().Read(board, 20), sample => Assert.Equal((3298, 128), (sample.Adc, sample.Output)));
        Assert.Equal("lowpass", board.Flash(Boards.Lowpass).Name);
    }

    [Fact]
    public void Clipping_IsCounted_OnEachSide()
    {
        // Ten samples at each rail, and ten that only a gain of 2 takes to the DAC's rail.
        double[] input =
        [
            .. new double[] { 40_000, -40_000, 20_000, 10_000 }.SelectMany(x => Enumerable.Repeat(x, 10)),
        ];
        int taken = 0;
        using BoardClient board = new BoardOptions { Input = _ => input.ElementAtOrDefault(taken++) }
            .Holding(new Filter("double", 1000, [new FirStage { Taps = [4], Shift = 1 }]))
            .Connect();

        BoardCounters counters = board.CountersAfter(0.1);
        Assert.Equal((20, 30, 0), (counters.InputClips, counters.OutputClips, counters.Overruns));
    }

    [Fact]
    public void Overruns_AreCounted_AndLaterTicksKeepTheirPlaces()
    {
        using BoardClient board = new BoardOptions { Faults = Fault.Overruns }
            .Holding(Boards.Average(4, 1000))
            .Connect();
        BoardCounters counters = board.CountersAfter(0.9);

        // Each of three stalls of 30 ms ends on a tick, which is taken.
        Assert.Equal(3 * 29, counters.Overruns);
        Assert.Equal(counters.SpanMicros, 1000 * (counters.Samples + counters.Overruns));
    }

    [Fact]
    public void Status_CausesNoOverrun_EvenAtTheHighestSafeRate()
    {
        using BoardClient board = Boards.Timed(20).Connect();
        Filter filter = Boards.Average(31);
        board.Flash(filter with { RateHz = Math.Floor(Flasher.Try(board, board.ReadInfo(), filter).SafeRateHz) });
        BoardCounters before = board.ReadCounters();
        for (int i = 0; i < 30; i++)
        {
            Assert.Equal(filter.Name, board.ReadInfo().Name);
        }

        BoardCounters after = board.ReadCounters();
        Assert.Equal((0, before.Pauses), (after.Overruns, after.Pauses));
        Assert.True(after.Samples > before.Samples + 100);
    }

    [Theory]
    [InlineData(0.99)]
    [InlineData(1)]
    [InlineData(1.001)]
    [InlineData(1.05)]
    [InlineData(3)]
    [InlineData(100)]
    public void AFilterThatIsTooSlow_DoesNotLockTheHostOut(double load)
    {
        using BoardClient board = Boards.Timed(200).Connect();
        Filter filter = Boards.Average(31);
        board.Flash(
            filter with
            {
                RateHz = load * 1e6 / Flasher.Try(board, board.ReadInfo(), filter).SampleMicros,
            },
            force: true
        );

        long overruns = board.CountersAfter(10).Overruns;
        Assert.True(overruns > 0 || load <= 1);
        Assert.Equal("lowpass", board.Flash(Boards.Lowpass with { RateHz = 100 }).Name);
        Assert.Equal(0, board.CountersAfter(1).Overruns);
    }

    [Fact]
    public void APause_IsNoOverrun_AndEndsByItselfIfTheHostGoes()
    {
        using BoardClient board = Boards.Timed(1).Holding(Boards.Lowpass).Connect();
        board.Upload([1, 2, 3]);

        Assert.True(board.CountersAfter(2).IsPaused);
        BoardCounters counters = board.CountersAfter(1.5);
        Assert.Equal((false, 1, 0), (counters.IsPaused, counters.Pauses, counters.Overruns));
        Assert.Equal(360, counters.MeasuredRateHz!.Value, tolerance: 0.01);
    }
}
