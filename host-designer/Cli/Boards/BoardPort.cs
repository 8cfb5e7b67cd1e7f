using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Link;

namespace NanoFilter.Cli;

/// <summary>Where a board is.</summary>
/// <param name="Name">The port.</param>
/// <param name="Settings">What nf.config and the flags say of the board.</param>
/// <param name="Virtual">The board itself, if it is inside this process.</param>
internal sealed record BoardPort(string Name, Settings Settings, BoardOptions? Virtual)
{
    /// <summary>Whether it is a virtual board whose flash starts blank and ends with the command.</summary>
    public bool IsForgetful { get; init; }

    /// <summary>Opens the link, and warns if the board has another adc_zero than the user thinks.</summary>
    public BoardClient Connect(Terminal terminal, out BoardInfo info)
    {
        var board = new BoardClient(Virtual is null ? SerialWire.Open(Name, Settings.Baud) : new EmulatorWire(Virtual));
        try
        {
            info = board.ReadInfo();
        }
        catch
        {
            board.Dispose();
            throw;
        }

        if (info.AdcZero != Settings.AdcZero)
        {
            terminal.Warn(
                $"The board uses adc_zero = {info.AdcZero}, and the settings here say {Settings.AdcZero}. "
                    + "To change the board's, deploy what `nanofilter export --to image` writes."
            );
        }

        return board;
    }
}
