using System.Diagnostics;

namespace NanoFilter.Benchmarks;

/// <summary>Stages that are designed together: a decimator's parts, and a chain under one requirement.</summary>
internal static class ChainBenchmark
{
    // The rate, the factor, the edges and the tolerances; then the cost of a joint design made with SciPy.
    private static readonly double[][] Decimators =
    [
        [1000, 100, 2, 5, 0.1, 60, 2.38],
        [8000, 16, 150, 250, 0.2, 70, 5.19],
        [48000, 6, 3400, 4000, 0.1, 80, 19.67],
        [1474560, 48, 10000, 20720, 0.1, 90, 4.00],
        [2000, 8, 110, 120, 0.02, 60, 24.0],
    ];

    public static bool RunDecimators()
    {
        bool holds = true;
        foreach (double[] row in Decimators)
        {
            var spec = new StageSpec(FilterType.Decimate)
            {
                Factor = (int)row[1],
                PassHz = [row[2]],
                StopHz = [row[3]],
                RippleDb = row[4],
                AttenuationDb = row[5],
            };
            var clock = Stopwatch.StartNew();
            FirStage[] parts = [.. Designer.Design(new("split", row[0], [spec])).Stages.Cast<FirStage>()];
            double cost = parts.Sum(part => part.Taps.Count(tap => tap != 0) * part.OutputRateHz) / row[0];
            string sizes = string.Join(", ", parts.Select(p => $"{p.Length} by {p.Decimation}"));
            Console.WriteLine(
                $"{string.Join(", ", row[..^1])}: {sizes}; "
                    + $"{cost:F2} against {row[^1]:F2}, in {clock.Elapsed.TotalSeconds:F1} s"
            );
            holds &= cost <= row[^1] + 0.005 && clock.Elapsed.TotalSeconds < 10;
        }

        return holds;
    }

    /// <summary>A highpass and a lowpass that each have the whole ripple, against halving it for both.</summary>
    public static bool RunRequirements()
    {
        var random = new Random(1);
        (int alone, int halved, int shared, double slowest) = (0, 0, 0, 0);
        for (int trial = 0; trial < 16; trial++)
        {
            double low = random.Next(40, 120),
                high = random.Next(200, 350);
            StageSpec common = new(FilterType.Lowpass) { RippleDb = 0.1, AttenuationDb = 60, LinearPhase = true };
            StageSpec[] stages =
            [
                common with { Type = FilterType.Highpass, PassHz = [low], StopHz = [low - random.Next(20, 40)] },
                common with { PassHz = [high], StopHz = [high + random.Next(30, 120)] },
            ];
            var spec = new FilterSpec("chain", 1000, [.. stages]);
            alone += Taps(spec);
            halved += Taps(
                spec with
                {
                    Stages = [.. stages.Select(s => s with { RippleDb = null, PassTolerance = 0.00287 })],
                }
            );
            var clock = Stopwatch.StartNew();
            shared += Taps(spec with { Requirement = new() { Bands = [new(low, high, -0.05, 0.05)] } });
            slowest = Math.Max(slowest, clock.Elapsed.TotalSeconds);
        }

        Console.WriteLine($"Taps in all: {alone} alone, {halved} halved, {shared} shared. Slowest: {slowest:F1} s");
        return shared <= halved;

        static int Taps(FilterSpec spec) => Designer.Design(spec).Stages.Cast<FirStage>().Sum(fir => fir.Length);
    }
}
