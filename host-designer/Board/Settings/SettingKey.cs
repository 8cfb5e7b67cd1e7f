using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>A key of nf.config that the firmware gets. Its value is the words that the firmware keeps.</summary>
internal sealed record SettingKey(string Name, Func<Settings, int[]> Get, Action<Settings, int[]> Set)
{
    public static SettingKey Baud { get; } = Number("baud", s => s.Baud, (s, value) => s.Baud = value);

    public static SettingKey TxPin { get; } = Number("tx_pin", s => s.TxPin, (s, value) => s.TxPin = value);

    public static SettingKey RxPin { get; } = Number("rx_pin", s => s.RxPin, (s, value) => s.RxPin = value);

    /// <summary>The inputs, where there is to be one.</summary>
    public static SettingKey InputAdc { get; } =
        new("input_adc_channel", s => s.InputAdcChannels, (s, channels) => s.InputAdcChannels = channels);

    public static SettingKey InputAdcs { get; } =
        InputAdc with
        {
            Name = "input_adc_channels",
            ToJson = channels => new JsonArray([.. channels.Select(channel => (JsonNode)channel)]),
        };

    public static SettingKey Names { get; } =
        new("channel_names", s => s.NameWords, (s, words) => s.NameWords = words)
        {
            ToJson = words => new JsonArray([.. ChannelNames.Unpack(words).Select(name => (JsonNode)name)]),
            Text = words => $"[{string.Join(", ", ChannelNames.Unpack(words).Select(Wording.Quote))}]",
        };

    public static SettingKey Output { get; } =
        Number("output", s => (int)s.Output, (s, value) => s.Output = (OutputKind)value) with
        {
            ToJson = value => ((OutputKind)value[0]).Name,
            Text = value => $"\"{((OutputKind)value[0]).Name}\"",
        };

    public static SettingKey OutputPin { get; } =
        Number("output_pin", s => s.OutputGpio, (s, value) => s.OutputPin = value);

    public static SettingKey MonitorAdc { get; } =
        Number("monitor_adc_channel", s => s.MonitorAdcChannel, (s, value) => s.MonitorAdcChannel = value);

    /// <summary>The test DAC is the other one, unless its own key follows.</summary>
    public static SettingKey OutputDac { get; } =
        Number(
            "output_dac_channel",
            s => s.OutputDacChannel,
            (s, value) => (s.OutputDacChannel, s.TestDacChannel) = (value, 1 - value)
        );

    public static SettingKey TestDac { get; } =
        Number("test_dac_channel", s => s.TestDacChannel, (s, value) => s.TestDacChannel = value);

    public static SettingKey AdcZero { get; } = Number("adc_zero", s => s.AdcZero, (s, value) => s.AdcZero = value);

    public static SettingKey FilterMemory { get; } =
        Number("filter_memory_kb", s => s.HeapBytes / 1024, (s, value) => s.HeapBytes = 1024 * value);

    /// <summary>Those that only a chip with a DAC has.</summary>
    public static IReadOnlyList<SettingKey> OfDac { get; } = [OutputDac, MonitorAdc, TestDac];

    public static IReadOnlyList<SettingKey> All { get; } =
    [Baud, TxPin, RxPin, InputAdc, InputAdcs, Names, Output, OutputPin, .. OfDac, AdcZero, FilterMemory];

    /// <summary>A value as nf.config has it.</summary>
    public Func<int[], string> Text { get; private init; } =
        value => value is [var only] ? $"{only}" : $"[{string.Join(", ", value)}]";

    private Func<int[], JsonNode> ToJson { get; init; } = value => value[0];

    /// <summary>A board's value, or null if the board has no use for one.</summary>
    public JsonNode? JsonOf(Settings settings) =>
        (OfDac.Contains(this) && !settings.Chip.HasDac) || (this == OutputPin && settings.Output == OutputKind.None)
            ? null
            : ToJson(Get(settings));

    private static SettingKey Number(string name, Func<Settings, int> get, Action<Settings, int> set) =>
        new(name, settings => [get(settings)], (settings, value) => set(settings, value[0]));
}
