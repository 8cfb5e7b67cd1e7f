using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Gives a board new settings, and follows it to new pins or a new speed.</summary>
internal static class SettingsTransfer
{
    private static readonly TimeSpan StoreWork = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RebootTime = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);

    /// <summary>Stores the settings, lets the board reboot, and checks that it uses them.</summary>
    /// <param name="board">A board whose firmware takes settings.</param>
    /// <param name="old">What it has.</param>
    /// <param name="next">What it is to have.</param>
    /// <param name="onRewire">Called with the seconds that there are to move the adapter to new pins.</param>
    public static BoardInfo Send(BoardClient board, Settings old, Settings next, Action<int> onRewire)
    {
        if (board.Session.IsOnConsole && next.Baud != board.Wire.Baud)
        {
            throw new InputException(
                $"On the board's own socket the link keeps to the debugger's {board.Wire.Baud} baud, not {next.Baud}.",
                $"Leave out baud, tx_pin and rx_pin. To move the link to an adapter, deploy with {Control.Usb}."
            );
        }

        // A speed that the adapter lacks must show before the board is sent there.
        board.Wire.Baud = next.Baud;
        board.Wire.Baud = old.Baud;
        board.Upload(next.ToWords());
        board.Session.Ask(Request.StoreSettings, [], work: StoreWork);
        if (next.HasLinkOf(old))
        {
            board.Resume();
        }
        else
        {
            Follow(board, old, next, onRewire);
        }

        BoardInfo info = board.ReadInfo();
        return Words.AreEqual(info.Settings.ToWords(), next.ToWords())
            ? info
            : throw new DeviceException("The board took the settings but does not use them.", "Flash it again.");
    }

    private static void Follow(BoardClient board, Settings old, Settings next, Action<int> onRewire)
    {
        // The reboot follows this request, or else the end of the pause, so its reply is not needed.
        board.Session.IsAnswered(Glance, Request.Resume);
        board.Wire.Baud = next.Baud;
        int seconds = next.HasPinsOf(old) ? SettingsStore.BaudTrialSeconds : SettingsStore.PinsTrialSeconds;
        if (!next.HasPinsOf(old))
        {
            onRewire(seconds);
        }

        // Only a reply shows that both wires work. A board that merely hears the host must not keep the settings.
        for (TimeSpan end = board.Wire.Now + TimeSpan.FromSeconds(seconds) + RebootTime; board.Wire.Now < end;)
        {
            if (board.Session.IsAnswered(Glance) && board.ReadInfo().Health.SettingsOrigin == SettingsOrigin.Trial)
            {
                board.Session.Ask(Request.ConfirmSettings, [], work: StoreWork);
                board.Resume();
                return;
            }
        }

        throw new DeviceException(
            $"The board did not answer at {next.Baud} baud on GPIO{next.TxPin} and {next.RxPin}, so it goes back to "
                + $"its old settings: {old.Baud} baud on GPIO{old.TxPin} and {old.RxPin}.",
            "With the adapter on those pins, try again; or change the settings with `nanofilter deploy`."
        );
    }
}
