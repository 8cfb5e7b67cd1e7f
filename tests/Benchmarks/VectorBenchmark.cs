using System.Diagnostics;

namespace NanoFilter.Benchmarks;

/// <summary>The desktop kernels alone, on one core, with the samples in its cache.</summary>
internal static class VectorBenchmark
{
    private const int Samples = 1 << 16,
        Turns = 300;
    private const double AimFor63Taps = 450;

    public static bool Run()
    {
        using var workspace = new Workspace();
        VectorPath[] paths = [.. Enum.GetValues<VectorPath>().Reverse().Where(path => path.IsSupported())];
        Console.WriteLine($"| Million samples a second | {string.Join(" | ", paths)} |");
        List<double[]> rows = [];
        foreach ((string name, Filter filter, _) in DesktopCases.Design(workspace))
        {
            rows.Add([.. paths.Select(path => MillionsASecond(new FilterProcessor(filter, path)))]);
            Console.WriteLine($"| {name} | {string.Join(" | ", rows[^1].Select(speed => $"{speed:N0}"))} |");
        }

        return rows[0].Max() >= AimFor63Taps;
    }

    private static double MillionsASecond(FilterProcessor processor)
    {
        short[] input = DesktopCases.Noise(Samples),
            samples = new short[Samples];
        return Samples
            / Enumerable
                .Range(0, Turns)
                .Min(_ =>
                {
                    input.CopyTo(samples, 0);
                    long start = Stopwatch.GetTimestamp();
                    processor.Process(samples);
                    return Stopwatch.GetElapsedTime(start).TotalMicroseconds;
                });
    }
}
