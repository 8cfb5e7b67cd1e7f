using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Takes a board from any state to running firmware. Every step is idempotent.</summary>
internal sealed class Deployment
{
    private const int PortTries = 10;
    private static readonly TimeSpan PortWait = TimeSpan.FromSeconds(0.5);

    private readonly DeployRequest _request;
    private readonly Work _work;
    private readonly BoardDebugger _debugger;
    private readonly Nanoff _nanoff;
    private readonly NanoFrameworkSetup _setup;
    private DeployStep _step;

    /// <summary>Checks the request, and touches nothing.</summary>
    public Deployment(Toolchain toolchain, DeployRequest request, Work work)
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
        _debugger = new BoardDebugger(OpenUsb, request.Config.DebuggerBaud);
        _nanoff = new Nanoff(toolchain, request.UsbPort, Note);
        _setup = new NanoFrameworkSetup(_nanoff, _debugger, request, work);

        // A filter or a setting that no board would take is refused before one is touched.
        BoardFiles.ForDeployment(request.Filter, request.Config);
    }

    public IEnumerable<PlannedCommand> Plan()
    {
        string ifNeeded = _request.Engine is null ? "if the board has no matching nanoFramework" : "for your image";
        yield return new(DeployStep.InstallNanoFramework, _nanoff.InstallCommand, "if it is needed, and not cached");
        if (!_request.NeedsBoardsEngine)
        {
            yield return new(DeployStep.InstallNanoFramework, _nanoff.ChipCommand(), ifNeeded);
            yield return new(DeployStep.InstallNanoFramework, _setup.UpdateCommand, $"{ifNeeded}, after asking");
        }

        yield return new(DeployStep.Write, _nanoff.ImageCommand, "only if writing through the debugger fails");
    }

    /// <summary>Throws the reason if the board's port cannot be opened.</summary>
    public void RequirePort() => _request.Open(_request.UsbPort, _request.Config.DebuggerBaud, _work).Dispose();

    public DeployResult Run(ImageMaker build)
    {
        Begin(DeployStep.InstallNanoFramework);
        (NanoDevice device, DeployableImage image) = _setup.Run(build);
        DeployRequest request = LinkChoice.For(_request.On(device.Target), device, _work);

        // The image goes last: writing it ends in a full reboot, which the files and the Wi-Fi setting need too.
        Begin(DeployStep.Write);
        if (_debugger.TurnWifiOff())
        {
            Note("Its Wi-Fi is turned off.");
        }

        _debugger.WriteFiles(BoardFiles.ForDeployment(request.Filter, request.Config));
        WriteImage(image);

        Begin(DeployStep.Confirm);
        RequireRunning(image);
        return new DeployResult
        {
            Filter = request.Filter,
            Image = image,
            HasSettings = !request.Config.Wanted.IsEmpty,
            Board = request.LinkPort is null ? null : new LinkCheck(request, _work).Confirm(image, device.Baud),
        };
    }

    /// <summary>The port of a chip's native USB may be gone for a moment after a restart.</summary>
    private IWire OpenUsb(int baud)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                return _request.Open(_request.UsbPort, baud, _work);
            }
            catch (DeviceException) when (tries < PortTries)
            {
                _work.Cancellation.WaitHandle.WaitOne(PortWait);
                _work.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    /// <summary>nanoff misses replies on a busy computer, but it alone is proven on physical boards.</summary>
    private void WriteImage(DeployableImage image)
    {
        try
        {
            _debugger.WriteImage(image);
        }
        catch (DeviceException error)
        {
            Note($"{error.Problem} Trying nanoff.");
            _nanoff.WriteImage(image);
        }
    }

    private void RequireRunning(DeployableImage image)
    {
        NanoDevice? device = _debugger.Read(BoardDebugger.FirstBootTimeout);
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

    private void Begin(DeployStep step) => _request.Progress(new DeployProgress(_step = step));

    private void Note(string note) => _request.Progress(new DeployProgress(_step, note));
}
