using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;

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

        // An ideal board keeps up with anything, so its benchmark says nothing of a real one.
        bool isIdeal = port.Virtual?.Realism.HasFlag(Realism.Timing) == false;
        int channels = wanted.ChannelsOn(before),
            heapBytes = wanted.Over(before.Settings).HeapBytes;
        FilterImage image = Flasher.ImageFor(filter, heapBytes, channels);
        BoardProfile profile = port.Config.Profile with { Inputs = channels, HasEngine = before.HasEngine };
        var load = new LoadEstimate(filter, profile);

        // New settings are stored before the filter, so the one decision to refuse it comes before both.
        bool sendsSettings = wanted.MustBeSentTo(before);
        if (sendsSettings && !force)
        {
            if (image.HeapBytesFor(channels) <= before.HeapBytes && !before.Health.IsHalted)
            {
                Flasher.RequireFastEnough(filter, Flasher.Try(board, before, filter, channels));
            }
            else if (!isIdeal && load.TooSlow(profile.FlashedKernel) is { } problem)
            {
                // Only the new settings let the board run it, so it cannot be timed yet.
                throw new RequirementException(problem, Flasher.NotStored(profile));
            }
        }

        before = BoardPort.Send(wanted, board, before, work);
        (BoardInfo info, BenchResult bench) = Flasher.Flash(board, before, filter, force || sendsSettings);
        work.Warn(info.Health.Problems(info.Settings));
        port.WarnOfOtherSettings(info, work);

        StreamBudget budget = new StreamBudget(channels, board.Wire.Baud).On(bench, filter.RateHz, filter.Decimation);
        string? tooSlow = Flasher.TooSlow(filter, bench);
        string?[] warnings =
        [
            tooSlow ?? (isIdeal ? load.TooSlow(info.Kernel) : null),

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
