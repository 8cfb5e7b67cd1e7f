using System.CommandLine;
using NanoFilter.Design;

namespace NanoFilter.Cli;

/// <summary>The flags of every command that talks to a board.</summary>
internal sealed class PortOptions
{
    private readonly Option<string[]> _port = new("--port", "-p") { HelpName = "PORT" };
    private readonly ConfigOptions _config;
    private readonly EmulatorOptions _emulator;

    public PortOptions(Command command, bool takesSeveral = false)
    {
        _port.Arity = ArgumentArity.OneOrMore;
        _port.Description =
            $"The serial port, or {VirtualBoard.PortName}{(takesSeveral ? ". May be repeated" : "")} "
            + "[default: port in nf.config]";
        command.Options.Add(_port);
        _config = new ConfigOptions(command);
        _emulator = new EmulatorOptions(command);
    }

    public BoardPort Read(ParseResult parsed, Terminal terminal) =>
        ReadAll(parsed, terminal) is [var only]
            ? only
            : throw new InputException("--port is given more than once.", "Only hil takes several boards.");

    /// <summary>Checks the flags and nf.config. It opens nothing, so it can come before slow work.</summary>
    public BoardPort[] ReadAll(ParseResult parsed, Terminal terminal)
    {
        BoardConfig config = _config.Load(parsed, terminal);
        string[] ports = parsed.GetValue(_port) is [_, ..] given ? given : [config.Port ?? ""];
        if (ports.Contains(""))
        {
            throw new InputException(
                "No port is given.",
                "Pass --port or set port in nf.config. `nanofilter ports` lists them; --port emulator needs no board."
            );
        }

        Option? modelled = _emulator.All.FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false });
        return modelled is not null && !ports.Any(VirtualBoard.IsPort)
            ? throw new InputException(
                $"{modelled.Name} describes a virtual board, and the port is {ports[0]}.",
                "Use --port emulator, or give the flag to `nanofilter emulate --port`."
            )
            :
            [
                .. from port in ports
                select VirtualBoard.IsPort(port)
                    ? BoardPort.Of(_emulator.Read(parsed), config, terminal.Work)
                    : new(port, config),
            ];
    }
}
