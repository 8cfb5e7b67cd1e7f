using NanoFilter.Design;

namespace NanoFilter.Workbench;

/// <summary>Runs a filter from a board's RAM. Its flash is not written, so a power cut undoes the trial.</summary>
internal static class RamTrial
{
    /// <summary>The trial outlasts the job. No settings are sent, since the board would store them.</summary>
    public static FlashResult Start(BoardPort port, Filter filter, bool force, Work work)
    {
        using BoardClient board = port.Connect(work, out BoardInfo before);
        (BoardInfo info, BenchResult bench) = Flasher.Flash(board, before, filter, force, isTrial: true);
        FlashResult result = Flashing.ResultOf(port, board, info, filter, bench);
        return port.IsVirtual
            ? result with { Warnings = [.. result.Warnings, "The virtual board's power, and so the trial, ends here."] }
            : result;
    }

    /// <summary>Goes back to the stored filter, and gives its name, or null if there is none.</summary>
    public static string? End(BoardPort port, Work work)
    {
        using BoardClient board = port.Open(work);
        if (board.ReadInfo().IsTrial)
        {
            board.EndTrial();
        }

        return board.RequireRunning().Name;
    }

    /// <summary>What a board with no trial does, to follow "The board".</summary>
    public static string StoredText(string? name) =>
        name is null ? "has no stored filter, and runs none" : $"runs its stored filter, {Wording.Quote(name)}";
}
