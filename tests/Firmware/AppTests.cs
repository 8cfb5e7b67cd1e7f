using NanoFilter.Board.Hil;
using NanoFilter.Device;
using NanoFilter.Emulator;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.Firmware;

/// <summary>The library under a user's sensor and sink, on a virtual board.</summary>
public sealed class AppTests
{
    private static Filter Lowpass(double rateHz, int bits = 16) =>
        Boards.Lowpass with { RateHz = rateHz, SampleBits = bits };

    [Theory]
    [InlineData(1, 16, false)]
    [InlineData(1, 24, true)]
    [InlineData(3, 16, true)]
    [InlineData(6, 24, false)]
    public void EveryChannel_ReachesTheSinkAndTheStream_Exactly(int channels, int bits, bool hasClock)
    {
        var random = new Random(channels);
        List<int[]> read = [];
        void Read(int[] samples)
        {
            read.Add([.. samples.Select(_ => random.Next(-1 << (bits - 1), 1 << (bits - 1)))]);
            read[^1].CopyTo(samples, 0);
        }

        var sink = new ListSink(channels);
        Filter filter = Lowpass(100, bits);
        Sensor sensor = hasClock ? new Fake(channels, bits, 100, 1, Read) : new(channels, bits, Read);
        using BoardClient board = App(sensor, sink).Holding(filter).Connect();
        BoardInfo info = board.ReadInfo();
        StreamedRow[] rows = [.. new BoardStream(board, info.StreamForm(hasInputs: true)).Read(100)];

        Assert.Equal(new SensorInfo(channels, bits, hasClock ? 100 : null, HasOwnSink: true), info.Sensor);
        int first = read.FindIndex(row => row.SequenceEqual(rows[0].Codes));
        Assert.Equal(read[first..(first + 100)], rows.Select(row => row.Codes));
        for (int k = 0; k < channels; k++)
        {
            int[] expected = [.. ExactModel.Run(filter, read.Select(row => row[k]))];
            Assert.Equal(expected[..(first + 100)], sink.Outputs[k][..(first + 100)]);
            Assert.Equal(expected[first..(first + 100)], rows.Select(row => row.Outputs[k]));
        }
    }

    [Fact]
    public void ASampleBeyondItsWidth_IsHeldAtTheRail_AndCounted()
    {
        using BoardClient board = App(new Fake(2, 16, samples => (samples[0], samples[1]) = (40_000, int.MinValue)))
            .Connect();
        StreamedRow row = new BoardStream(board, board.ReadInfo().StreamForm(hasInputs: true)).Read(1).Single();

        Assert.Equal([short.MaxValue, short.MinValue], row.Codes);
        Assert.True(board.ReadCounters().InputClips >= 2);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(-5000, true)]
    [InlineData(40_000, false)]
    public void ASensorsOwnClock_SetsThePace_AndHilHoldsItToTheSpec(double sensorPpm, bool passes)
    {
        // The host keeps true time, as the virtual sensor does, so the spec's rate is moved in its place.
        Filter filter = Lowpass(80, 24);
        using BoardClient board = (App(new Fake(1, 24, 80, 1, _ => { })) with { Realism = Realism.Timing }).Connect();
        BoardInfo info = board.Flash(filter);
        HilCheck[] timing = TimingTest.Run(board, 80 / (1 + sensorPpm / 1e6), TimeSpan.FromSeconds(5), isClocked: true);

        Assert.Equal(passes ? HilVerdict.Passed : HilVerdict.Failed, timing[0].Verdict);
        Assert.Equal([HilVerdict.Skipped, HilVerdict.Passed], timing[1..].Select(check => check.Verdict));
        Assert.All(
            board.InPause(() => DigitalTest.Run(board, filter, info)),
            check => Assert.Equal(HilVerdict.Passed, check.Verdict)
        );
    }

    [Theory]
    [InlineData(1, 16)]
    [InlineData(3, 0)]
    public void WhatAQueueCannotHold_CountsAsOverruns(int queueLength, int lost)
    {
        // Eight times the loop stands still for three periods.
        BoardOptions options = App(new Fake(1, 16, 100, queueLength, _ => { })) with { Faults = Fault.Overruns };
        using BoardClient board = options.Holding(Lowpass(100)).Connect();

        Assert.Equal(lost, board.CountersAfter(2.2).Overruns);
    }

    [Fact]
    public void AFilterOfAnotherWidthOrRate_IsRefused_ByTheHostAndByTheBoard()
    {
        using BoardClient board = App(new Fake(1, 24, 10, 1, _ => { })).Connect();

        Assert.Contains("sample_bits = 24", Assert.Throws<InputException>(() => board.Flash(Lowpass(10))).Fix);
        Assert.Contains("at 10 Hz", Assert.Throws<InputException>(() => board.Flash(Lowpass(80, 24))).Message);
        Assert.Equal(Refusal.WrongWidth, Refused(Lowpass(10)));
        Assert.Equal(Refusal.WrongRate, Refused(Lowpass(10.2, 24)));
        Assert.Equal(10.05, board.Flash(Lowpass(10.05, 24)).RateHz);

        Refusal Refused(Filter filter) =>
            Assert.Throws<RefusedException>(() => board.RunFromRam(BoardImage.Of(filter))).Reason;
    }

    [Theory]
    [InlineData("open", false, "the sensor would not open (Unplugged)")]
    [InlineData("read", false, "the sensor could not be read (Unplugged)")]
    [InlineData("write", false, "the app's sink failed (Unplugged)")]
    [InlineData("open", true, "the sensor would not open (It did not return within 4 s)")]
    [InlineData("read", true, "the sensor could not be read (It did not return within 2 s)")]
    [InlineData("write", true, "the app's sink failed (It did not return within 2 s)")]
    [InlineData("silent", false, "the sensor could not be read (It had no sample for 2 s)")]
    public void AFailure_IsReported_WhileTheBoardAnswers_AndEndsByItself(string where, bool stalls, string report)
    {
        bool isBroken = true;
        int opened = 0;
        void Fail(string here)
        {
            opened += here == "open" ? 1 : 0;
            if (isBroken && here == where)
            {
                throw stalls ? VirtualEsp32.Stall() : new IOException("Unplugged.");
            }
        }

        var sensor = new Fake(1, 16, 100, 1, _ => Fail("read"))
        {
            OnOpen = () => Fail("open"),
            HasSample = () => !(isBroken && where == "silent"),
        };
        BoardOptions options = App(sensor, new ListSink(1) { OnWrite = () => Fail("write") });
        using BoardClient board = options.Holding(Lowpass(100)).Connect();
        for (int i = 0; i < 30; i++)
        {
            TimeSpan asked = board.Wire.Now;
            BoardHealth health = board.ReadInfo().Health;
            Assert.InRange((board.Wire.Now - asked).TotalSeconds, 0, 1);
            Assert.True(
                asked.TotalSeconds < 4.5 || (health.Failure is not null && (health.IsHalted || where == "write"))
            );
            board.Wire.Wait(TimeSpan.FromSeconds(0.37));
        }

        Assert.Equal(report, $"{board.ReadInfo().Health.Failure}");
        Assert.Contains(report, Assert.Throws<DeviceException>(() => board.Flash(Lowpass(100))).Message);

        (isBroken, opened) = (false, 0);
        Assert.InRange(board.CountersAfter(9).MeasuredRateHz!.Value, 99.9, 100.1);
        Assert.False(board.Flash(Lowpass(100)).Health.IsHalted);
        Assert.InRange(opened, where == "silent" ? 0 : 1, 1);
    }

    /// <summary>A virtual board's time runs ahead of the PC's, by which such a sensor goes.</summary>
    [Fact]
    public void ASensorThatIsNotReadyAtOnce_IsWaitedFor()
    {
        int polls = 0;
        var sensor = new Fake(1, 16, 100, 1, _ => { }) { HasSample = () => ++polls % 7 == 0 };
        using BoardClient board = App(sensor).Holding(Lowpass(100)).Connect();

        Assert.Equal(0, board.CountersAfter(1).Overruns);
    }

    [Fact]
    public void AStallInAStream_EndsItWithTheReason_AndRestsTheSink()
    {
        int reads = 0;
        var sink = new ListSink(1);
        var sensor = new Fake(1, 16, samples => samples[0] = ++reads < 50 ? 9000 : throw VirtualEsp32.Stall());
        using BoardClient board = App(sensor, sink).Holding(Lowpass(100)).Connect();
        var stream = new BoardStream(board, board.ReadInfo().StreamForm());

        Assert.Contains("did not return", Assert.Throws<DeviceException>(() => stream.Read(500).Count()).Message);
        Assert.Equal(0, sink.Outputs[0][^1]);
        Assert.InRange(sink.Outputs[0][^2], 8998, 9002);
    }

    [Theory]
    [InlineData(7, 16, 100, 1, "channels")]
    [InlineData(1, 12, 100, 1, "sampleBits")]
    [InlineData(1, 16, 0, 1, "rateHz")]
    [InlineData(1, 16, double.NaN, 1, "rateHz")]
    [InlineData(1, 16, 100, 0, "queueLength")]
    public void ASensorThatCannotBe_IsReportedToo(int channels, int bits, double rateHz, int queueLength, string named)
    {
        using BoardClient board = App(new Fake(channels, bits, rateHz, queueLength, _ => { })).Connect();

        Assert.Contains(named, Assert.Throws<DeviceException>(board.RequireRunning).Message);
    }

    [Fact]
    public void ThePinOfTheSettings_HearsTheLeastStep_OfAnyWideChannel()
    {
        var unity = new Filter("unity", 100, [new FirStage { Taps = [16384], Shift = 14 }]) { SampleBits = 24 };
        int[][] rows = [[0, 0], [0, 1], [-1, -9000], [(1 << 23) - 1, 0], [0, -1]];
        BoardOptions options = App(new Fake(2, 24, _ => { }));
        List<int> pin = [];
        options = options with
        {
            Settings = new Settings { Output = OutputKind.Pin },
            Firmware = options.Firmware with { Sensor = new(2, 24) },
        };
        var samples = rows.SelectMany(row => row);
        RecordingRun.Run(options, BoardImage.Of(unity), 100, samples, tick => pin.Add(tick.Output), 2);

        Assert.Equal([0, 1, 0, 1, 0], pin);
    }

    private static BoardOptions App(Sensor sensor, Sink? sink = null) =>
        new() { Firmware = FirmwareBuild.Bundled with { Main = () => FilterDevice.Run(sensor, sink) } };

    private sealed class Fake : Sensor
    {
        private readonly Action<int[]> _read;

        public Fake(int channels, int bits, Action<int[]> read)
            : base(channels, bits) => _read = read;

        public Fake(int channels, int bits, double rateHz, int queueLength, Action<int[]> read)
            : base(channels, bits, rateHz, queueLength) => _read = read;

        public Action? OnOpen { get; init; }

        public Func<bool> HasSample { get; init; } = () => true;

        public override void Open() => OnOpen?.Invoke();

        public override bool IsReady() => HasSample();

        public override void Read(int[] samples) => _read(samples);
    }

    private sealed class ListSink(int channels) : Sink(channels)
    {
        public List<int>[] Outputs { get; } = [.. Enumerable.Range(0, channels).Select(_ => new List<int>())];

        public Action? OnWrite { get; init; }

        public override void Write(int channel, int sample)
        {
            OnWrite?.Invoke();
            Outputs[channel].Add(sample);
        }
    }
}
