using NanoFilter.Emulator;

namespace NanoFilter.Workbench;

/// <summary>An ideal virtual board whose flash lasts from job to job, in memory.</summary>
internal sealed class KeptBoard
{
    private readonly VirtualFlash _flash = new();

    public BoardPort PortFor(BoardConfig config) =>
        new(VirtualBoard.PortName, config)
        {
            Virtual = new VirtualBoard().Like(config).ToOptions(config.Wanted, _flash),
        };
}
