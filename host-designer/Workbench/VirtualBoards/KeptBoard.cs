using NanoFilter.Emulator;

namespace NanoFilter.Workbench;

/// <summary>A virtual board whose flash lasts from job to job, in memory. Each chip is a board of its own.</summary>
internal sealed class KeptBoard
{
    private readonly Dictionary<int, VirtualFlash> _flashes = [];

    public BoardPort PortFor(BoardConfig config, bool isRealistic)
    {
        VirtualBoard board = new VirtualBoard { Models = [isRealistic ? "all" : "none"] }.Like(config);
        _flashes.TryAdd(config.Chip.Id, new VirtualFlash());
        return new(VirtualBoard.PortName, config) { Virtual = board.ToOptions(config.Wanted, _flashes[config.Chip.Id]) };
    }
}
