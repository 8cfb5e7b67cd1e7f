using System.CommandLine.Parsing;
using System.Globalization;

namespace NanoFilter.Tests.Support;

/// <summary>Runs assemblies on the real nanoFramework interpreter, which NANOCLR and NANO_MDP name.</summary>
internal static class NanoClr
{
    public const string AbsenceReason = "NANOCLR and NANO_MDP do not name a nanoCLR runner and its metadata processor.";

    public static bool IsAvailable => CommandIn("NANOCLR").Length > 0 && CommandIn("NANO_MDP").Length > 0;

    /// <summary>
    /// The build of firmware/Native/Managed. It is never loaded here: desktop .NET has no native half.
    /// </summary>
    public static string InteropPath => Path.Combine(AppContext.BaseDirectory, "interop", "NanoFilter.Native.dll");

    /// <summary>Whether the runner was linked with the native engine and its PC port.</summary>
    public static bool HasEngine =>
        IsAvailable
        && RunWithInterop("Console.WriteLine(Engine.IsPresent ? \"engine\" : \"none\");").Contains("engine");

    public static void RequireEngine() =>
        Assert.SkipUnless(HasEngine, "NANOCLR names no runner with the native engine.");

    /// <summary>Runs statements that use NanoFilter.Native.</summary>
    public static string[] RunWithInterop(string statements, params string[] sources)
    {
        using var workspace = new Workspace();
        string main = $$"""
            using System;
            using NanoFilter.Native;
            static class Probe { static void Main() { {{statements}} Console.WriteLine("done"); } }
            """;
        return Run(
            "done",
            InteropPath,
            NanoCompiler.Compile(workspace.PathOf("Probe.dll"), [main, .. sources], InteropPath)
        );
    }

    /// <summary>Skips the test where there is no interpreter.</summary>
    public static void Require() => Assert.SkipUnless(IsAvailable, AbsenceReason);

    /// <summary>Converts and runs the assemblies, and returns the lines printed, the runner's own among them.</summary>
    /// <param name="lastLine">
    /// What the program prints when it is done: the runner exits with 0 after a crash too.
    /// </param>
    /// <param name="assemblies">The paths of the program and of all that it needs besides mscorlib.</param>
    public static string[] Run(string lastLine, params string[] assemblies) =>
        WithConverted(assemblies, (folder, command) => LinesUpTo(lastLine, Start(folder, command)));

    /// <summary>The numbers on the lines that read "label number".</summary>
    public static IEnumerable<int> Labelled(string label, string[] lines) =>
        lines
            .Where(line => line.StartsWith($"{label} ", StringComparison.Ordinal))
            .Select(line => int.Parse(line[label.Length..], CultureInfo.InvariantCulture));

    private static T WithConverted<T>(string[] assemblies, Func<string, string[], T> run)
    {
        Require();
        string folder = Directory.CreateTempSubdirectory("nanoclr-").FullName;
        try
        {
            string[] converted = [.. assemblies.Select(assembly => Convert(folder, assembly, assemblies))];
            return run(
                folder,
                [.. CommandIn("NANOCLR"), Path.ChangeExtension(NanoCompiler.MscorlibPath, "pe"), .. converted]
            );
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string Convert(string folder, string assembly, string[] all)
    {
        string converted = Path.Combine(folder, $"{Path.GetFileNameWithoutExtension(assembly)}.pe");
        Outcome outcome = Start(
            folder,
            [
                .. CommandIn("NANO_MDP"),
                .. all.Append(NanoCompiler.MscorlibPath)
                    .SelectMany(path => new[] { "-loadhints", Path.GetFileNameWithoutExtension(path), path }),
                "-parse",
                assembly,
                "-compile",
                converted,
                "false",
            ]
        );

        // The processor reports some refusals only on standard error.
        Assert.True(outcome is { ExitCode: 0, Error: "" }, $"{assembly} was refused:\n{outcome.Error}\n{outcome.Out}");
        return converted;
    }

    private static string[] LinesUpTo(string lastLine, Outcome outcome)
    {
        string[] lines = outcome.Out.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Assert.True(
            outcome.ExitCode == 0 && lines.Contains(lastLine),
            $"nanoCLR stopped before \"{lastLine}\", with exit {outcome.ExitCode}:\n"
                + $"{string.Join('\n', lines.TakeLast(20))}\n{outcome.Error}"
        );
        return lines[..Array.LastIndexOf(lines, lastLine)];
    }

    private static Outcome Start(string folder, string[] command) =>
        ExternalProgram.Run(command[0], folder, command[1..]);

    private static string[] CommandIn(string variable) =>
        [.. CommandLineParser.SplitCommandLine(Environment.GetEnvironmentVariable(variable) ?? "")];
}
