using System.ComponentModel;
using System.Diagnostics;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>How a program ended, and the lines of both its outputs.</summary>
internal sealed record CommandOutput(int ExitCode, IReadOnlyList<string> Lines)
{
    public bool Mentions(string words) => Lines.Any(line => line.Contains(words, StringComparison.Ordinal));

    /// <summary>The lines that explain a failure, each on a line of its own, to end an error's problem.</summary>
    public string Excerpt(Func<string, bool> isTelling) =>
        Indented(Lines.Any(isTelling) ? Lines.Where(isTelling).Distinct().Take(5) : Lines.TakeLast(3));

    public static string Indented(IEnumerable<string> lines) =>
        string.Concat(lines.Select(line => $"\n  {line.Trim()}")) + "\n";
}

/// <summary>A run of another program.</summary>
internal sealed record OutsideCommand(string Program, params string[] Arguments)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    /// <summary>Variables to set for it.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    public override string ToString() =>
        string.Join(' ', Arguments.Prepend(Program).Select(word => word.Contains(' ') ? $"\"{word}\"" : word));

    public CommandOutput Run(string folder, Action<string>? onLine, CancellationToken cancel)
    {
        var start = new ProcessStartInfo(Program, Arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Variables.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        List<string> lines = [];
        using var process = new Process { StartInfo = start };
        process.OutputDataReceived += Collect;
        process.ErrorDataReceived += Collect;
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            throw new DeviceException(
                $"{Program} could not be started: {new Win32Exception(error.NativeErrorCode).Message}.",
                "Deploying needs the .NET 10 SDK, and a cache folder from which programs may run."
            );
        }

        process.StandardInput.Close();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        using (cancel.Register(() => process.Kill(entireProcessTree: true)))
        {
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                throw new DeviceException($"`{this}` hung.", "Check the cable and the network, and try again.");
            }
        }

        cancel.ThrowIfCancellationRequested();

        // Only this overload waits for the last lines.
        process.WaitForExit();
        return new CommandOutput(process.ExitCode, lines);

        void Collect(object sender, DataReceivedEventArgs received)
        {
            lock (lines)
            {
                if (!string.IsNullOrWhiteSpace(received.Data))
                {
                    lines.Add(received.Data);
                    onLine?.Invoke(received.Data);
                }
            }
        }
    }
}
