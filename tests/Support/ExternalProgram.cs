using CliWrap.Buffered;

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
        using var limit = new CancellationTokenSource(Patience);
        BufferedCommandResult result = CliWrap
            .Cli.Wrap(program)
            .WithArguments(args)
            .WithWorkingDirectory(folder)
            .WithValidation(CliWrap.CommandResultValidation.None)
            .ExecuteBufferedAsync(limit.Token)
            .GetAwaiter()
            .GetResult();
        return new Outcome(result.ExitCode, result.StandardOutput, result.StandardError);
    }
}
