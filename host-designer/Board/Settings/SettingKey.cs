using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>A key of nf.config that the firmware gets.</summary>
internal sealed record SettingKey(string Name, Func<Settings, SettingValue> Get, Action<Settings, SettingValue> Set)
{
    public static SettingKey Baud { get; } = new("baud", s => s.Baud, (s, value) => s.Baud = value.First);

    public static SettingKey TxPin { get; } = new("tx_pin", s => s.TxPin, (s, value) => s.TxPin = value.First);

    public static SettingKey RxPin { get; } = new("rx_pin", s => s.RxPin, (s, value) => s.RxPin = value.First);

    public static SettingKey InputAdcs { get; } =
        new("input_adc_channels", s => new(s.InputAdcChannels), (s, value) => s.InputAdcChannels = value.Numbers);

    /// <summary>The same setting, where there is to be one input.</summary>
    public static SettingKey InputAdc { get; } = InputAdcs with { Name = "input_adc_channel" };

    public static SettingKey MonitorAdc { get; } =
        new("monitor_adc_channel", s => s.MonitorAdcChannel, (s, value) => s.MonitorAdcChannel = value.First);

    /// <summary>The test DAC is the other one, unless its own key follows.</summary>
    public static SettingKey OutputDac { get; } =
        new(
            "output_dac_channel",
            s => s.OutputDacChannel,
            (s, value) => (s.OutputDacChannel, s.TestDacChannel) = (value.First, 1 - value.First)
        );

    public static SettingKey TestDac { get; } =
        new("test_dac_channel", s => s.TestDacChannel, (s, value) => s.TestDacChannel = value.First);

    public static SettingKey AdcZero { get; } = new("adc_zero", s => s.AdcZero, (s, value) => s.AdcZero = value.First);

    public static SettingKey FilterMemory { get; } =
        new("filter_memory_kb", s => s.HeapBytes / 1024, (s, value) => s.HeapBytes = 1024 * value.First);

    public static IReadOnlyList<SettingKey> All { get; } =
    [Baud, TxPin, RxPin, InputAdc, InputAdcs, OutputDac, MonitorAdc, TestDac, AdcZero, FilterMemory];
}
