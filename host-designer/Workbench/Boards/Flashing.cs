using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Emulator;

namespace NanoFilter.Workbench;

/// <summary>Where a filter was stored, the kernel that runs it, and what the user should know.</summary>
internal sealed record FlashResult(int Slot, string Kernel, int Channels, IReadOnlyList<string> Warnings);

/// <summary>Stores a filter on a board, after any settings that differ.</summary>
internal static class Flashing
{
    /// <param name="port">The board.</param>
    /// <param name="filter">What to store.</param>
    /// <param name="force">Whether to store a filter that the board cannot keep up with.</param>
    /// <param name="boardBaud">The speed that the board has until now, if it is not a usual one.</param>
    /// <param name="work">The job's surroundings.</param>
    public static FlashResult Flash(BoardPort port, Filter filter, bool force, int? boardBaud, Work work)
    {
        WantedSettings wanted = port.Config.Wanted;

        // What no board can run is refused before one is looked for.
        Flasher.ImageFor(filter);
        if (port.Virtual is { } model)
        {
            // It boots with its own settings too, so that the wanted ones get into its flash.
            port = port with { Virtual = model with { Settings = null } };
        }
        else
        {
            wanted.RequireFitForRealBoard();
        }

        using BoardClient board = port.Open(work, boardBaud);
        SettingsTransfer.FindBaud(board);
        BoardInfo before = board.ReadInfo();

        // A filter that is refused leaves the settings alone too. Only one that needs them cannot be timed first.
        int channels = wanted.ChannelsOn(before);
        int heapBytes = wanted.Over(before.Settings).HeapBytes;
        int neededBytes = Flasher.ImageFor(filter, heapBytes, channels).HeapBytesFor(channels);
        if (!force && neededBytes <= before.HeapBytes && !before.Health.IsHalted && wanted.ChangesTo(before) is not [])
        {
            Flasher.RequireFastEnough(filter, Flasher.Try(board, before, filter, channels));
        }

        before = BoardPort.Send(wanted, board, before, work);
        (BoardInfo info, BenchResult bench) = Flasher.Flash(board, before, filter, force);
        work.Warn(info.Health.Problems(info.Settings));
        port.WarnOfOtherSettings(info, work);

        // An ideal board keeps up with anything, so its benchmark says nothing of a real one.
        bool isIdeal = port.Virtual?.Realism.HasFlag(Realism.Timing) == false;
        StreamBudget budget = new StreamBudget(channels, board.Wire.Baud).On(bench, filter.RateHz, filter.Decimation);
        string? tooSlow = Flasher.TooSlow(filter, bench);
        string? Estimated() => BoardRates.Warning(filter, CostModel.Of(filter), channels, BoardSpeed.Estimate);
        string?[] warnings =
        [
            tooSlow ?? (isIdeal && !bench.IsNative ? Estimated() : null),

            // The first channel has the DAC. The others have no way out but a stream.
            tooSlow is null && channels > 1 ? budget.Shortfall(filter.OutputRateHz) : null,
            BoardTiming.UnseenTick(bench),
            port.IsForgetful
                ? $"The virtual board's flash ends with this command. Keep it with {Control.FlashFolder}."
                : null,
        ];
        return new FlashResult(info.Slot, BoardStatus.NameOf(info.Kernel), channels, [.. warnings.OfType<string>()]);
    }
}
