using NanoFilter.Design;
using NanoFilter.Link;

namespace NanoFilter.Workbench;

/// <summary>What to put on which board.</summary>
/// <param name="UsbPort">The board's own USB socket.</param>
/// <param name="Config">Its settings and its nanoFramework target.</param>
/// <param name="Filter">The filter to store, or null to leave the board's own.</param>
internal sealed record DeployRequest(string UsbPort, BoardConfig Config, Filter? Filter)
{
    /// <summary>The only version of nanoFramework that will do. Null takes the pinned one or a later match.</summary>
    public Version? NanoFramework { get; init; }

    /// <summary>An image to install in place of the stock one.</summary>
    public EngineImage? Engine { get; init; }

    /// <summary>Builds the firmware anew for a board that turns out to have the engine. Null if it cannot be.</summary>
    public Func<DeployableImage>? BuildForEngine { get; init; }

    /// <summary>Opens the link, if there is a port for it.</summary>
    public Func<IWire>? OpenLink { get; init; }

    /// <summary>This request, to be confirmed through the adapter on a port.</summary>
    public DeployRequest WithLink(string port, CancellationToken cancel) =>
        this with { OpenLink = () => new CancellableWire(SerialWire.Open(port, Config.Settings.Baud), cancel) };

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

/// <summary>What could be confirmed, what is amiss all the same, and what the link said if it was asked.</summary>
internal sealed record DeployResult(string Summary, IReadOnlyList<string> Warnings, BoardInfo? Board);

/// <summary>A command that a deployment runs, and if not always, when.</summary>
internal sealed record PlannedCommand(DeployStep Step, OutsideCommand Command, string? Condition = null);
