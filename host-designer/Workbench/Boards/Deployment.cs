using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Workbench;

/// <summary>Takes a board from any state to running firmware. Any step may be done again.</summary>
internal sealed class Deployment
{
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(8);

    private readonly DeployRequest _request;
    private readonly Work _work;
    private readonly BoardDebugger _debugger;
    private readonly Nanoff _nanoff;
    private readonly NanoFrameworkSetup _setup;
    private readonly ExportedFile[] _files;
    private DeployStep _step;

    /// <summary>Checks the request, and touches nothing.</summary>
    public Deployment(Toolbox toolbox, DeployRequest request, Work work)
    {
        if (request is { NeedsBoardsEngine: true, NanoFramework: not null })
        {
            throw new InputException(
                $"nf.config says {BoardConfig.EngineKey} = true, and {Control.NanoFramework} alone installs a stock "
                    + "image, which has no native engine.",
                $"Remove that key to give up the engine. To install another image with it, see {Control.Native}."
            );
        }

        (_request, _work) = (request, work);
        _debugger = new BoardDebugger(() => Open(request.UsbPort, DebuggerSession.UsualBaud));
        _nanoff = new Nanoff(toolbox, request.UsbPort, Note);
        _setup = new NanoFrameworkSetup(_nanoff, _debugger, request)
        {
            LinkAnswers = LinkAnswers,
            RequireRate = RequireRate,
        };

        // Changes that no boot has merged yet would override a whole set of settings. An empty file is only deleted.
        WantedSettings wanted = request.Config.Wanted;
        ExportedFile[] outdated = wanted.IsEmpty || wanted.IsPartial ? [] : [new(FlashFiles.NewSettingsName, [])];

        // With the filter in both slots, an interruption leaves the old one or the new one whole.
        _files =
        [
            .. outdated,
            .. ImageExport.SettingsFiles(wanted),
            .. request.Filter is { } stored
                ? Enumerable.Range(0, 2).Select(slot => ImageExport.SlotFile(slot, stored, request.Config.Settings))
                : [],
        ];
    }

    /// <summary>Refuses a filter that by the estimate would lose samples, unless the user insists.</summary>
    public static void RequireRate(Filter filter, BoardConfig config, bool hasEngine, bool force, Work work)
    {
        string? tooSlow = hasEngine
            ? BoardRates.TooSlowForEngine(filter, config, work)
            : BoardRates.TooSlowBuiltIn(filter, config, work);
        Refuse(tooSlow, force, work, $"Nothing was written. To try it all the same, pass {Control.Force}.");
    }

    public IEnumerable<PlannedCommand> Plan()
    {
        string ifUnfit = _request.Engine is null ? "if the board has no matching nanoFramework" : "for your image";
        yield return new(DeployStep.InstallNanoff, _nanoff.InstallCommand, "if it is not in the cache");
        if (!_request.NeedsBoardsEngine)
        {
            yield return new(DeployStep.InstallNanoFramework, _nanoff.ChipCommand(), ifUnfit);
            yield return new(DeployStep.InstallNanoFramework, _setup.UpdateCommand, $"{ifUnfit}, after asking");
        }

        yield return new(DeployStep.Write, _nanoff.ImageCommand);
    }

    /// <summary>Throws the reason if the board's port cannot be opened.</summary>
    public void RequirePort() => Open(_request.UsbPort, DebuggerSession.UsualBaud).Dispose();

    /// <param name="image">The firmware.</param>
    /// <param name="buildForEngine">Builds it anew for a board that turns out to have the engine.</param>
    public DeployResult Run(DeployableImage image, Func<DeployableImage> buildForEngine)
    {
        Begin(DeployStep.InstallNanoff);
        if (!_nanoff.IsInstalled)
        {
            _nanoff.Install();
        }

        Begin(DeployStep.InstallNanoFramework);
        image = _setup.Run(image, buildForEngine);

        // The image goes last: writing it ends in a full reboot, which the files and the Wi-Fi setting need too.
        Begin(DeployStep.Write);
        if (_debugger.TurnWifiOff())
        {
            Note("Its Wi-Fi is turned off.");
        }

        _debugger.WriteFiles(_files);

        // nanoff's way is proven on physical boards, but on a busy computer its thread for replies ends as it starts.
        if (!_nanoff.TryWriteImage(image))
        {
            Note("So it is written without nanoff.");
            _debugger.WriteImage(image);
        }

        Begin(DeployStep.Confirm);
        RequireRunning(image);
        return Describe(_request.LinkPort is { } link ? ConfirmByLink(link, image) : null, image);
    }

    private static void Refuse(string? tooSlow, bool force, Work work, string fix)
    {
        if (tooSlow is not null)
        {
            work.Warn(force ? tooSlow : throw new RequirementException(tooSlow, fix));
        }
    }

    private void RequireRate(bool hasEngine)
    {
        if (_request.Filter is { } filter)
        {
            RequireRate(filter, _request.Config, hasEngine, _request.Force, _work);
        }
    }

    private CancellableWire Open(string port, int baud) =>
        new((_request.OpenPort ?? SerialWire.Open)(port, baud), _work.Cancellation);

    private bool LinkAnswers()
    {
        if (_request.LinkPort is not { } link)
        {
            return false;
        }

        try
        {
            using var board = new BoardClient(Open(link, _request.Config.Settings.Baud));
            SettingsTransfer.FindBaud(board);
            return board.Session.IsAnswered(TimeSpan.FromSeconds(1));
        }
        catch (DeviceException)
        {
            // A missing adapter says nothing of the board, and is reported by the last step.
            return false;
        }
    }

    private void RequireRunning(DeployableImage image)
    {
        NanoDevice? device = _debugger.Read(BoardDebugger.Patience);
        string[] missing =
        [
            .. from assembly in image.Assemblies
            where device?.Loaded.GetValueOrDefault(assembly.Name) != assembly.Version
            select assembly.Name,
        ];
        string? problem =
            device is null ? "does not answer after its reboot"
            : missing.Length > 0 ? $"has not loaded {string.Join(", ", missing)}"
            : !device.IsRunning ? "does not run it"
            : null;
        if (problem is not null)
        {
            throw new DeviceException(
                $"The firmware was written, but the board {problem}.",
                "Press the EN button, and run deploy again."
            );
        }
    }

    private BoardInfo ConfirmByLink(string link, DeployableImage image)
    {
        using var board = new BoardClient(ByLink(() => Open(link, _request.Config.Settings.Baud)));
        BoardInfo info = ByLink(() =>
        {
            if (!board.Session.IsAnswered(BootTime))
            {
                SettingsTransfer.FindBaud(board);
            }

            return board.ReadInfo();
        });
        _work.Warn(info.Health.Problems(info.Settings));
        RequireAsWritten(info, image);

        // Until now the rate was only estimated.
        if (_request.Filter is { } filter)
        {
            string? tooSlow = Flasher.TooSlow(filter, ByLink(() => Flasher.Try(board, info, filter)));
            const string Fix = "It is stored, and may lose samples. Lower the rate, or use a cheaper filter.";
            Refuse(tooSlow, _request.Force, _work, Fix);
        }
        else if (info.Name is { } kept)
        {
            // The old firmware may have had it built in.
            double safeHz = ByLink(() => board.InPause(TimeStored)).SafeRateHz;
            string tooSlow =
                $"The board cannot keep up with its stored {Wording.Quote(kept)} at {Wording.Number(info.LoopRateHz)} "
                + $"Hz: on this firmware its highest safe rate is {Wording.Number(Math.Floor(safeHz))} Hz.";
            const string Fix = "It may lose samples. Deploy again with that filter, to build it in, or a cheaper one.";
            Refuse(info.LoopRateHz > safeHz ? tooSlow : null, _request.Force, _work, Fix);
        }

        return info;

        BenchResult TimeStored() =>
            BoardBench.Measure(board, BenchPart.StoredKernel, info.Channels, info.HasPlainFilter, info.HasEngine);

        static T ByLink<T>(Func<T> ask)
        {
            try
            {
                return ask();
            }
            catch (DeviceException error)
            {
                throw new DeviceException($"The firmware is running, but the link failed. {error.Problem}", error.Fix);
            }
        }
    }

    private void RequireAsWritten(BoardInfo info, DeployableImage image)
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
        if (other is not null)
        {
            throw new DeviceException(
                $"The board on the link has {other}, and not what was written.",
                "Check that both ports lead to the same board, and that the stated settings fit the board's others."
            );
        }

        info.RequireRunning();
    }

    private DeployResult Describe(BoardInfo? info, DeployableImage image)
    {
        string subject = _request.Filter is { } filter ? Wording.Quote(filter.Name) : "a filter";
        string finding =
            info is null
                ? $"is running, says the debugger. Only the link can show that {subject} runs: see `nanofilter status`."
            : info.Name is null ? "answers on the link. It has no filter; `nanofilter flash` stores one."
            : $"answers on the link, and runs {Wording.Quote(info.Name)} at "
                + $"{Wording.Number(info.LoopRateHz, 9)} Hz on the {BoardStatus.NameOf(info.Kernel)} kernel.";
        string settings = _request.Config.Wanted.IsEmpty
            ? "\nNo settings were given, so the board has its own, or the defaults."
            : "";
        string key =
            image.HasEngine && !_request.Config.HasEngine
                ? $"\nAdd {BoardConfig.EngineKey} = true to nf.config, so that `design` goes by the engine's limits."
                : "";
        return new DeployResult($"Firmware {image.FirmwareVersion.ToString(3)} {finding}{settings}{key}", info);
    }

    private void Begin(DeployStep step) => _request.Progress(new DeployProgress(_step = step));

    private void Note(string note) => _request.Progress(new DeployProgress(_step, note));
}
