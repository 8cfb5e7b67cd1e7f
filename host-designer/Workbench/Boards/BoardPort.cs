using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;

namespace NanoFilter.Workbench;

/// <summary>Where a board is, and what is wanted of it. Making one opens nothing.</summary>
/// <param name="Name">The port.</param>
/// <param name="Config">What nf.config and the user say of the board.</param>
internal sealed record BoardPort(string Name, BoardConfig Config)
{
    /// <summary>The board itself, if it is inside this process.</summary>
    public BoardOptions? Virtual { get; init; }

    /// <summary>Whether it is a virtual board whose flash starts blank and ends with the job.</summary>
    public bool IsForgetful { get; init; }

    public bool IsVirtual => Virtual is not null;

    /// <summary>Whether it is a virtual board with an app whose sensor needs no hardware.</summary>
    public bool MakesItsOwnInput => Virtual?.Firmware is { Sensor: not null, LacksSensor: false };

    public static BoardPort Of(VirtualBoard board, BoardConfig config, Work work) =>
        new(VirtualBoard.PortName, config)
        {
            Virtual = board.ToOptions(config, work),
            IsForgetful = board.FlashFolder is null,
        };

    public BoardClient Open(Work work, int? baud = null)
    {
        IWire wire = Virtual is null ? SerialWire.Open(Name, baud ?? Config.Settings.Baud) : new EmulatorWire(Virtual);
        var cancellable = new CancellableWire(wire, work.Cancellation);
        return IsVirtual ? new BoardClient(cancellable) : LinkSpeed.Connect(cancellable, Config);
    }

    /// <summary>Opens the link to a board that must be filtering, and warns of all that is amiss with it.</summary>
    public BoardClient Connect(Work work, out BoardInfo info)
    {
        if (Virtual is not null)
        {
            CoefficientFault.RequireTarget(Virtual);
        }

        BoardClient board = Open(work);
        try
        {
            info = board.RequireRunning();
            Config.Wanted.RequireChip(info.Chip);
            if (info.Health.HasLostSettings)
            {
                throw new DeviceException(
                    "The board's stored settings are of no use, so it may sample other pins than it was told to.",
                    $"Store them again: {Control.Flash} sends those of nf.config."
                );
            }
        }
        catch
        {
            board.Dispose();
            throw;
        }

        work.Warn(info.Health.Problems(info.Settings));
        WarnOfOtherSettings(info, work);
        return board;
    }

    public void WarnOfOtherSettings(BoardInfo info, Work work) =>
        work.Warn(
            Config.Target is not null && Config.Chip != info.Chip
                ? [$"The board is an {info.Chip.Name}, and the settings here are for an {Config.Chip.Name}."]
                : Config
                    .Wanted.ChangesTo(info)
                    .Select(change =>
                        $"The board uses {change.Key.Name} = {change.From}, and the settings here say {change.To}. "
                        + $"{Control.Flash} sends them."
                    )
        );

    /// <summary>Gives a board the settings in which it differs, and says so.</summary>
    public static BoardInfo Send(WantedSettings wanted, BoardClient board, BoardInfo info, Work work)
    {
        if (!wanted.MustBeSentTo(info))
        {
            return info;
        }

        SettingChange[] changes = wanted.ChangesTo(info);
        Settings next = wanted.Over(info);
        info = SettingsTransfer.Send(board, info.Settings, next, AskToRewire);
        IEnumerable<string> listed = changes.Select(change => $"{change.Key.Name} = {change.To} (was {change.From})");
        work.Tell(NoticeKind.Change, $"Sent the settings{(changes is [] ? "" : ": ")}{string.Join(", ", listed)}.");
        return info;

        void AskToRewire(int seconds)
        {
            if (!VirtualBoard.IsPort(board.Wire.Name))
            {
                string move = $"move the adapter's RXD to GPIO{next.TxPin} and its TXD to GPIO{next.RxPin}";
                work.Tell(NoticeKind.Hint, $"Within {seconds} s, {move}.");
            }
        }
    }
}
