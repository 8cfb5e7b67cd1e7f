using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>What nf.config says about a link on the console, the UART pins behind a board's own USB socket.</summary>
internal static class ConsoleLink
{
    extension(BoardConfig config)
    {
        public (int Tx, int Rx) ConsolePins => (config.Chip.ConsoleTxPin, config.Chip.ConsoleRxPin);

        public int DebuggerBaud => new NanoTarget(config.Image).DebuggerBaud;

        public bool IsLinkOnConsole => (config.Settings.TxPin, config.Settings.RxPin) == config.ConsolePins;

        public bool StatesLinkPins => config.Wanted.States(SettingKey.TxPin) || config.Wanted.States(SettingKey.RxPin);

        /// <summary>Refuses half of the console, or any baud there but the debugger's, which it states.</summary>
        public BoardConfig WithConsoleChecked()
        {
            (WantedSettings wanted, (int tx, int rx)) = (config.Wanted, config.ConsolePins);
            if (!config.IsLinkOnConsole)
            {
                return new[] { config.Settings.TxPin, config.Settings.RxPin }.Intersect([tx, rx]).Any()
                    ? throw new InputException(
                        $"The link can share the debugger's pins only as tx_pin = {tx} and rx_pin = {rx}.",
                        "State both so, or give both other pins.",
                        wanted.LocationOf(SettingKey.RxPin) ?? wanted.LocationOf(SettingKey.TxPin)
                    )
                    : config;
            }

            Location? at = wanted.LocationOf(SettingKey.TxPin) ?? wanted.LocationOf(SettingKey.RxPin);
            return config.StatesLinkPins && !wanted.States(SettingKey.Baud)
                    ? config with { Wanted = wanted.With(SettingKey.Baud, config.DebuggerBaud, at) }
                : config.Settings.Baud == config.DebuggerBaud ? config
                : throw new InputException(
                    $"On the board's own socket the link keeps to the debugger's {config.DebuggerBaud} baud.",
                    "Leave out baud and state the board's target, or give tx_pin and rx_pin an adapter's pins.",
                    wanted.LocationOf(SettingKey.Baud)
                );
        }

        /// <summary>A copy that states the console's pins, and the debugger's baud.</summary>
        public BoardConfig OnConsole(int baud) =>
            config with
            {
                Wanted = config
                    .Wanted.With(SettingKey.TxPin, config.ConsolePins.Tx)
                    .With(SettingKey.RxPin, config.ConsolePins.Rx)
                    .With(SettingKey.Baud, baud),
            };
    }
}
