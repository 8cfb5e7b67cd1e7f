using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Link;

public sealed class CaptureAndBenchTests
{
    [Theory]
    [InlineData(360, (int)Fault.None, false)]
    [InlineData(360, (int)Fault.Overruns, true)]
    [InlineData(2_000, (int)Fault.None, false)]
    [InlineData(2_000, (int)Fault.Overruns, true)]
    [InlineData(8_000, (int)Fault.None, true)] // more than the link carries
    [InlineData(8_000, (int)Fault.Overruns, true)]
    public void Capture_PutsEverySampleAtItsTick_AndMarksEveryGap(double rateHz, int fault, bool hasGaps)
    {
        // The ADC reads the number of the tick, so each row can be checked alone.
        Filter through = Boards.Average(1, rateHz);
        using BoardClient board = new BoardOptions
        {
            Faults = (Fault)fault,
            Input = seconds => 16 * (Math.Floor(seconds * rateHz + 0.05) % 4096 - 2048),
        }
            .Holding(through)
            .Connect();
        long ticks = (long)(2 * rateHz);
        CapturedSample[] samples = [.. new Capture().Read(board, ticks)];

        Assert.All(samples, sample => Assert.Equal((samples[0].Adc + sample.Tick) % 4096, sample.Adc));
        Assert.Equal(
            Boards.ExpectedDac(through, samples.Select(sample => sample.Adc)),
            samples.Select(sample => sample.Output)
        );
        Assert.Equal(samples[^1].Tick + 1, samples.Length + samples.Sum(sample => sample.Gap));
        Assert.Equal(hasGaps, samples.Length < ticks);
        Assert.Equal(0, board.ReadCounters().Pauses);
    }

    [Theory]
    [InlineData("stream", "63 taps, Q15", 1000)]
    [InlineData("stream", "four biquads", 1000)]
    [InlineData("capture", "63 taps, Q15", 880)]
    public void ARecording_KeepsUpWithABusyTimedBoard(string command, string name, int rateHz)
    {
        using var workspace = new Workspace();
        Filter filter = ReferenceFilters.ForCosts[name] with { RateHz = rateHz };
        string[] board = ["--port", "emulator", "--model", "timing", "--flash-dir", workspace.PathOf("flash")];
        string csv = workspace.PathOf("out.csv");
        workspace.Run(["flash", workspace.Write(filter), .. board]).Expect(0);

        workspace.Run([command, "--input", "tone:37", "--seconds", "8", "-o", csv, .. board]).Expect(0);

        Assert.Equal(1 + 8 * rateHz, File.ReadLines(csv).Count());
    }

    [Fact]
    public void Bench_FindsTheTimesThatTheBoardWasGiven()
    {
        using BoardClient board = Boards.Timed(50).Holding(Boards.Lowpass).Connect();
        BenchResult stored = board.InPause(() => BoardBench.Measure(board, board.ReadInfo(), BenchPart.StoredKernel));
        BenchResult tried = Flasher.Try(board, board.ReadInfo(), Boards.Average(200));

        Assert.Equal(BoardSpeed.Estimate.Micros(LoopPrice.AdcRead), stored.AdcMicros, tolerance: 0.5);
        Assert.Equal(BoardSpeed.Estimate.Micros(LoopPrice.DacWrite), stored.SinkMicros, tolerance: 0.5);
        Assert.Equal(BoardSpeed.Estimate.Micros(LoopPrice.Sample), stored.LoopMicros, tolerance: 2);
        Assert.Equal(50 * BoardImage.Of(Boards.Lowpass).Content.Length, stored.KernelMicros!.Value, tolerance: 1);
        Assert.Equal(50 * BoardImage.Of(Boards.Average(200)).Content.Length, tried.KernelMicros!.Value, tolerance: 1);
        Assert.Equal(0.8e6 / (stored.LoopMicros + stored.KernelMicros.Value), stored.SafeRateHz, tolerance: 1);
        Assert.Equal(("lowpass", 0), (board.ReadInfo().Name, board.ReadCounters().Overruns));
    }

    [Fact]
    public void Flash_RefusesAFilterThatIsTooSlow_UnlessForced()
    {
        using BoardClient board = Boards.Timed(50).Holding(Boards.Lowpass).Connect();

        Assert.Contains(
            $"{Control.Force}",
            Assert.Throws<RequirementException>(() => board.Flash(Boards.Average(200))).Message
        );
        Assert.Equal(("lowpass", false), (board.ReadInfo().Name, board.ReadCounters().IsPaused));
        Assert.Equal("average-200", board.Flash(Boards.Average(200), force: true).Name);
    }
}
