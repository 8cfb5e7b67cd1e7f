using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Workbench;

/// <summary>What a board runs, and how it is keeping up.</summary>
internal sealed class BoardStatus(BoardInfo info, BoardCounters counters)
{
    public static BoardStatus Read(BoardPort port, Work work)
    {
        using BoardClient board = port.Open(work);
        BoardInfo info = board.ReadInfo();
        port.WarnOfOtherSettings(info, work);
        BoardCounters counters = board.ReadCounters();
        return Of(info, counters, counters.OutputClips > 0 ? board.ReadFilter() : null);
    }

    /// <summary>The board counts outputs at a rail, where a threshold's belong.</summary>
    public static BoardStatus Of(BoardInfo info, BoardCounters counters, Filter? filter) =>
        new(info, filter is { KeepsUnit: false } ? counters with { OutputClips = 0 } : counters);

    public static string NameOf(KernelKind kernel) =>
        kernel switch
        {
            KernelKind.Native => "native",
            KernelKind.Compiled => "compiled",
            _ => "table-driven",
        };

    public IEnumerable<(string Label, string Text)> Lines() =>
        [
            (
                "Filter",
                info is { Name: { } name, RateHz: { } rateHz }
                    ? $"{Wording.Printable(name)}, {Wording.Number(rateHz, 9)} Hz, "
                        + $"{NameOf(info.Kernel)} kernel, {Place}"
                    : "none; the output is held at zero"
            ),
            .. info.HasEngine
                ?
                [
                    (
                        "Native engine",
                        info.Kernel == KernelKind.Native
                            ? "in use"
                            : "present, and idle without a filter that it can take"
                    ),
                ]
                : Array.Empty<(string, string)>(),
            ("Chip", info.Chip.Name),
            ("Inputs", info.Sensor is { } sensor ? $"the app's sensor: {sensor}" : Inputs),
            ("Output", info.Sensor is { HasOwnSink: true } ? "the app's own sink" : info.Settings.OutputText),
            ("Output rate", info.OutputRateHz is { } outputHz ? $"{Wording.Number(outputHz, 9)} Hz" : "none"),
            (
                "Measured rate",
                counters.MeasuredRateHz is { } hz
                    ? $"{Wording.Number(hz)} Hz by the board's clock, over {Wording.Count(counters.Samples, "sample")}"
                    : info.Health.IsHalted ? "none; the loop is halted"
                    : counters.IsPaused ? "none; the loop is paused"
                    : "none yet"
            ),
            (
                "Overruns",
                $"{counters.Overruns}"
                    + (info.Sensor?.RateHz is null ? $"; at worst a sample was {counters.WorstLateMicros} µs late" : "")
            ),
            ("Clipping", $"{counters.InputClips} in, {counters.OutputClips} out"),
            ("Pauses", $"{counters.Pauses}"),
            ("Settings", (info.HasSettingsFile ? "from flash" : "the defaults") + Zero),
            ("Firmware", $"{info.FirmwareVersion}, up {Wording.Number(counters.ClockMicros / 1e6, 4)} s"),
            .. info.Health.Problems(info.Settings).Select(problem => ("Problem", problem)),
        ];

    public string ToJson() =>
        JsonText.Of(
            new JsonObject
            {
                ["name"] = info.Name,
                ["rate"] = info.RateHz,
                ["output_rate"] = info.OutputRateHz,
                ["channels"] = info.Channels,
                ["sample_bits"] = info.SampleBits,
                ["source"] = info.Sensor is null ? "adc" : "sensor",
                ["sensor_rate"] = info.Sensor?.RateHz,
                ["measured_rate"] = JsonText.Figure(counters.MeasuredRateHz),
                ["kernel"] = info.Name is null ? null : NameOf(info.Kernel),
                ["native_engine"] = info.HasEngine,
                ["slot"] = info.Slot < 0 ? null : info.Slot,
                ["trial"] = info.IsTrial,
                ["samples"] = counters.Samples,
                ["overruns"] = counters.Overruns,
                ["worst_late_us"] = counters.WorstLateMicros,
                ["clipping"] = new JsonObject { ["input"] = counters.InputClips, ["output"] = counters.OutputClips },
                ["pauses"] = counters.Pauses,
                ["paused"] = counters.IsPaused,
                ["settings_file"] = info.HasSettingsFile,
                ["adc_zero"] = info.AdcZero,
                ["filter_memory_kb"] = info.HeapBytes / 1024,
                ["uptime_s"] = counters.ClockMicros / 1e6,
                ["firmware_version"] = info.FirmwareVersion,
                ["chip"] = info.Chip.Name,
                ["settings"] = new JsonObject(
                    SettingKey.All.Select(key => KeyValuePair.Create(key.Name, key.JsonOf(info.Settings)))
                ),
                ["halted"] = info.Health.IsHalted,
                ["problems"] = JsonText.Array(info.Health.Problems(info.Settings), problem => problem),
            }
        );

    private string Zero => info.Sensor is null ? $", adc_zero {info.AdcZero}" : "";

    private string Place =>
        !info.IsTrial ? $"slot {info.Slot}"
        : info.Slot < 0 ? "on trial in RAM; after a power cut the board has no filter"
        : $"on trial in RAM; a power cut brings back the filter in slot {info.Slot}";

    private string Inputs
    {
        get
        {
            (int[] channels, string[] names) = (info.Settings.InputAdcChannels, WantedSettings.None.NamesOn(info));
            string[] each =
            [
                .. from pair in channels.Zip(names)
                let name = pair.Second == ChannelNames.Default(pair.First) ? "" : $"{pair.Second}, "
                select $"{pair.First} ({name}GPIO{info.Chip.AdcPins[pair.First]})",
            ];
            return each is [var only]
                ? $"ADC channel {only}"
                : $"ADC channels {Wording.List(each)}"
                    + (info.Settings.Output is OutputKind.Dac or OutputKind.Pwm ? "; the first drives the output" : "");
        }
    }
}
