using NanoFilter.Emulator;

namespace NanoFilter.Workbench;

/// <summary>A virtual board whose flash lasts from job to job, in memory.</summary>
internal sealed class KeptBoard
{
    private readonly VirtualFlash _flash = new();

    public BoardPort PortFor(BoardConfig config, bool isRealistic)
    {
        VirtualBoard board = new VirtualBoard { Models = [isRealistic ? "all" : "none"] }.Like(config);
        return new(VirtualBoard.PortName, config) { Virtual = board.ToOptions(config.Wanted, _flash) };
    }
}
