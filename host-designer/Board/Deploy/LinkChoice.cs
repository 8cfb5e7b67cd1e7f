using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Decides whether a deployment puts the link on the board's own socket, or leaves it on an adapter.</summary>
internal static class LinkChoice
{
    /// <summary>Settles the ports. One alone serves both the debugger and the link.</summary>
    public static DeployRequest WithPorts(DeployRequest request, string usb, string? link)
    {
        // Only a chip with native USB has a second socket.
        BoardConfig config = request.Config;
        bool hasOneSocket = config.IsLinkOnConsole && config.Chip.UsbPins == 0;
        request = request with { UsbPort = usb, LinkPort = link ?? (hasOneSocket ? usb : null) };
        if (request.IsOneCable && config.StatesLinkPins && !config.IsLinkOnConsole)
        {
            throw new InputException(
                $"nf.config puts the link on an adapter at GPIO{config.Settings.TxPin} and {config.Settings.RxPin}, "
                    + "so it cannot be on the board's own socket.",
                $"Name that socket with {Control.Usb} and the adapter with {Control.Port}. For one cable, put "
                    + $"tx_pin = {config.ConsolePins.Tx}, rx_pin = {config.ConsolePins.Rx} and no baud in nf.config."
            );
        }

        return hasOneSocket && !request.IsOneCable ? throw NotOnAdapter("nf.config puts", request) : request;
    }

    /// <summary>Adds the link's settings for this board. A link leaves its pins only if the user says so.</summary>
    public static DeployRequest For(DeployRequest request, NanoDevice device, Work work)
    {
        // The debugger cannot read the settings, so only the link itself can tell where it is.
        if (device.HasOurFirmware && !request.Config.StatesLinkPins)
        {
            if (LinkCheck.IsOnConsole(request, device.Baud, work))
            {
                request = request with { LinkPort = request.LinkPort ?? request.UsbPort };
                request = request.IsOneCable ? request : throw NotOnAdapter("The board has", request);
            }
            else if (request.IsOneCable)
            {
                request.RequireConsent(
                    "The firmware's link does not answer on this socket, so it may be on an adapter. Deploying moves "
                        + $"it here. To leave it there, name this socket with {Control.Usb}."
                );
            }
        }

        return request.IsOneCable || request.Config.IsLinkOnConsole
            ? request with { Config = OnConsole(request.Config, device) }
            : request;
    }

    private static BoardConfig OnConsole(BoardConfig config, NanoDevice device) =>
        new NanoTarget(device.Target).HasClockOnBootPin
            ? throw new InputException(
                $"{device.Target} has Ethernet's clock on the BOOT pin, which the link needs in order to cut the "
                    + "debugger off from the board's own socket. The firmware was not written.",
                LinkSession.UseAnAdapter
            )
        : config.Wanted.States(SettingKey.Baud) && config.Settings.Baud != device.Baud
            ? throw new InputException(
                $"On the board's own socket the link keeps to the debugger's {device.Baud} baud, "
                    + $"not {config.Settings.Baud}. The firmware was not written.",
                $"Leave baud out of nf.config, and put target = \"{device.Target}\" there."
            )
        : config.OnConsole(device.Baud);

    private static InputException NotOnAdapter(string subject, DeployRequest request) =>
        new(
            $"{subject} the link on the board's own socket, so it cannot be on {request.LinkPort}.",
            $"Name only that socket, with {Control.Port}, or put the adapter's pins in nf.config as tx_pin and rx_pin."
        );
}
