using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Workbench;

/// <summary>What a sample takes on a board.</summary>
internal sealed class BoardTiming(BenchResult bench, string? name, double? rateHz)
{
    /// <summary>Lines for nf.config that make predictions follow this board, or none.</summary>
    public string Calibration { get; private init; } = "";

    /// <summary>Why the figures are not measurements, if they are not.</summary>
    private string? Caveat { get; init; }

    /// <summary>What a stream can carry; null without a filter.</summary>
    private StreamBudget? Stream { get; init; }

    private double? OutputRateHz { get; init; }

    public string?[] Warnings => [UnseenTick(bench), Stream?.Shortfall(OutputRateHz!.Value), Caveat];

    public string Summary =>
        $"Highest safe rate{(bench.Channels > 1 ? $" on {bench.Channels} channels" : "")}: "
        + $"{Wording.Number(bench.SafeRateHz, 4)} Hz."
        + (
            rateHz is { } hz
                ? $" At {Wording.Number(hz)} Hz a sample takes {bench.SampleMicros * hz / 1e4:0}% of its period."
                : ""
        )
        + (
            Stream is { } stream
                ? $"\nAt that rate and {stream.Baud} baud a stream carries about {stream.RowsPerSecond:0} rows a "
                    + $"second, and the filter gives {Wording.Number(OutputRateHz!.Value)}."
                : ""
        );

    public static string? UnseenTick(BenchResult bench) =>
        bench.HasSeenOutput
            ? null
            : "The filter gave no output while it was timed, so its slowest tick may be slower than was measured. "
                + $"{Control.Status} counts any overruns.";

    /// <summary>Times a filter without storing it, or else the board's own, on the channels that are wanted.</summary>
    public static BoardTiming Measure(BoardPort port, Filter? filter, Work work)
    {
        using BoardClient board = port.Connect(work, out BoardInfo info);
        WantedSettings wanted = port.Config.Wanted;
        int channels = wanted.ChannelsOn(info);
        BenchResult bench = filter is null
            ? board.InPause(() => BoardBench.MeasureStored(board, info, channels))
            : Flasher.Try(board, info, filter, channels);
        (double? rateHz, int decimation) = (filter?.RateHz ?? info.RateHz, filter?.Decimation ?? info.Decimation);
        return new BoardTiming(bench, filter?.Name ?? info.Name, rateHz)
        {
            OutputRateHz = rateHz / decimation,
            Stream = rateHz is { } hz
                ? StreamBudget
                    .Of(info, info.StreamForm() with { Channels = channels }, wanted.Over(info.Settings).Baud)
                    .On(bench, hz, decimation)
                : null,
            Calibration = port.IsVirtual ? "" : Board.Calibration.Lines(bench, info, filter, port.Config.Profile),
            Caveat = port.Virtual?.Realism.HasFlag(Realism.Timing) switch
            {
                true => $"A virtual board's times are estimates for an {info.Chip.Name}, not measurements."
                    + (info.Sensor is null ? "" : " The app's own code and its drivers take no time there."),
                false => $"An ideal virtual board takes no time. Add {Control.Realistic} for estimates.",
                null => null,
            },
        };
    }

    public TextTable Table() =>
        new(
            ["Part", "µs"],
            [
                .. bench.IsNative
                    ? Array.Empty<string[]>()
                    :
                    [
                        Row(bench.Sensor is null ? "ADC read" : "Sensor read", bench.AdcMicros),
                        Row(
                            bench.Sensor is { HasOwnSink: true } ? "Sink" : $"Output ({bench.Settings.Output.Name})",
                            bench.SinkMicros
                        ),
                        Row($"Loop, with both of those{Channels}", bench.LoopMicros),
                    ],
                Row(
                    (bench.IsNative ? "Native engine" : "Kernel")
                        + $"{(name is null ? "" : $" for {Wording.Quote(name)}")}{Channels}",
                    bench.KernelMicros
                ),
                .. bench.WorstKernelMicros > bench.KernelMicros
                    ? [Row("The same on its slowest tick", bench.WorstKernelMicros)]
                    : Array.Empty<string[]>(),
                Row("Whole sample", bench.SampleMicros),
            ]
        );

    public string ToJson() =>
        JsonText.Of(
            new JsonObject
            {
                ["name"] = name,
                ["rate"] = rateHz,
                ["adc_us"] = JsonText.Figure(bench.AdcMicros),
                ["dac_us"] = JsonText.Figure(bench.SinkMicros),
                ["loop_us"] = JsonText.Figure(bench.LoopMicros),
                ["kernel_us"] = JsonText.Figure(bench.KernelMicros),
                ["worst_kernel_us"] = JsonText.Figure(bench.WorstKernelMicros),
                ["safe_rate"] = JsonText.Figure(bench.SafeRateHz),
                ["native"] = bench.IsNative,
                ["channels"] = bench.Channels,
                ["output_rate"] = OutputRateHz,
                ["stream_rate"] = JsonText.Figure(Stream?.RowsPerSecond),
            }
        );

    private string Channels => bench.Channels > 1 ? $", {bench.Channels} channels" : "";

    private static string[] Row(string part, double? micros) => [part, micros is null ? "no filter" : $"{micros:0.0}"];
}
