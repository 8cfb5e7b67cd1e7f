using System.Diagnostics;
using static NanoFilter.Benchmarks.FirSpecs;

namespace NanoFilter.Benchmarks;

/// <summary>Time and memory for long equiripple designs, with their certificates and the judge's check.</summary>
internal static class RemezBenchmark
{
    private const double MostMegabytes = 200;
    private const int Runs = 7;

    public static bool Run()
    {
        bool holds = true;
        Console.WriteLine(
            "| Taps | Iterations | Gap | Seconds | Target | Peak memory, MB |\n|--:|--:|--:|--:|--:|--:|"
        );
        foreach ((int taps, double? target) in new (int, double?)[] { (1001, 0.1), (4001, 1), (8191, null) })
        {
            // About 80 dB at every length.
            StageSpec spec = Bands(taps, 0, 0.2, 1, 1, 0.2 + 8.0 / taps, 1, 0, 10);
            Certificate proof = Make(spec, ideal: true).Stage.Certificate!;
            double seconds = Enumerable.Range(0, Runs).Min(_ => Make(spec, ideal: true).Seconds);
            using var process = Process.GetCurrentProcess();
            double megabytes = process.PeakWorkingSet64 / 1e6;
            Console.WriteLine(
                $"| {taps} | {proof.Iterations} | {proof.Gap:0.0e0} | {seconds:F3} | {target} | {megabytes:F0} |"
            );
            holds &= proof.IsCertified && !(seconds > target) && (target is null || megabytes < MostMegabytes);
        }

        return holds;
    }
}
