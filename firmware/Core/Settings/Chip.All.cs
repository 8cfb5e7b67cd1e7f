namespace NanoFilter.Firmware;

// From ESP-IDF 5.5's soc headers and GPIO tables, and nf-interpreter's defconfig and device mapping files.
internal sealed partial class Chip
{
    public static readonly Chip Esp32 = new()
    {
        Id = 0,
        Name = "ESP32",
        Images =
            "ESP32_REV0 ESP32_REV3 ESP32_PICO ESP32_PSRAM_REV0 ESP32_PSRAM_REV3 ESP32_PSRAM_REV3_IPV6 "
            + "ESP32_PSRAM_XTAL26_REV0 ESP32_PSRAM_BLE_GenericGraphic_REV3 ESP32_BLE_REV0 ESP32_BLE_REV3 "
            + "ESP32_GenericDisplay_REV0 ESP32_ETHERNET_KIT_1.2 ESP32_LILYGO ESP32_OLIMEX ESP32_OLIMEX_WROVER "
            + "ESP32_WESP32 ESP32_WT32_ETH01 ESP_WROVER_KIT LilygoTWatch2020 LilygoTWatch2021 "
            + "M5Core M5Core2 M5StickC M5StickCPlus",
        ClockMhz = 240,
        SlowImages = "ESP32_REV3 ESP32_PSRAM_REV0 ESP32_PSRAM_XTAL26_REV0 ESP32_WESP32 ESP_WROVER_KIT LilygoTWatch2020",
        HasEnginePort = true,
        Pins = Span(0, 19) | Span(21, 23) | Span(25, 27) | Span(32, 39),
        InputOnlyPins = Span(34, 39),
        FlashPins = Span(6, 11),
        PsramPins = Span(16, 17),
        PsramMark = "PSRAM",
        ConsoleTxPin = 1,
        ConsoleRxPin = 3,
        BootPin = 0,
        AdcPins = new[] { 36, 37, 38, 39, 32, 33, 34, 35, NoPin, NoPin, 4, 0, 2, 15, 13, 12, 14, 27, 25, 26 },
        DacPins = new[] { 25, 26 },
        DefaultBaud = 115_200,
        DefaultTxPin = 32,
        DefaultRxPin = 33,
        DefaultAdcChannel = 6,
        DefaultOutputPin = 25,
    };

    public static readonly Chip S3 = new()
    {
        Id = 9,
        Name = "ESP32-S3",
        Mark = "S3",
        Images = "ESP32_S3_QUAD ESP32_S3_OCTAL AtomS3",
        ClockMhz = 240,
        Pins = Span(0, 21) | Span(26, 48),
        FlashPins = Span(26, 32),
        UsbPins = Span(19, 20),
        PsramPins = Span(33, 37),
        PsramMark = "OCTAL",
        ConsoleTxPin = 43,
        ConsoleRxPin = 44,
        BootPin = 0,
        AdcPins = new[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20 },
        DefaultBaud = 921_600,
        DefaultTxPin = 43,
        DefaultRxPin = 44,
        DefaultAdcChannel = 0,
        DefaultOutputPin = 13,
    };

    public static readonly Chip C3 = new()
    {
        Id = 5,
        Name = "ESP32-C3",
        Mark = "C3",
        Images = "ESP32_C3 ESP32_C3_BETA",
        ClockMhz = 160,
        IsRiscV = true,
        Pins = Span(0, 21),

        // GPIO11 is the flash's supply.
        FlashPins = Span(11, 17),
        UsbPins = Span(18, 19),
        ConsoleTxPin = 21,
        ConsoleRxPin = 20,
        BootPin = 9,

        // nanoFramework lists a channel 5, which is on the ADC2 that ESP-IDF refuses to open on this chip.
        AdcPins = new[] { 0, 1, 2, 3, 4 },
        DefaultBaud = 921_600,
        DefaultTxPin = 21,
        DefaultRxPin = 20,
        DefaultAdcChannel = 3,
        DefaultOutputPin = 10,
    };

    public static readonly Chip C6 = new()
    {
        Id = 13,
        Name = "ESP32-C6",
        Mark = "C6",
        Images = "ESP32_C6_THREAD",
        ClockMhz = 160,
        IsRiscV = true,
        Pins = Span(0, 30),
        FlashPins = Span(24, 30),
        UsbPins = Span(12, 13),
        ConsoleTxPin = 16,
        ConsoleRxPin = 17,
        BootPin = 9,
        AdcPins = new[] { 0, 1, 2, 3, 4, 5, 6 },
        DefaultBaud = 921_600,
        DefaultTxPin = 16,
        DefaultRxPin = 17,
        DefaultAdcChannel = 2,
        DefaultOutputPin = 18,
    };

    public static readonly Chip[] All = { Esp32, S3, C3, C6 };
}
