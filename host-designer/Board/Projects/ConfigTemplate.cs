using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The nf.config that starts a folder.</summary>
internal static class ConfigTemplate
{
    /// <summary>What the ADC reads for a zero signal through the circuit in hardware/, which needs the DACs.</summary>
    public const int CircuitAdcZero = 1371;

    private const int CommentColumn = 26;

    /// <param name="target">The nanoFramework image.</param>
    /// <param name="app">The folder of an app, whose sensor takes the ADC's place.</param>
    public static string For(string target, string? app = null)
    {
        BoardConfig config = BoardConfig.None.For(target);
        Chip chip = config.Chip;
        var pins = new Settings(chip);
        int[] three = [.. new[] { pins.InputAdcChannel, 3, 0, 1 }.Distinct().Take(3)];
        string[] dac =
        [
            Line($"output_dac_channel = {pins.OutputDacChannel}", $"GPIO{pins.OutputGpio}"),
            Line($"# output_pin = {pins.OutputPin}", "the GPIO for pwm or pin"),
            Line($"monitor_adc_channel = {pins.MonitorAdcChannel}", "reads the output back, in `hil --analog`"),
            Line($"test_dac_channel = {pins.TestDacChannel}", "drives the input, in `hil --analog`"),
        ];
        string[] adc =
        [
            $"# The ADC's channels are {PinRules.AdcChannelsOf(chip)}.",
            Line($"input_adc_channel = {pins.InputAdcChannel}", $"GPIO{chip.AdcPins[pins.InputAdcChannel]}"),
            Line($"# input_adc_channels = [{string.Join(", ", three)}]", "up to 6. The first drives the output"),
            Line("# channel_names = [\"x\", \"y\", \"z\"]", "one for each input, for `stream`"),
            "",
            Line(
                $"output = \"{pins.Output.Name}\"",
                $"or {(chip.HasDac ? "pwm, " : "")}pin (high above zero), or none"
            ),
            .. chip.HasDac ? dac : [$"output_pin = {pins.OutputPin}"],
            "",
            $"# The ADC code of a zero signal.{(chip.HasDac ? " `hil --analog` measures it." : "")}",
            $"adc_zero = {(chip.HasDac ? CircuitAdcZero : pins.AdcZero)}",
        ];
        string[] sensor =
        [
            Line(
                $"{BoardConfig.ProjectKey} = \"{app}\"",
                "the app that `deploy` builds, and that a virtual board runs"
            ),
            Line("# channel_names = [\"x\", \"y\", \"z\"]", "one for each of its sensor's channels"),
            Line("output = \"none\"", $"or {(chip.HasDac ? "dac, " : "")}pwm, or pin (high above zero)"),
            Line($"# output_pin = {pins.OutputPin}", "the GPIO for pwm or pin"),
        ];
        string?[] lines =
        [
            "# Board settings. nanofilter looks for this file in the working folder and then in the folders above it.",
            "",
            Line($"target = \"{target}\"", $"the nanoFramework image for your {chip.Name}, as nanoff names it"),
            chip.HasEnginePort && app is null
                ? Line("# native = true", "the image has the native engine, from `deploy --native`")
                : null,
            Line("# port = \"/dev/ttyUSB0\"", "the board's USB socket, such as COM3 on Windows"),
            "",
            "# The link. These pins are the USB bridge's. For a USB-UART adapter give others, and any baud.",
            $"tx_pin = {chip.ConsoleTxPin}",
            $"rx_pin = {chip.ConsoleRxPin}",
            $"baud = {config.DebuggerBaud}",
            "",
            .. app is null ? adc : sensor,
            "",
            "# The heap that a filter may take. Raise it only on a board with PSRAM.",
            $"filter_memory_kb = {pins.HeapBytes >> 10}",
        ];
        return string.Concat(lines.OfType<string>().Select(line => $"{line}\n"));
    }

    private static string Line(string setting, string comment) => $"{$"{setting}  ",-CommentColumn}# {comment}";
}
