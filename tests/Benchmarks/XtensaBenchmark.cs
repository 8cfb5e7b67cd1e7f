using System.Runtime.InteropServices;

namespace NanoFilter.Benchmarks;

/// <summary>Counts the native engine's Xtensa instructions under QEMU, and checks the bits that they give.</summary>
internal static class XtensaBenchmark
{
    private const int Block = 16,
        ShortRun = 48,
        LongRun = 816;

    private static readonly Filter OneTap = RandomFilters.Of(new FirStage { Taps = [16384], Shift = 14 });

    public static bool Run()
    {
        using Workspace coreFolder = new(),
            engineFolder = new();
        var core = new XtensaProgram(coreFolder, CoreCases.Source);
        var engine = new XtensaProgram(
            engineFolder,
            Path.Combine(NativeSources.Folder, "nfl_engine.c"),
            Repository.PathOf("tests/Benchmarks/Xtensa/count_ticks.c")
        );
        Console.WriteLine("| What | Instructions a sample | Aim | The cost model |\n|---|--:|--:|--:|");
        bool[] holds =
        [
            Core("15 taps", Of(Taps(15)), aim: 55),
            Core("63 taps", Of(Taps(63)), aim: 105),
            Core("255 taps", Of(Taps(255)), aim: 300),
            Core("63 taps, decimating by 4", Of(Taps(63) with { Decimation = 4 }), aim: 36),
            Core("One biquad", ReferenceFilters.ForCosts["one biquad"]),
            Core("Four biquads", ReferenceFilters.FourBiquads, aim: 175),
            Core("63 taps in C, whose sum could overflow", Of(Taps(63) with { Shift = 1 })),
            Core("A median of 31", Of(new MedianStage(31))),
            Core("An rms of 31", Of(new RmsStage(31))),
            Core("A tracking notch", TrackingBenchmark.Notch(harmonics: 1)),
            Core("The same with three harmonics", TrackingBenchmark.Notch(harmonics: 3)),
            Tick("A whole tick at 48 kHz, with one tap", OneTap with { RateHz = 48_000 }, channels: 1, aim: 1000),
            Tick("The same for six inputs at 8 kHz", OneTap with { RateHz = 8000 }, channels: 6),
        ];
        return holds.All(row => row);

        bool Core(string name, Filter filter, double? aim = null) =>
            Row(
                name,
                Each(count => CountCore(coreFolder, core, filter, count)),
                aim,
                EngineCost.CoreInstructions(filter.Stages)
            );

        // The port and ESP-IDF cannot run here, so their share is what was counted on an image.
        bool Tick(string name, Filter filter, int channels, double? aim = null) =>
            Row(
                name,
                Each(count => CountTicks(engineFolder, engine, filter, channels, count))
                    + EngineCost.PortInstructions(channels, filter.RateHz),
                aim,
                EngineCost.TickInstructions(filter.Stages, channels, filter.RateHz)
            );
    }

    private static FirStage Taps(int count) => ReferenceFilters.Lowpass(count, shift: 17);

    private static Filter Of(Stage stage) => RandomFilters.Of(stage);

    private static double Each(Func<int, int> count) =>
        (double)(count(LongRun) - count(ShortRun)) / (LongRun - ShortRun);

    private static bool Row(string name, double counted, double? aim, double modelled)
    {
        Console.WriteLine($"| {name} | {counted:F1} | {aim} | {modelled:F0} |");
        return !(counted > aim);
    }

    private static int[] Noise(int count, int low, int high)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => random.Next(low, high))];
    }

    private static int CountCore(Workspace folder, XtensaProgram program, Filter filter, int samples)
    {
        int[] input = Noise(samples, -8192, 8192);
        int instructions = 0;
        (int[], int[])[] cases = [(BoardImage.Of(filter).Content, input)];
        int[] output = CoreCases
            .Answer(folder, cases, () => Block, args => instructions = program.Count(args))
            .Single()
            .Output;
        Assert.Equal(ExactModel.Run(filter, input), output);
        return instructions;
    }

    private static int CountTicks(Workspace folder, XtensaProgram program, Filter filter, int channels, int ticks)
    {
        int[] codes = Noise(ticks, 1, 4000),
            image = BoardImage.Of(filter).Content,
            words = [channels, image.Length, .. image, .. codes];
        folder.Write("codes", MemoryMarshal.AsBytes(words.AsSpan()).ToArray());
        int instructions = program.Count("codes", "played"),
            latency = 2 * EngineCost.Block(filter.RateHz) - 1;
        Assert.Equal(
            ExactModel
                .Run(filter, codes[..^latency].Select(code => ExactModel.FromAdc(code)))
                .Select(y => ExactModel.ToDac(y)),
            MemoryMarshal.Cast<byte, int>(File.ReadAllBytes(folder.PathOf("played")))[latency..].ToArray()
        );
        return instructions;
    }
}
