using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;

namespace NanoFilter.Workbench;

/// <summary>The slot of the stored filter, or −1, the kernel that runs, and what the user should know.</summary>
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
        BoardImage.Of(filter);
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
        LinkSpeed.Search(board.Session);
        BoardInfo before = board.ReadInfo();
        Flasher.RequireSuits(filter, before.Sensor);
        Settings next = wanted.Over(before);
        int channels = wanted.ChannelsOn(before);
        FilterImage image = Flasher.ImageFor(filter, next.HeapBytes, channels);
        BoardProfile profile = ProfileOf(port, before, channels).With(next);
        var load = new LoadEstimate(filter, profile);

        // New settings are stored before the filter, so the one decision to refuse it comes before both.
        bool sendsSettings = wanted.MustBeSentTo(before);
        if (sendsSettings && !force)
        {
            if (image.HeapBytesFor(channels) <= before.HeapBytes && !before.Health.IsHalted)
            {
                Flasher.RequireFastEnough(filter, Flasher.Try(board, before, filter, channels).With(next));
            }
            else if (!IsIdeal(port) && load.TooSlow(profile.FlashedKernel) is { } problem)
            {
                // Only the new settings let the board run it, so it cannot be timed yet.
                throw new RequirementException(problem, Flasher.NotStored(profile));
            }
        }

        before = BoardPort.Send(wanted, board, before, work);
        (BoardInfo info, BenchResult bench) = Flasher.Flash(board, before, filter, force || sendsSettings);
        work.Warn(info.Health.Problems(info.Settings));
        port.WarnOfOtherSettings(info, work);

        FlashResult result = ResultOf(port, board, info, filter, bench);
        string forgets = $"The virtual board's flash ends with this command. Keep it with {Control.FlashFolder}.";
        return port.IsForgetful ? result with { Warnings = [.. result.Warnings, forgets] } : result;
    }

    /// <summary>For a filter that the board now runs, from its flash or from RAM.</summary>
    public static FlashResult ResultOf(
        BoardPort port,
        BoardClient board,
        BoardInfo info,
        Filter filter,
        BenchResult bench
    )
    {
        StreamBudget budget = StreamBudget
            .Of(info, info.StreamForm(), board.Wire.Baud)
            .On(bench, filter.RateHz, filter.Decimation);
        string? tooSlow = Flasher.TooSlow(filter, bench);
        var load = new LoadEstimate(filter, ProfileOf(port, info, info.Channels));
        string?[] warnings =
        [
            tooSlow ?? (IsIdeal(port) ? load.TooSlow(info.Kernel) : null),

            // The first channel has the output. The others have no way out but a stream.
            tooSlow is null && info.Channels > 1 ? budget.Shortfall(filter.OutputRateHz) : null,
            BoardTiming.UnseenTick(bench),
        ];
        return new(info.Slot, BoardStatus.NameOf(info.Kernel), info.Channels, [.. warnings.OfType<string>()]);
    }

    /// <summary>An ideal board keeps up with anything, so its benchmark says nothing of a real one.</summary>
    private static bool IsIdeal(BoardPort port) => port.Virtual?.Realism.HasFlag(Realism.Timing) == false;

    private static BoardProfile ProfileOf(BoardPort port, BoardInfo info, int channels) =>
        port.Config.Profile.With(info.Settings) with
        {
            Inputs = channels,
            HasEngine = info.HasEngine,
            HasSensor = info.Sensor is not null,
        };
}
