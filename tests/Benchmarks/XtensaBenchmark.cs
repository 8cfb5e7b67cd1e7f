using System.Globalization;
using System.Runtime.InteropServices;
using NanoFilter.Link;

namespace NanoFilter.Benchmarks;

/// <summary>Counts the native core's Xtensa instructions under QEMU, and checks the bits that they give.</summary>
/// <remarks>It needs Debian's clang-22, binutils-xtensa-lx106 and qemu-user.</remarks>
internal static class XtensaBenchmark
{
    private const int Block = 16,
        ShortRun = 16,
        LongRun = 144;
    private const string StandInsAt = "00410000";

    // An ESP32 also has loops without a branch, min, max and clamps, which this assembler does not know.
    private static readonly string[] Features = ["density", "mul16", "mul32", "mul32high", "nsa"];

    public static bool Run()
    {
        (string Name, Filter Filter, int Units, double MostEach)[] rows =
        [
            ("63 symmetric taps", ReferenceFilters.FirShift17, 63, 6),
            ("400 symmetric taps", ReferenceFilters.ForCosts["400 taps"], 400, 6),
            ("40 lopsided taps", ReferenceFilters.ForCosts["40 lopsided taps"], 40, double.PositiveInfinity),
            ("One biquad", ReferenceFilters.ForCosts["one biquad"], 1, double.PositiveInfinity),
            ("Four biquads", ReferenceFilters.FourBiquads, 4, 110),
            ("A median of 31", RandomFilters.Of(new MedianStage(31)), 1, double.PositiveInfinity),
            ("An rms of 31", RandomFilters.Of(new RmsStage(31)), 1, double.PositiveInfinity),
        ];
        bool holds = true;
        Console.WriteLine(
            "| Filter | Instructions a sample | A tap or a section | The cost model |\n|---|--:|--:|--:|"
        );
        foreach ((string name, Filter filter, int units, double mostEach) in rows)
        {
            double each = (double)(Count(filter, LongRun) - Count(filter, ShortRun)) / (LongRun - ShortRun);
            Console.WriteLine(
                $"| {name} | {each:F0} | {each / units:F1} | {EngineCost.CoreInstructions(filter.Stages):F0} |"
            );
            holds &= each / units <= mostEach;
        }

        return holds;
    }

    private static int Count(Filter filter, int samples)
    {
        using var workspace = new Workspace();
        string folder = Repository.PathOf("tests/Benchmarks/Xtensa");
        IEnumerable<string> words = BoardImage
            .Of(filter)
            .Content.Select(word => word.ToString(CultureInfo.InvariantCulture));
        workspace.Write(
            "case.h",
            $"#define IMAGE {string.Join(',', words)}\n"
                + $"enum {{ BLOCK = {Block}, SAMPLES = {samples}, MOST_SAMPLES = {LongRun} }};\n"
        );
        workspace.Write("string.h", "#include <stddef.h>\nvoid *memset(void *, int, size_t);\n");
        workspace.Write(
            "all.c",
            string.Concat(NativeSources.Core.Append($"{folder}/count.c").Select(path => $"#include \"{path}\"\n"))
        );
        Start(
            "clang-22",
            [
                .. "--target=xtensa -O2 -nostdlibinc -I. -S all.c".Split(' '),
                .. "-fno-addrsig -fno-jump-tables -fno-asynchronous-unwind-tables".Split(' '),
                $"-I{NativeSources.Folder}",
                .. Features.SelectMany(feature => new[] { "-Xclang", "-target-feature", "-Xclang", $"+{feature}" }),
            ]
        );
        Start("xtensa-lx106-elf-as", $"{folder}/start.s", "all.s", "-o", "all.o");
        Start("xtensa-lx106-elf-ld", "all.o", "-o", "all", $"--section-start=.standin={StandInsAt}", "-Tdata=420000");
        Start("sh", "-c", "qemu-xtensa -xtensa-abi-call0 -singlestep -d exec,nochain -D trace all > outputs");

        int noise = 1;
        Assert.Equal(
            ExactModel.Run(
                filter,
                Enumerable.Range(0, samples).Select(_ => (noise = noise * 69069 + 1) >> 18).ToArray()
            ),
            MemoryMarshal.Cast<byte, int>(File.ReadAllBytes(workspace.PathOf("outputs"))).ToArray()
        );

        // A line of the trace is "Trace 0: HOST [FLAGS/ADDRESS/...".
        return File.ReadLines(workspace.PathOf("trace"))
            .Count(line => !line.Split('/')[1][^8..].StartsWith(StandInsAt[..4], StringComparison.Ordinal));

        void Start(string program, params string[] args) =>
            ExternalProgram.Run(program, workspace.Folder, args).Expect(0);
    }
}
