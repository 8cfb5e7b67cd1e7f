using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Cli;

internal sealed class DeployCommand
{
    private readonly Argument<string?> _source = new("FILTER")
    {
        Description = "A filter file or a spec, to build in and store [default: the board keeps its own]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _usb = Flags.Text("--usb", "PORT", "The board's own USB socket");
    private readonly Option<string> _port = new("--port", "-p")
    {
        HelpName = "PORT",
        Description = "The adapter on the link's pins, to confirm the filter [default: port in nf.config]",
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "IMAGE.bin",
        Description = "Only build the image, and write it here",
    };

    private readonly Option<bool> _yes = new("--yes", "-y") { Description = "Erase without asking" };
    private readonly Option<bool> _force = new("--force")
    {
        Description = "Go on even if the board cannot keep up with the filter",
    };

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Print the outside commands; run none" };
    private readonly Option<string> _project = Flags.Text(
        "--project",
        "DIR",
        "The folder that holds firmware/ [default: the nearest upward, or else the tool's own sources]"
    );

    private readonly Option<string> _version = Flags.Text(
        "--nanoframework",
        "VERSION",
        $"The version of nanoFramework to install [default: {NanoTarget.PinnedVersion}]"
    );

    private readonly Option<string> _native = Flags.Text(
        "--native",
        "IMAGE",
        "Install this nanoCLR.bin, which you built with the native engine"
    );

    private readonly Option<string> _feed = Flags.Text("--source", "FEED", "The NuGet feed or folder");
    private readonly Option<string> _cache = Flags.Text("--cache", "DIR", "Where to keep the downloads");
    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly ConfigOptions _config;

    private DeployCommand(Terminal terminal)
    {
        _terminal = terminal;
        _command = new Command("deploy", "Take an ESP32 from blank to a running filter, through its own USB socket.")
        {
            _source,
            _usb,
            _port,
            _output,
            _yes,
            _force,
            _dryRun,
            _project,
            _version,
            _native,
            _feed,
            _cache,
        };
        _config = new ConfigOptions(_command);
        _command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) =>
        new DeployCommand(terminal)._command.WithExamples(
            "deploy ecg.toml --usb /dev/ttyUSB0",
            "deploy ecg.toml --usb COM3 --port COM4 --yes",
            "deploy ecg.toml -o firmware.bin"
        );

    private static string TitleOf(DeployStep step) =>
        $"{(int)step}. "
        + step switch
        {
            DeployStep.Build => "Build the firmware",
            DeployStep.InstallNanoff => $"Get nanoff {Nanoff.Version}",
            DeployStep.InstallNanoFramework => "Check the board's nanoFramework",
            DeployStep.Write => "Write to the board, and restart it",
            _ => "Confirm",
        };

    private void Run(ParseResult parsed)
    {
        // Ending at once would leave nanoff on the port, and the scratch folder in the cache.
        using var interruption = new Interruption(_terminal);
        Work work = _terminal.Work with { Cancellation = interruption.Token };
        (string? path, string? output) = (parsed.GetValue(_source), parsed.GetValue(_output));
        OutputFile.RequireDistinct(output ?? "", path ?? "");
        EngineImage? engine = parsed.GetValue(_native) is { } native ? EngineImage.Open(native) : null;
        OutputFile.RequireDistinct(output ?? "", engine?.Path ?? "");
        BoardConfig config = _config.Load(parsed, _terminal);
        bool hasEngine = engine is not null || config.HasEngine;
        DeployRequest? request = output is null ? ReadRequest(parsed, config, work.Cancellation) : null;
        var sources = FirmwareSources.Find(parsed.GetValue(_project), _terminal.Folder);
        Filter? filter = path is null ? null : Designing.Load(path, work);
        using var toolbox = new Toolbox(parsed.GetValue(_cache), parsed.GetValue(_feed), work.Cancellation);

        // The engine runs the stored filter, so nothing is built in for it.
        var build = new ImageBuild(toolbox, filter is null || hasEngine ? sources : sources.With(filter));
        Deployment? deployment = request is null
            ? null
            : new Deployment(toolbox, request with { Filter = filter, Engine = engine }, work);

        // A deployment judges the rate once it has seen whether the board has the engine.
        bool isDryRun = parsed.GetValue(_dryRun);
        if (filter is not null && (deployment is null || isDryRun))
        {
            bool onlyWarns = isDryRun || parsed.GetValue(_force);
            Deployment.RequireRate(filter, config, hasEngine, onlyWarns, work);
        }

        if (isDryRun)
        {
            PrintPlan([.. build.Plan, .. deployment?.Plan() ?? []]);
            return;
        }

        deployment?.RequirePort();
        DeployableImage image = build.Run(hasEngine, Show);
        if (deployment is null)
        {
            OutputFile.Write(output!, stream => stream.Write(image.ToBytes()));
            _terminal.Out.WriteLine($"Wrote {output}. It holds no settings or stored filter. No board was touched.");
        }
        else
        {
            _terminal.Out.WriteLine(deployment.Run(image, () => build.Run(hasEngine: true)).Summary);
        }
    }

    private DeployRequest ReadRequest(ParseResult parsed, BoardConfig config, CancellationToken cancel)
    {
        if (parsed.GetValue(_usb) is not { Length: > 0 } usb || VirtualBoard.IsPort(usb))
        {
            throw new InputException(
                "deploy needs a real board's own USB socket.",
                "Name it with --usb; `nanofilter ports` lists them. To build the image alone, give -o IMAGE.bin."
            );
        }

        // A virtual board in nf.config says nothing of the real one.
        string? link = parsed.GetValue(_port) ?? (VirtualBoard.IsPort(config.Port) ? null : config.Port);
        if (link is not null && (VirtualBoard.IsPort(link) || link.Equals(usb, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(
                $"The link cannot be on {link}.",
                "Its port is the USB-UART adapter on the link's pins. Leave it out if there is none."
            );
        }

        return new DeployRequest(usb, config, null)
        {
            LinkPort = link,
            OpenPort = _terminal.OpenPort,
            Force = parsed.GetValue(_force),
            NanoFramework =
                parsed.GetValue(_version) is not { } text ? null
                : Version.TryParse(text, out Version? version) && version.Revision >= 0 ? version
                : throw new InputException(
                    $"--nanoframework is {Wording.Quote(text)}.",
                    $"Give four numbers, such as {NanoTarget.PinnedVersion}."
                ),
            MayErase = loss => parsed.GetValue(_yes) || _terminal.Ask($"   {loss}\n   Go on?", cancel),
            Progress = Show,
        };
    }

    private void Show(DeployProgress progress) =>
        _terminal.Error.WriteLine(progress.Note is { } note ? $"   {note}" : TitleOf(progress.Step));

    private void PrintPlan(PlannedCommand[] plan)
    {
        foreach (IGrouping<DeployStep, PlannedCommand> step in plan.GroupBy(planned => planned.Step))
        {
            _terminal.Out.WriteLine($"# {TitleOf(step.Key)}");
            foreach ((_, OutsideCommand command, string? condition) in step)
            {
                _terminal.Out.WriteLine(condition is null ? $"{command}" : $"{command}  # {condition}");
            }
        }
    }
}
