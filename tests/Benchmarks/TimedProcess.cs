using System.ComponentModel;
using System.Diagnostics;

namespace NanoFilter.Benchmarks;

/// <summary>The wall time and peak memory of a whole process.</summary>
internal readonly record struct TimedProcess(double Seconds, double PeakMegabytes)
{
    public const double MemoryLimitMegabytes = 150;

    /// <summary>The tool, which the build puts beside the benchmarks.</summary>
    public static string Tool { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "nanofilter.exe" : "nanofilter");

    public static TimedProcess Run(string program, Workspace workspace, params string[] args)
    {
        long start = Stopwatch.GetTimestamp(),
            peakBytes = 0;
        using Process process = Process.Start(
            new ProcessStartInfo(program, args) { WorkingDirectory = workspace.Folder, RedirectStandardOutput = true }
        )!;

        // The system forgets the peak when the process ends, so it is read along the way.
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64);
            }
            catch (Exception error) when (error is InvalidOperationException or Win32Exception)
            {
                process.WaitForExit();
            }
        }

        Assert.Equal(0, process.ExitCode);
        return new TimedProcess(Stopwatch.GetElapsedTime(start).TotalSeconds, peakBytes / 1e6);
    }
}
