using System.Text.RegularExpressions;
using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Cli;

/// <summary>What nf.config says. Every key may be left out.</summary>
/// <param name="Target">The nanoFramework image, as nanoff names it.</param>
/// <param name="Port">The host's end of the link.</param>
/// <param name="Settings">The part that the firmware gets.</param>
internal sealed partial record BoardConfig(string Target, string? Port, Settings Settings)
{
    public const string FileName = "nf.config";

    private const string DefaultTarget = "ESP32_REV0";

    public BoardSpeed Speed { get; init; } = BoardSpeed.Estimate;

    /// <summary>The nearest file in the folder or above it, or else the defaults.</summary>
    public static BoardConfig Find(string folder)
    {
        for (DirectoryInfo? at = new(folder); at is not null; at = at.Parent)
        {
            if (File.Exists(Path.Combine(at.FullName, FileName)))
            {
                return Read(Path.Combine(at.FullName, FileName));
            }
        }

        return new BoardConfig(DefaultTarget, null, new Settings());
    }

    public static BoardConfig Read(string path) => Of(TomlReader.Read(path));

    public static BoardConfig Of(Table table)
    {
        table.AllowOnly(
            "target",
            "port",
            "baud",
            "tx_pin",
            "rx_pin",
            "input_adc_channel",
            "output_dac_channel",
            "monitor_adc_channel",
            "test_dac_channel",
            "adc_zero",
            "filter_memory_kb",
            Calibration.LoopKey,
            Calibration.InstructionKey
        );
        string target = table["target"] is { } named ? TargetIn(named) : DefaultTarget;
        var settings = new Settings();
        settings.Baud = table["baud"]?.AsInteger(Settings.MinBaud, Settings.MaxBaud) ?? settings.Baud;
        settings.TxPin = PinIn(table["tx_pin"], target, isOutput: true) ?? settings.TxPin;
        settings.RxPin = PinIn(table["rx_pin"], target, isOutput: false) ?? settings.RxPin;
        settings.InputAdcChannel = AdcChannelIn(table["input_adc_channel"]) ?? settings.InputAdcChannel;
        settings.MonitorAdcChannel = AdcChannelIn(table["monitor_adc_channel"]) ?? settings.MonitorAdcChannel;
        settings.OutputDacChannel = table["output_dac_channel"]?.AsInteger(0, 1) ?? settings.OutputDacChannel;
        settings.TestDacChannel = table["test_dac_channel"]?.AsInteger(0, 1) ?? 1 - settings.OutputDacChannel;
        settings.AdcZero = table["adc_zero"]?.AsInteger(0, Settings.MaxAdcCode) ?? settings.AdcZero;
        settings.HeapBytes =
            1024 * table["filter_memory_kb"]?.AsInteger(Settings.MinHeapBytes / 1024, Settings.MaxHeapBytes / 1024)
            ?? settings.HeapBytes;
        RequireDistinctPins(table, settings);
        return new BoardConfig(target, table["port"]?.AsText(), settings) { Speed = Calibration.In(table) };
    }

    private static string TargetIn(Node node)
    {
        string target = node.AsText();
        if (!TargetName().IsMatch(target) || OtherChip().IsMatch(target))
        {
            throw node.Error(
                "is not an image for the original ESP32, whose DAC and pins the firmware needs",
                "Name one such as ESP32_REV0, ESP32_REV3, ESP32_PSRAM_REV3 or ESP32_PICO."
            );
        }

        return target.StartsWith("ESP", StringComparison.OrdinalIgnoreCase) ? target.ToUpperInvariant() : target;
    }

    private static int? PinIn(Node? node, string target, bool isOutput) =>
        node?.AsInteger() is not { } gpio ? null
        : Esp32Pins.Obstacle(gpio, isOutput, target.Contains("PSRAM", StringComparison.Ordinal)) is { } obstacle
            ? throw node.Error($"names a GPIO that {obstacle}", "Choose another, such as 18, 19, 32 or 33.")
        : gpio;

    private static int? AdcChannelIn(Node? node) =>
        node?.AsInteger() is not { } channel ? null
        : Settings.IsAdcChannel(channel) ? channel
        : throw node.Error("is not an ADC channel", "Give 0 to 7 or 10 to 19, not the GPIO: GPIO34 is channel 6.");

    private static void RequireDistinctPins(Table table, Settings settings)
    {
        (string Key, int Gpio)[] pins =
        [
            ("tx_pin", settings.TxPin),
            ("rx_pin", settings.RxPin),
            ("input_adc_channel", Esp32Pins.OfAdc(settings.InputAdcChannel)),
            ("monitor_adc_channel", Esp32Pins.OfAdc(settings.MonitorAdcChannel)),
            ("output_dac_channel", Esp32Pins.OfDac(settings.OutputDacChannel)),
            ("test_dac_channel", Esp32Pins.OfDac(settings.TestDacChannel)),
        ];
        if (pins.GroupBy(pin => pin.Gpio, pin => pin.Key).FirstOrDefault(keys => keys.Count() > 1) is { } shared)
        {
            throw new InputException(
                $"{string.Join(" and ", shared)} both use GPIO{shared.Key}.",
                "Give each a pin of its own.",
                shared.Select(key => table[key]?.At).MaxBy(at => at?.Line)
            );
        }
    }

    [GeneratedRegex(@"^[A-Za-z]\w*\z")]
    private static partial Regex TargetName();

    [GeneratedRegex(@"ESP32_?[SCHP]\d", RegexOptions.IgnoreCase)]
    private static partial Regex OtherChip();
}
