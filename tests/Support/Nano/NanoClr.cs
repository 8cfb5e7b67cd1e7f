using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoFilter.Tests.Support;

/// <summary>Runs assemblies on the real nanoFramework interpreter, which NANOCLR and NANO_MDP name.</summary>
internal static partial class NanoClr
{
    public const string AbsenceReason = "NANOCLR and NANO_MDP do not name a nanoCLR runner and its metadata processor.";

    public static bool IsAvailable => CommandIn("NANOCLR").Length > 0 && CommandIn("NANO_MDP").Length > 0;

    /// <summary>Skips the test where there is no interpreter.</summary>
    public static void Require() => Assert.SkipUnless(IsAvailable, AbsenceReason);

    /// <summary>Converts and runs the assemblies, and returns the lines printed, the runner's own among them.</summary>
    /// <param name="lastLine">
    /// What the program prints when it is done: the runner exits with 0 after a crash too.
    /// </param>
    /// <param name="assemblies">The paths of the program and of all that it needs besides mscorlib.</param>
    public static string[] Run(string lastLine, params string[] assemblies) =>
        WithConverted(assemblies, (folder, command) => LinesUpTo(lastLine, Start(folder, command)));

    /// <summary>Runs a program under callgrind, and returns the instructions from each mark to the next.</summary>
    /// <remarks>
    /// The program sets a mark by calling <c>Guid.NewGuid()</c>, whose native code callgrind watches for.
    /// </remarks>
    public static long[] CountInstructions(string lastLine, params string[] assemblies) =>
        WithConverted(assemblies, (folder, command) =>
        {
            LinesUpTo(
                lastLine,
                Start(
                    folder,
                    [
                        ExternalProgram.Require("valgrind"),
                        "--tool=callgrind",
                        "--callgrind-out-file=counts.out",
                        "--dump-before=*GenerateNewGuid*",
                        .. command,
                    ]
                )
            );
            return Enumerable
                .Range(2, Directory.GetFiles(folder, "counts.out*").Length - 2)
                .Select(part => Total().Match(File.ReadAllText(Path.Combine(folder, $"counts.out.{part}"))))
                .Select(total => long.Parse(total.Groups[1].Value, CultureInfo.InvariantCulture))
                .ToArray();
        });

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

    [GeneratedRegex(@"^totals: (\d+)", RegexOptions.Multiline)]
    private static partial Regex Total();
}
