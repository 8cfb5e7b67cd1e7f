namespace NanoFilter.Tests.Recordings;

/// <summary>What boards print, as serial monitors save it.</summary>
internal static class MonitorSamples
{
    private const string Boot =
        "ets Jun  8 2016 00:22:57\n\nrst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\nconfigsip: "
        + "0, SPIWP:0xee\n"
        + "mode:DIO, clock div:1\nload:0x3fff0030,len:1184\nload:0x40078000,len:13232\nload:0x40080400,len:3028\nentry 0x400805e4";

    public static TextSample[] All =>
        [
            new("ESP32 boot banner", null, "ch1", Boot, "{4:F2}"),
            new("Output from before a reset", null, "ch1", $"3.50\n3.75\n{Boot}", "{4:F2}")
            {
                Warning = "looks like a row",
            },
            new("Half a first line", null, "ch1|ch2", "25", "{4:F2},{5:F2}") { Warning = "looks like a row" },
            new(
                "Arduino stamps",
                10,
                "ch1",
                "23:59:58.100 -> Starting...\n23:59:58.100 -> ",
                "{3:HH:mm:ss.fff} -> {4:F2}"
            ),
            new("Stamps turned on late", 10, "ch1|ch2", Boot, "{3:HH:mm:ss.fff} -> {4:F2},{5:F2}"),
            new("Arduino stamps and a header", 10, "x|y", "23:59:58.100 -> x,y", "{3:HH:mm:ss.fff} -> {4:F2},{5:F2}"),
            new("Arduino stamps and millis", 100, "raw", "10:00:00.000 -> millis\traw", "10:00:00.000 -> {2}\t{4:F2}"),
            new(
                "Arduino stamps and labels",
                10,
                "Temp [°C]|RH [%]",
                "",
                "{3:HH:mm:ss.fff} -> Temp: {4:F2} °C  RH: {5:F2} %"
            ),
            new("Arduino plotter", null, "Sensor_1|Sensor_2", "", "Sensor_1:{4:F2},Sensor_2:{5:F2}"),
            new("Labels and tabs", null, "sensor|output", "Ready", "sensor = {4}\t output = {5}"),
            new("Numbered labels", null, "Probe 1|Probe 2", "", "Probe 1: {4} Probe 2: {5}"),
            new("Labels without colons", null, "temp|hum", "", "temp {4} hum {5}"),
            new("One label for all", null, "acc|ch2", "", "acc:\t{4}\t{5}"),
            new("A label with decimal commas", null, "U [V]", "", "U: {4:F2} V") { HasDecimalCommas = true },
            new("A changing state", null, "v", "", "v: {4}, door: {6}") { Beside = ["open", "shut", "open", "shut"] },
            new("A labelled time", 200, "v", "", "t_ms={2} v={4}"),
            new(
                "A line for each sensor",
                null,
                "Temperature [C]|Pressure [hPa]",
                "BME280 test\n",
                "Temperature = {4:F2} C\nPressure = {5:F2} hPa\n"
            ),
            new("Teleplot", null, "sin|cos", "", ">sin:{4}\n>cos:{5}"),
            new("Name and value rows", null, "left|right", "", "left,{4}\nright,{5}"),
            new(
                "PlatformIO",
                20,
                "ch1|ch2",
                "--- Terminal on COM3 | 115200 8-N-1\n--- Quit: Ctrl+C",
                "{3:HH:mm:ss.fff} > {4} {5}"
            ),
            new("Tera Term", 20, "ch1", "", "[{3:yyyy-MM-dd HH:mm:ss.fff}] {4}"),
            new("PuTTY", null, "ch1", "=~=~=~=~=~= PuTTY log 2024.02.01 10:00:00 =~=~=~=~=~=", "{4}"),
            new(
                "ESP-IDF",
                100,
                "raw|volts",
                $"{Boot}\n\e[0;32mI (29) boot: ESP-IDF v5.1 2nd stage bootloader\e[0m\n\e[0;32mI (31) boot: "
                    + "chip revision: 3\e[0m",
                "\e[0;32mI ({2}) adc: raw {4}, volts {5}\e[0m"
            ),
            new(
                "ESP-IDF, a line for each",
                100,
                "ADC1 Channel[6] Raw|Cali Voltage [mV]",
                "",
                "I ({2}) demo: ADC1 Channel[6] Raw: {4}\nI ({2}) demo: Cali Voltage: {5} mV"
            ),
            new("MicroPython tuples", null, "ch1|ch2", ">>> import main", "({4}, {5})"),
            new("JSON lines", 100, "v", "", "{{\"millis\": {2}, \"v\": {4}}}"),
        ];
}
