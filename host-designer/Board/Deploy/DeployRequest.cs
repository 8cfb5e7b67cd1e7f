using NanoFilter.Design;

namespace NanoFilter.Board;

internal delegate IWire PortOpener(string port, int baud);

/// <summary>What to put on which board.</summary>
/// <param name="UsbPort">The board's own USB socket.</param>
/// <param name="Config">Its settings and its nanoFramework target.</param>
/// <param name="Filter">The filter to store, or null to leave the board's own.</param>
internal sealed record DeployRequest(string UsbPort, BoardConfig Config, Filter? Filter)
{
    /// <summary>The only version of nanoFramework that will do. Null keeps any that fits.</summary>
    public Version? NanoFramework { get; init; }

    /// <summary>An image to install in place of the stock one.</summary>
    public EngineImage? Engine { get; init; }

    /// <summary>Whether nf.config says that the board has the engine, and no image with it is at hand.</summary>
    public bool NeedsBoardsEngine => Config.HasEngine && Engine is null;

    /// <summary>Whether to go on with a filter that the board cannot keep up with.</summary>
    public bool Force { get; init; }

    /// <summary>Null for the computer's serial ports.</summary>
    public PortOpener? OpenPort { get; init; }

    /// <summary>The adapter on the link's pins, if there is one.</summary>
    public string? LinkPort { get; init; }

    /// <summary>Is told what would be erased, and says whether that may be.</summary>
    public Func<string, bool> MayErase { get; init; } = _ => false;

    public Action<DeployProgress> Progress { get; init; } = _ => { };
}

internal enum DeployStep
{
    Build = 1,
    InstallNanoff,
    InstallNanoFramework,
    Write,
    Confirm,
}

/// <summary>A step has begun, or with a note, has something to say.</summary>
internal sealed record DeployProgress(DeployStep Step, string? Note = null);

/// <summary>What could be confirmed, and what the link said if it was asked.</summary>
internal sealed record DeployResult(string Summary, BoardInfo? Board);

/// <summary>A command that a deployment runs, and if not always, when.</summary>
internal sealed record PlannedCommand(DeployStep Step, OutsideCommand Command, string? Condition = null);
