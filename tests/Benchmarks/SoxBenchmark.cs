using System.Runtime.InteropServices;
using NanoFilter.Formats.Filters;

namespace NanoFilter.Benchmarks;

/// <summary><c>nanofilter run</c> against sox on the same file and coefficients, each as a whole process.</summary>
internal static class SoxBenchmark
{
    private const int Millions = 100,
        Turns = 5;

    public static bool Run()
    {
        string sox = ExternalProgram.Require("sox");
        using var workspace = new Workspace();
        using (FileStream file = File.Create(workspace.PathOf("in.s16")))
        {
            short[] noise = DesktopCases.Noise(1_000_000);
            for (int i = 0; i < Millions; i++)
            {
                file.Write(MemoryMarshal.AsBytes(noise.AsSpan()));
            }
        }

        Console.WriteLine($"| {Millions} million samples | nanofilter | sox | Ratio | Target | Peak memory |");
        bool holds = true;
        foreach ((string name, Filter filter, double target) in DesktopCases.Design(workspace))
        {
            workspace.Write("filter.json", FilterFileWriter.ToText(filter));
            (TimedProcess Ours, TimedProcess Theirs)[] turns =
            [
                .. Enumerable
                    .Range(0, Turns)
                    .Select(_ =>
                        (
                            Time(TimedProcess.Tool, ["run", "filter.json", "in.s16", "-o", "out.s16"]),
                            Time(
                                sox,
                                [
                                    "-D",
                                    "-r",
                                    $"{DesktopCases.RateHz}",
                                    "-c",
                                    "1",
                                    "in.s16",
                                    "out.s16",
                                    .. Effects(filter.Stages[0]),
                                ]
                            )
                        )
                    ),
            ];
            double ours = turns.Min(turn => turn.Ours.Seconds),
                theirs = turns.Min(turn => turn.Theirs.Seconds);
            double megabytes = turns.Max(turn => turn.Ours.PeakMegabytes);
            Console.WriteLine(
                $"| {name} | {ours:F2} s | {theirs:F2} s | {theirs / ours:F1} | {target} | {megabytes:F0} MB |"
            );
            holds &= theirs / ours >= target && megabytes < TimedProcess.MemoryLimitMegabytes;
        }

        return holds;

        TimedProcess Time(string program, string[] args)
        {
            // Replacing a large file would time the disk.
            File.Delete(workspace.PathOf("out.s16"));
            return TimedProcess.Run(program, workspace, args);
        }
    }

    private static IEnumerable<string> Effects(Stage stage) =>
        stage is FirStage fir
            ? ["fir", .. fir.Values().Select(tap => $"{tap}")]
            : ((IirStage)stage).Values().SelectMany(s => $"biquad {s.B0} {s.B1} {s.B2} 1 {s.A1} {s.A2}".Split(' '));
}
