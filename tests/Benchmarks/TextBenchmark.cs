using NanoFilter.Formats.Filters;

namespace NanoFilter.Benchmarks;

/// <summary>
/// Whether time grows in step with a text file while memory stays flat, for <c>inspect</c> and <c>run</c>.
/// </summary>
internal static class TextBenchmark
{
    public static bool Run()
    {
        using var workspace = new Workspace();
        workspace.Write("filter.json", FilterFileWriter.ToText(DesktopCases.Design(workspace)[0].Filter));
        Console.WriteLine("| Rows | Size | inspect | run, to CSV | Peak memory |");
        (double shortS, double shortMegabytes) = Measure(workspace, 1_000_000);
        (double longS, double longMegabytes) = Measure(workspace, 10_000_000);
        return longS < 11 * shortS
            && longMegabytes < Math.Min(1.25 * shortMegabytes, TimedProcess.MemoryLimitMegabytes);
    }

    private static TimedProcess Measure(Workspace workspace, int rowCount)
    {
        string path = workspace.PathOf("in.csv");
        short[] noise = DesktopCases.Noise(4099);
        File.WriteAllLines(
            path,
            Enumerable
                .Range(0, rowCount)
                .Select(n =>
                    $"{(double)n / DesktopCases.RateHz:F6},{noise[n % 4099] / 1e3:F3},{noise[n % 4093] / 1e4:0.00e+00}"
                )
                .Prepend("Time (s),CH1 (V),CH2 (V)")
        );
        File.Delete(workspace.PathOf("out.csv"));
        var inspect = TimedProcess.Run(TimedProcess.Tool, workspace, "inspect", "in.csv");
        var run = TimedProcess.Run(TimedProcess.Tool, workspace, "run", "filter.json", "in.csv", "-o", "out.csv");
        double megabytes = Math.Max(inspect.PeakMegabytes, run.PeakMegabytes);
        Console.WriteLine(
            $"| {rowCount:N0} | {new FileInfo(path).Length / 1e6:F0} MB | {inspect.Seconds:F2} s "
                + $"| {run.Seconds:F2} s | {megabytes:F0} MB |"
        );
        return run with { PeakMegabytes = megabytes };
    }
}
