using NanoFilter.Design;

namespace NanoFilter.Board;

internal delegate IWire PortOpener(string port, int baud);

/// <summary>What to put on which board.</summary>
/// <param name="UsbPort">The board's own USB socket, where its debugger and its bootloader answer.</param>
/// <param name="Config">Its settings and its nanoFramework target.</param>
/// <param name="Filter">The filter to store, or null to leave the board's own.</param>
internal sealed record DeployRequest(string UsbPort, BoardConfig Config, Filter? Filter)
{
    /// <summary>The port on which the link should answer, or null if that cannot be checked.</summary>
    public string? LinkPort { get; init; }

    /// <summary>Whether the link is to share the board's own socket with the debugger.</summary>
    public bool IsOneCable => UsbPort.Equals(LinkPort, StringComparison.OrdinalIgnoreCase);

    /// <summary>The version of nanoFramework to insist on. Null keeps any that is compatible.</summary>
    public Version? NanoFramework { get; init; }

    /// <summary>An image to install in place of the stock one.</summary>
    public EngineImage? Engine { get; init; }

    /// <summary>Whether nf.config says that the board has the engine, and no image with it is given.</summary>
    public bool NeedsBoardsEngine => Config.HasEngine && Engine is null;

    /// <summary>Whether to go on with a filter that the board cannot keep up with.</summary>
    public bool Force { get; init; }

    /// <summary>Null for the computer's serial ports.</summary>
    public PortOpener? OpenPort { get; init; }

    /// <summary>Asks for consent, given a description of what would be lost.</summary>
    public Func<string, bool> MayErase { get; init; } = _ => false;

    public Action<DeployProgress> Progress { get; init; } = _ => { };

    public IWire Open(string port, int baud, Work work) =>
        new CancellableWire((OpenPort ?? SerialWire.Open)(port, baud), work.Cancellation);

    public void RequireConsent(string loss)
    {
        if (!MayErase(loss))
        {
            throw new InputException("Nothing was erased or written.", $"To go on, answer y or pass {Control.Yes}.");
        }
    }

    /// <summary>The same for a board with this image. Throws if the settings do not suit its chip.</summary>
    public DeployRequest On(string target) => this with { Config = Config.For(target) };

    /// <summary>Refuses a filter that by the estimate would lose samples.</summary>
    public void RequireEstimatedRate(bool hasEngine, Work work)
    {
        BoardProfile board = Config.Profile with { HasEngine = hasEngine };
        string? tooSlow = Filter is null ? null : new LoadEstimate(Filter, board).TooSlowToDeploy();
        RefuseUnlessForced(tooSlow, $"Nothing was written. To try it all the same, pass {Control.Force}.", work);
    }

    /// <summary>Throws if there is a problem, or with <see cref="Force"/> only warns of it.</summary>
    public void RefuseUnlessForced(string? problem, string fix, Work work)
    {
        if (problem is not null)
        {
            work.Warn(Force ? problem : throw new RequirementException(problem, fix));
        }
    }
}

internal enum DeployStep
{
    Build = 1,
    InstallNanoFramework,
    Write,
    Confirm,
}

/// <summary>The start of a step, or with a note, a message within it.</summary>
internal sealed record DeployProgress(DeployStep Step, string? Note = null);

/// <summary>A command that a deployment runs, with its condition if it has one.</summary>
internal sealed record PlannedCommand(DeployStep Step, ExternalCommand Command, string? Condition = null);

/// <summary>A dry run has only a plan, and a build for a file only an image.</summary>
internal sealed record DeployResult
{
    public PlannedCommand[] Plan { get; init; } = [];

    public Filter? Filter { get; init; }

    public DeployableImage? Image { get; init; }

    /// <summary>Whether any settings were written.</summary>
    public bool HasSettings { get; init; }

    /// <summary>What the board reported on the link, if there was a port for that.</summary>
    public BoardInfo? Board { get; init; }
}
