using System.Diagnostics;

namespace NanoFilter.Tests.Support;

/// <summary>Runs other programs: compilers, simulators, the installed tool.</summary>
internal static class ExternalProgram
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    /// <summary>The first such program on the path that passes the probe. Skips the test if there is none.</summary>
    public static string Require(string name, params string[] probeArgs)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
            .Where(File.Exists)
            .FirstOrDefault(found => probeArgs.Length == 0 || Run(found, Path.GetTempPath(), probeArgs).ExitCode == 0);
        Assert.SkipWhen(path is null, $"This needs what is not installed: {name} {string.Join(' ', probeArgs)}");
        return path;
    }

    public static Outcome Run(string program, string folder, params string[] args)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, args)
            {
                WorkingDirectory = folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} hung.");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }
}
