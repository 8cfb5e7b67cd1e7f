using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What a deployment asks the firmware itself, over the link.</summary>
internal sealed class LinkCheck(DeployRequest request, Work work)
{
    /// <summary>The firmware opens its link only after it has merged the new settings into its flash.</summary>
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(8),
        LongestBootTime = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(3);

    public static bool IsOnConsole(DeployRequest request, int debuggerBaud, Work work)
    {
        using BoardClient board = new LinkCheck(request, work).OpenConsole(debuggerBaud);
        try
        {
            return board.Session.IsAnswered(AnswerTime);
        }
        catch (DeviceException)
        {
            // A refusal is an answer too, and so is one in another version of the link.
            return true;
        }
    }

    public static bool IsOnAdapter(DeployRequest request, Work work)
    {
        try
        {
            using BoardClient board = new LinkCheck(request, work).OpenAdapter();
            LinkSpeed.Search(board.Session);
            return board.Session.IsAnswered(TimeSpan.FromSeconds(1));
        }
        catch (DeviceException)
        {
            // A missing adapter says nothing about the board. Confirm reports it.
            return false;
        }
    }

    /// <summary>Checks that the board runs what was written, and keeps up with it.</summary>
    public BoardInfo Confirm(DeployableImage image, int debuggerBaud)
    {
        using BoardClient board = OverLink(() => request.IsOneCable ? OpenConsole(debuggerBaud) : OpenAdapter());
        if (!OverLink(() => board.Session.IsAnswered(request.IsOneCable ? LongestBootTime : BootTime)))
        {
            if (request.IsOneCable)
            {
                throw NotOnConsole();
            }

            LinkSpeed.Search(board.Session);
        }

        BoardInfo info = OverLink(board.ReadInfo);
        work.Warn(info.Health.Problems(info.Settings));
        RequireAsWritten(info, image);
        request.Config.Wanted.RequireNamesFor(info.Channels);
        RequireMeasuredRate(board, info);
        return info;
    }

    private static T OverLink<T>(Func<T> ask)
    {
        try
        {
            return ask();
        }
        catch (DeviceException error)
        {
            throw new DeviceException($"The firmware is running, but the link failed. {error.Problem}", error.Fix);
        }
    }

    private BoardClient OpenConsole(int baud) => new(request.Open(request.UsbPort, baud, work));

    private BoardClient OpenAdapter() =>
        LinkSpeed.Connect(request.Open(request.LinkPort!, request.Config.Settings.Baud, work), request.Config);

    private DeviceException NotOnConsole()
    {
        (int tx, int rx) = request.Config.ConsolePins;
        return new DeviceException(
            $"The firmware is running, but its link does not answer on {request.UsbPort}.",
            "If that is the chip's native USB, the link is on the board's other socket, or else needs a USB-UART "
                + $"adapter with its RXD on GPIO{tx} and its TXD on GPIO{rx}. Use that port from now on."
        );
    }

    private void RequireAsWritten(BoardInfo info, DeployableImage image)
    {
        // Only an app itself knows its sensor.
        if (image.IsApp && info.Sensor is { } sensor && request.Filter is { } given)
        {
            Flasher.RequireSuits(given, sensor);
        }

        string? other =
            info.FirmwareVersion != image.FirmwareVersion.ToString(3) ? $"firmware {info.FirmwareVersion}"
            : image.IsApp != (info.Sensor is not null) ? "another program"
            : request.Config.Wanted.ChangesTo(info) is [var change, ..] ? $"{change.Key.Name} = {change.From}"
            : image.HasEngine && !info.HasEngine ? "no native engine that answers"
            : request.Filter is not { } filter ? null
            : (info.KernelChecksum, info.RateHz) != (BoardImage.KernelChecksum(filter), filter.RateHz)
                ? "another filter or none"
            : info.Kernel != KernelKind.Compiled && !image.HasEngine ? "firmware without this filter built in"
            : null;
        if (other is not null)
        {
            throw new DeviceException(
                $"The board on the link has {other}, and not what was written.",
                "Check that both ports lead to the same board, and that the stated settings fit the board's others."
            );
        }

        info.RequireRunning();
    }

    private void RequireMeasuredRate(BoardClient board, BoardInfo info)
    {
        if (request.Filter is { } filter)
        {
            string? tooSlow = Flasher.TooSlow(filter, OverLink(() => Flasher.Try(board, info, filter)));
            const string Fix = "It is stored, and may lose samples. Lower the rate, or use a cheaper filter.";
            request.RefuseUnlessForced(tooSlow, Fix, work);
        }
        else if (info.Name is { } kept)
        {
            // The firmware that was replaced may have had this filter built in, and so run it faster.
            double safeHz = OverLink(() => board.InPause(TimeStored)).SafeRateHz;
            string tooSlow =
                $"The board cannot keep up with its stored {Wording.Quote(kept)} at {Wording.Number(info.LoopRateHz)} "
                + $"Hz: on this firmware its highest safe rate is {Wording.Number(Math.Floor(safeHz))} Hz.";
            const string Fix = "It may lose samples. Deploy again with that filter, to build it in, or a cheaper one.";
            request.RefuseUnlessForced(info.LoopRateHz > safeHz ? tooSlow : null, Fix, work);
        }

        BenchResult TimeStored() => BoardBench.MeasureStored(board, info, info.Channels);
    }
}
