using System.ComponentModel;
using CliWrap;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>A program's exit code, and the lines of its standard output and error.</summary>
internal sealed record CommandOutput(int ExitCode, IReadOnlyList<string> Lines)
{
    public bool Mentions(string words) => Lines.Any(line => line.Contains(words, StringComparison.Ordinal));

    /// <summary>A few matching lines, or else the last ones, indented for an error message.</summary>
    public string Excerpt(Func<string, bool> isRelevant) =>
        Indented(Lines.Any(isRelevant) ? Lines.Where(isRelevant).Distinct().Take(5) : Lines.TakeLast(3));

    public static string Indented(IEnumerable<string> lines) =>
        string.Concat(lines.Select(line => $"\n  {line.Trim()}")) + "\n";
}

/// <summary>Another program and its arguments.</summary>
internal sealed record ExternalCommand(string Program, params string[] Arguments)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(15);

    public Dictionary<string, string?> Environment { get; init; } = [];

    public override string ToString() =>
        string.Join(' ', Arguments.Prepend(Program).Select(word => word.Contains(' ') ? $"\"{word}\"" : word));

    public CommandOutput Run(string folder, Action<string>? onLine, CancellationToken cancel)
    {
        List<string> lines = [];
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Timeout);
        try
        {
            CommandResult result = CliWrap
                .Cli.Wrap(Program)
                .WithArguments(Arguments)
                .WithWorkingDirectory(folder)
                .WithEnvironmentVariables(Environment)
                .WithStandardOutputPipe(PipeTarget.ToDelegate(Collect))
                .WithStandardErrorPipe(PipeTarget.ToDelegate(Collect))
                .WithValidation(CommandResultValidation.None)
                .ExecuteAsync(limit.Token)
                .GetAwaiter()
                .GetResult();
            return new CommandOutput(result.ExitCode, lines);
        }
        catch (Win32Exception error)
        {
            int code = (error.InnerException as Win32Exception ?? error).NativeErrorCode;
            throw new DeviceException(
                $"{Program} could not be started: {new Win32Exception(code).Message}.",
                "Deploying needs the .NET 10 SDK, and a cache folder from which programs may run."
            );
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new DeviceException($"`{this}` hung.", "Check the cable and the network, and try again.");
        }

        void Collect(string line)
        {
            lock (lines)
            {
                if (!string.IsNullOrWhiteSpace(line))
                {
                    lines.Add(line);
                    onLine?.Invoke(line);
                }
            }
        }
    }
}
