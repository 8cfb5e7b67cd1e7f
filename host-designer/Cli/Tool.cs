using System.CommandLine;
using NanoFilter.Cli.Commands;
using NanoFilter.Design;

namespace NanoFilter.Cli;

/// <summary>Lists the commands, runs one, and turns its failure into a message and an exit code.</summary>
internal static class Tool
{
    public static int Run(IReadOnlyList<string> args, Terminal terminal)
    {
        // A file may well be named "@home.csv", so "@" does not start a response file.
        ParseResult parsed = Commands(terminal).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var streams = new InvocationConfiguration
        {
            Output = parsed.Errors.Count > 0 ? terminal.Error : terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        };
        try
        {
            int exitCode = parsed.Invoke(streams);
            return parsed.Errors.Count > 0 ? ExitCode.BadInput : exitCode;
        }
        catch (Exception error) when (error is NanoFilterException or IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine($"error: {error.Message}");
            return error switch
            {
                RequirementException => ExitCode.RequirementNotMet,
                InputException => ExitCode.BadInput,
                _ => ExitCode.DeviceFailed,
            };
        }
    }

    public static RootCommand Commands(Terminal terminal) =>
        new("Designs Q15 filters that meet a spec, and runs them on an ESP32 or its emulator.")
        {
            DesignCommand.Create(terminal),
            ExportCommand.Create(terminal),
            InspectCommand.Create(terminal),
            EmulateCommand.Create(terminal),
            InitCommand.Create(terminal),
            PortsCommand.Create(terminal),
            FlashCommand.Create(terminal),
            StatusCommand.Create(terminal),
            CaptureCommand.Create(terminal),
            BenchCommand.Create(terminal),
            HilCommand.Create(terminal),
        };
}
