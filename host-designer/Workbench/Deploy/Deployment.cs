using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Exports;
using NanoFilter.Link;

namespace NanoFilter.Workbench;

/// <summary>Takes a board from any state to running firmware. Any step may be done again.</summary>
internal sealed class Deployment
{
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(8);

    private readonly DeployRequest _request;
    private readonly Nanoff _nanoff;
    private readonly NanoFrameworkSetup _setup;
    private readonly ExportedFile[] _files;
    private DeployStep _step;

    /// <summary>Checks the request, and touches nothing.</summary>
    public Deployment(Toolbox toolbox, DeployRequest request)
    {
        request.Config.Wanted.RequireFitForRealBoard();
        _request = request;
        _nanoff = new Nanoff(toolbox, request.UsbPort, Note);
        _setup = new NanoFrameworkSetup(_nanoff, request);

        // Both slots are written, since nanoff cannot tell a failed deletion from a file that was not there.
        Settings settings = request.Config.Settings;
        _files =
        [
            .. request.Config.Wanted.IsEmpty ? [] : new[] { ImageExport.SettingsFile(settings) },
            .. request.Filter is { } filter
                ? Enumerable.Range(0, 2).Select(slot => ImageExport.SlotFile(slot, filter, settings))
                : [],
        ];
    }

    public IEnumerable<PlannedCommand> Plan()
    {
        string? ifUnfit = _request.Engine is null ? "if the board has no matching nanoFramework" : null;
        yield return new(DeployStep.InstallNanoff, _nanoff.InstallCommand, "if it is not in the cache");
        yield return new(DeployStep.InstallNanoFramework, _nanoff.DeviceCommand);
        yield return new(DeployStep.InstallNanoFramework, _nanoff.ChipCommand, ifUnfit);
        yield return new(
            DeployStep.InstallNanoFramework,
            _setup.UpdateCommand,
            $"{ifUnfit}, after asking".TrimStart(',', ' ')
        );
        yield return new(DeployStep.InstallNanoFramework, _nanoff.DeviceCommand, ifUnfit);
        yield return new(DeployStep.InstallNanoFramework, _nanoff.WifiOffCommand);
        if (_files.Length > 0)
        {
            yield return new(DeployStep.Write, _nanoff.FilesCommand);
        }

        yield return new(DeployStep.Write, _nanoff.ImageCommand);
        yield return new(DeployStep.Confirm, _nanoff.DeviceCommand, "if the link is not there to ask");
    }

    /// <summary>Throws the reason if the board's port cannot be opened.</summary>
    public void RequirePort() => SerialWire.RequireFree(_request.UsbPort);

    public DeployResult Run(DeployableImage image)
    {
        Begin(DeployStep.InstallNanoff);
        if (!_nanoff.IsInstalled)
        {
            _nanoff.Install();
        }

        Begin(DeployStep.InstallNanoFramework);
        image = _setup.Run(image);

        // The image goes last: writing it ends in a full reboot, which the files and the Wi-Fi setting need too.
        Begin(DeployStep.Write);
        if (_files.Length > 0)
        {
            _nanoff.WriteFiles(_files);
        }

        _nanoff.WriteImage(image);

        Begin(DeployStep.Confirm);
        if (_request.OpenLink is null)
        {
            RequireLoaded(image);
            return Describe(null, image);
        }

        return Describe(RequireAsWritten(AskLink(_request.OpenLink, image), image), image);
    }

    private BoardInfo AskLink(Func<IWire> open, DeployableImage image)
    {
        try
        {
            using var board = new BoardClient(open());
            if (!board.Session.IsAnswered(BootTime))
            {
                SettingsTransfer.FindBaud(board);
            }

            return board.ReadInfo();
        }
        catch (DeviceException silence)
        {
            RequireLoaded(image);
            throw new DeviceException($"The firmware is loaded, but the link failed. {silence.Problem}", silence.Fix);
        }
    }

    private void RequireLoaded(DeployableImage image)
    {
        NanoDevice? device = _nanoff.ReadDevice(tries: 4);
        string[] missing =
        [
            .. from assembly in image.Assemblies
            where device?.Loaded.GetValueOrDefault(assembly.Name) != assembly.Version
            select assembly.Name,
        ];
        if (missing.Length > 0)
        {
            throw new DeviceException(
                device is null
                    ? "The board does not answer after its reboot."
                    : $"The firmware was written, but the board has not loaded {string.Join(", ", missing)}.",
                "Press the EN button, and run deploy again."
            );
        }
    }

    private BoardInfo RequireAsWritten(BoardInfo info, DeployableImage image)
    {
        string? other =
            info.FirmwareVersion != image.FirmwareVersion.ToString(3) ? $"firmware {info.FirmwareVersion}"
            : _request.Config.Wanted.ChangesTo(info) is [var change, ..] ? $"{change.Key.Name} = {change.From}"
            : image.HasEngine && !info.HasEngine ? "no native engine that answers"
            : _request.Filter is not { } filter ? null
            : (info.KernelChecksum, info.RateHz) != (BoardImage.KernelChecksum(filter), filter.RateHz)
                ? "another filter or none"
            : info.Kernel != KernelKind.Compiled && !image.HasEngine ? "firmware without this filter built in"
            : null;
        return other is null
            ? info.RequireRunning()
            : throw new DeviceException(
                $"The board on the link has {other}, and not what was written.",
                "Check that both ports lead to the same board, and run deploy again."
            );
    }

    private DeployResult Describe(BoardInfo? info, DeployableImage image)
    {
        string subject = _request.Filter is { } filter ? Wording.Quote(filter.Name) : "it";
        string finding =
            info is null
                ? $"is loaded, says the debugger. Only the link can show that {subject} runs: see `nanofilter status`."
            : info.Name is null ? "answers on the link. It has no filter; `nanofilter flash` stores one."
            : $"answers on the link, and runs {Wording.Quote(info.Name)} at "
                + $"{Wording.Number(info.LoopRateHz, 9)} Hz on the {BoardStatus.NameOf(info.Kernel)} kernel.";
        string settings = _request.Config.Wanted.IsEmpty
            ? "\nNo settings were given, so the board has its own, or the defaults."
            : "";
        return new DeployResult(
            $"Firmware {image.FirmwareVersion.ToString(3)} {finding}{settings}",
            [
                .. info?.Health.Problems(info.Settings) ?? [],
                .. image.HasEngine ? [EngineImage.Untried] : Array.Empty<string>(),
            ],
            info
        );
    }

    private void Begin(DeployStep step) => _request.Progress(new DeployProgress(_step = step));

    private void Note(string note) => _request.Progress(new DeployProgress(_step, note));
}
