using System.CommandLine;
using NanoFilter.Design;

namespace NanoFilter.Cli;

internal sealed class DeployCommand
{
    private readonly Argument<string?> _source = new("FILTER")
    {
        Description = "A filter file or a spec, to build in and store [default: the board keeps its own]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _usb = Flags.Text(
        "--usb",
        "PORT",
        "The board's own USB socket, where the link is on an adapter"
    );

    private readonly Option<string> _port = new("--port", "-p")
    {
        HelpName = "PORT",
        Description = "The board's USB socket, or with --usb the adapter [default: port in nf.config]",
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "IMAGE.bin",
        Description = "Only build the image, and write it here",
    };

    private readonly Option<bool> _yes = new("--yes", "-y") { Description = "Erase, or move the link, without asking" };
    private readonly Option<bool> _force = new("--force")
    {
        Description = "Go on even if the board cannot keep up with the filter",
    };

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Print the commands; run none" };
    private readonly Option<string> _project = Flags.Text(
        "--project",
        "DIR",
        "An app, or a folder that holds firmware/ [default: project in nf.config, or the nearest firmware/]"
    );

    private readonly Option<string> _version = Flags.Text(
        "--nanoframework",
        "VERSION",
        $"The version of nanoFramework to install [default: {NanoTarget.PinnedVersion}, or for some images the newest]"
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
            "deploy ecg.toml --port /dev/ttyUSB0",
            "deploy ecg.toml --usb COM3 --port COM4 --yes",
            "deploy ecg.toml -o firmware.bin"
        );

    private static string TitleOf(DeployStep step) =>
        $"{(int)step}. "
        + step switch
        {
            DeployStep.Build => "Build the firmware",
            DeployStep.InstallNanoFramework => "Check the board's nanoFramework",
            DeployStep.Write => "Write to the board, and restart it",
            _ => "Confirm",
        };

    private static Version? VersionIn(string? text) =>
        text is null ? null
        : Version.TryParse(text, out Version? version) && version.Revision >= 0 ? version
        : throw new InputException(
            $"--nanoframework is {Wording.Quote(text)}.",
            $"Give four numbers, such as {NanoTarget.PinnedVersion}."
        );

    private void Run(ParseResult parsed)
    {
        // Exiting at once on Ctrl+C would leave nanoff on the port, and the scratch folder in the cache.
        using var interruption = new Interruption(_terminal);
        var options = new DeployOptions
        {
            FilterPath = parsed.GetValue(_source),
            ImagePath = parsed.GetValue(_output),
            ProjectFolder = parsed.GetValue(_project),
            Feed = parsed.GetValue(_feed),
            CacheFolder = parsed.GetValue(_cache),
            IsDryRun = parsed.GetValue(_dryRun),
        };
        var request = new DeployRequest(parsed.GetValue(_usb) ?? "", _config.Load(parsed, _terminal), Filter: null)
        {
            LinkPort = parsed.GetValue(_port),
            NanoFramework = VersionIn(parsed.GetValue(_version)),
            Engine = parsed.GetValue(_native) is { } native ? EngineImage.Open(native) : null,
            Force = parsed.GetValue(_force),
            OpenPort = _terminal.OpenPort,
            MayErase = loss => parsed.GetValue(_yes) || _terminal.Ask($"   {loss}\n   Go on?", interruption.Token),
            Progress = Show,
        };
        Work work = _terminal.Work with { Cancellation = interruption.Token };
        DeployResult result = Deploying.Run(options, request, work);
        if (result.Image is not { } image)
        {
            PrintPlan(result.Plan);
        }
        else if (options.ImagePath is { } path)
        {
            _terminal.Out.WriteLine($"Wrote {path}. It holds no settings or stored filter. No board was touched.");
        }
        else
        {
            PrintSummary(result, image, request.Config);
        }
    }

    private void PrintSummary(DeployResult result, DeployableImage image, BoardConfig config)
    {
        string subject = result.Filter is { } filter ? Wording.Quote(filter.Name) : "a filter";
        string state =
            result.Board is not { } info
                ? $"is running, says the debugger. Only the link can show that {subject} runs: see `nanofilter status`."
            : info.Name is null ? "answers on the link. It has no filter; `nanofilter flash` stores one."
            : $"answers on the link, and runs {Wording.Quote(info.Name)} at "
                + $"{Wording.Number(info.LoopRateHz, 9)} Hz on the {BoardStatus.NameOf(info.Kernel)} kernel.";
        _terminal.Out.WriteLine($"Firmware {image.FirmwareVersion.ToString(3)} {state}");
        if (!result.HasSettings)
        {
            _terminal.Out.WriteLine("No settings were given, so the board has its own, or the defaults.");
        }

        if (image.HasEngine && !config.HasEngine)
        {
            _terminal.Out.WriteLine(
                $"Add {BoardConfig.EngineKey} = true to nf.config, so that `design` goes by the engine's limits."
            );
        }
    }

    private void Show(DeployProgress progress) =>
        _terminal.Error.WriteLine(progress.Note is { } note ? $"   {note}" : TitleOf(progress.Step));

    private void PrintPlan(PlannedCommand[] plan)
    {
        foreach (IGrouping<DeployStep, PlannedCommand> step in plan.GroupBy(planned => planned.Step))
        {
            _terminal.Out.WriteLine($"# {TitleOf(step.Key)}");
            foreach ((_, ExternalCommand command, string? condition) in step)
            {
                _terminal.Out.WriteLine(condition is null ? $"{command}" : $"{command}  # {condition}");
            }
        }
    }
}
