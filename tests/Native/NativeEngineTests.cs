using System.Globalization;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Native;

/// <summary>
/// The C engine between a timer, a worker and its owner. The checks hold however the threads are run.
/// </summary>
public sealed class NativeEngineTests : IDisposable
{
    private const int AdcZero = 2000;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void OnThePcsThreads_ItHasNoRace_AndGivesTheModelsBits()
    {
        string program = Build("thread", Repository.PathOf("firmware/Native/Pc/nfl_port_pc.c"));

        Assert.All(Runs(program, Chain(16_000, 3), channels: 3), log => Check(log, Chain(16_000, 3), 3, 11, true));
    }

    [Fact]
    public void WhenTheTimerOrTheWorkerStalls_ItCountsTheTicks_AndKeepsItsPlaceAndItsLatency()
    {
        string program = Build("address,undefined", "-DSCRIPTED");
        (int RateHz, int Factor, int Channels, int Latency)[] cases =
        [
            (48_000, 1, 1, 31),
            (8000, 5, 6, 5),
            (1100, 1, 3, 1),
        ];
        foreach ((int rateHz, int factor, int channels, int latency) in cases)
        {
            ILookup<string, long[]>[] logs = Runs(program, Chain(rateHz, factor), channels);
            Assert.All(logs, run => Check(run, Chain(rateHz, factor), channels, latency));
            ILookup<string, long[]> log = logs[1];

            (long[] counts, long[] end) = (log["counts"].Single(), log["ticks"].Single());
            long stalled = counts[1] - (end[0] - counts[0]);
            Assert.InRange(stalled, rateHz / 100 - 1, rateHz / 100);
            Assert.InRange(end[0] - counts[0], 101 - latency, 101);
            Assert.Equal(10_000, counts[3]);
            Assert.Equal((counts[0] + counts[1]) * 40e6 / rateHz, end[1], 1.0);
            Assert.Equal(counts[1], log["outputs"].Last()[2]);
            Assert.InRange(log["outputs"].Sum(read => read[0]), 5900 / factor * channels, 6010 / factor * channels);
        }
    }

    [Fact]
    public void AnInterruptLongerThanItsPeriod_LeavesTheCoreAQuarterOfItsTime_AndCountsWhatIsLost()
    {
        string program = Build("address,undefined", "-DSCRIPTED");
        foreach (int interruptMicros in (int[])[18, 22, 300])
        {
            ILookup<string, long[]> log = Runs(program, Chain(48_000, 1), channels: 1, interruptMicros)[1];
            Check(log, Chain(48_000, 1), channels: 1, latency: 31);

            (long[] counts, long[] end) = (log["counts"].Single(), log["ticks"].Single());
            Assert.Equal(40 * interruptMicros / 3, end[2]);
            Assert.InRange(end[1] * 48_000 / 40e6 - counts[0] - counts[1], -1, interruptMicros / 15.0);
            Assert.True(counts[1] > counts[0] / 7);
        }
    }

    private static Filter Chain(int rateHz, int factor) =>
        RandomFilters.Of(Boards.Lowpass.Stages[0], ReferenceFilters.Lowpass(21, 15) with { Decimation = factor }) with
        {
            RateHz = rateHz,
        };

    private static void Check(
        ILookup<string, long[]> log,
        Filter filter,
        int channels,
        int latency,
        bool isRaced = false
    )
    {
        Assert.Equal([0], log["start"].Single());
        long[][] samples = [.. log["sample"]];
        short[][] outputs =
        [
            .. from k in Enumerable.Range(1, channels)
            select ExactModel.Run(filter, samples.Select(sample => ExactModel.FromAdc((int)sample[k], AdcZero))),
        ];
        int DacAfter(long n) =>
            (n + 1) / filter.Decimation is > 0 and var made ? ExactModel.ToDac(outputs[0][made - 1]) : 128;
        Assert.Equal(samples.Select((_, n) => (long)DacAfter(n - latency)), samples.Select(sample => sample[0]));

        // Where a thread gets ahead of the owner, the stream starts at a later output.
        bool hasInputs = log.Contains("pairs");
        long[] wanted = hasInputs
            ? [
                .. from n in Enumerable.Range(filter.Decimation - 1, samples.Length - filter.Decimation + 1)
                from k in Enumerable.Range(0, channels)
                from value in (long[])[samples[n][1 + k], outputs[k][(n + 1) / filter.Decimation - 1]]
                select value,
            ]
            : [.. Enumerable.Range(0, outputs[0].Length * channels).Select(i => outputs[i % channels][i / channels])];
        long[][] reads = [.. log[hasInputs ? "pairs" : "outputs"]];
        int outputValues = hasInputs ? 2 * channels * filter.Decimation : channels;
        Assert.NotEmpty(reads);
        Assert.Contains(Enumerable.Range(0, isRaced ? wanted.Length / outputValues / 2 : 1), skipped =>
            reads.All(read =>
                BoardImage
                    .Unpack([.. read[3..].Select(word => (int)word)])
                    .Slice((int)read[1] & 1, (int)read[0])
                    .ToArray()
                    .Zip(wanted.Skip(skipped * outputValues + (int)read[1]))
                    .All(pair => pair.First == pair.Second)
            )
        );

        int clips = samples.Sum(sample => sample[1..].Count(code => code is 0 or >= AdcZero + 2047));
        Assert.InRange(
            log["counts"].Single()[2],
            clips - 40,
            clips + (log["counts"].Single()[0] - samples.Length) * channels
        );
    }

    private string Build(string sanitizers, string port) =>
        NativeSources.Build(
            _workspace,
            sanitizers,
            Path.Combine(NativeSources.Folder, "nfl_engine.c"),
            Repository.PathOf("tests/Native/run_engine.c"),
            port
        );

    private ILookup<string, long[]>[] Runs(string program, Filter filter, int channels, int interruptMicros = 0)
    {
        _workspace.Write("image", Words.ToBytes(BoardImage.Of(filter).Content));
        string printed = ExternalProgram
            .Run(program, _workspace.Folder, "image", $"{channels}", $"{interruptMicros}")
            .Expect(0)
            .Out;
        return
        [
            .. from run in printed.Split("start").Skip(1)
            select $"start{run}"
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                .ToLookup(
                    words => words[0],
                    words => Array.ConvertAll(words[1..], w => long.Parse(w, CultureInfo.InvariantCulture))
                ),
        ];
    }
}
