using System.Collections.Concurrent;
using NanoFilter.Emulator;

namespace NanoFilter.Workbench;

/// <summary>A virtual board whose flash lasts from job to job, in memory. Each chip is a board of its own.</summary>
internal sealed class KeptBoard
{
    private readonly ConcurrentDictionary<int, VirtualFlash> _flashes = [];

    public BoardPort PortFor(BoardConfig config, bool isRealistic, Work work)
    {
        var board = new VirtualBoard { Models = [isRealistic ? "all" : "none"] };
        VirtualFlash flash = _flashes.GetOrAdd(config.Chip.Id, _ => new VirtualFlash());

        // A page keeps its notices in view, and that of an app's build would outlast it.
        Work quiet = work with { OnNotice = delegate { } };
        return new(VirtualBoard.PortName, config) { Virtual = board.ToOptions(config, quiet, flash) };
    }
}
