using System.Globalization;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Sends a filter to a board, to time it there or to store it.</summary>
internal static class Flasher
{
    private static readonly TimeSpan StoreWork = TimeSpan.FromSeconds(1);

    /// <summary>Times a filter on the board without storing it, for so many channels or else the board's own.</summary>
    public static BenchResult Try(BoardClient board, BoardInfo info, Filter filter, int? channels = null)
    {
        FilterImage image = ImageFor(RequireSuits(filter, info.Sensor), info.HeapBytes, channels ?? info.Channels);
        return board.InPause(() => UploadAndTime(board, info, filter, image, channels ?? info.Channels));
    }

    /// <summary>Puts a filter in flash or RAM, and checks that it runs. Unless forced, refuses a slow one.</summary>
    public static (BoardInfo Info, BenchResult Bench) Flash(
        BoardClient board,
        BoardInfo before,
        Filter filter,
        bool force,
        bool isTrial = false,
        BenchResult? known = null
    )
    {
        FilterImage image = ImageFor(RequireSuits(filter, before.Sensor), before.HeapBytes, before.Channels);
        BenchResult bench = board.InPause(() =>
        {
            BenchResult timed = UploadAndTime(board, before, filter, image, before.Channels, known);
            if (!force)
            {
                RequireFastEnough(filter, timed, isTrial);
            }

            board.Session.Ask(isTrial ? Request.Try : Request.Store, [], work: StoreWork);
            return timed;
        });

        BoardInfo info = board.RequireRunning();
        return (info.KernelChecksum, info.RateHz) == (image.KernelChecksum, filter.RateHz)
            ? (info, bench)
            : throw new DeviceException($"The board took \"{filter.Name}\" but does not run it.", "Flash it again.");
    }

    public static void RequireFastEnough(Filter filter, BenchResult bench, bool isTrial = false)
    {
        if (TooSlow(filter, bench) is { } problem)
        {
            var profile = new BoardProfile
            {
                Inputs = bench.Channels,
                HasEngine = bench.IsNative,
                HasSensor = bench.Sensor is not null,
            }.With(bench.Settings);
            string advice = new LoadEstimate(filter, profile).EngineAdvice;
            throw new RequirementException(problem, NotStored(profile, isTrial) + advice);
        }
    }

    /// <summary>What to do about a filter that is too slow for a board.</summary>
    public static string NotStored(BoardProfile board, bool isTrial = false) =>
        (isTrial ? "The board runs what it did before." : "Nothing was stored.")
        + $" Lower the rate, use {(board.Inputs > 1 ? "fewer channels or " : "")}a cheaper filter, "
        + $"{(board.HasEngine ? "" : "build this one into the firmware, ")}or "
        + $"{(isTrial ? "try" : "store")} it anyway with {Control.Force}.";

    /// <summary>Why the native engine would refuse the filter's rate, or null.</summary>
    public static string? BeyondEngine(Filter filter, int channels) =>
        filter.RateHz * channels <= EngineCost.MaxConversionsHz
            ? null
            : $"\"{filter.Name}\" runs at {Wording.Number(filter.RateHz)} Hz{On(channels)}, and the native engine "
                + $"takes at most {EngineCost.MaxConversionsHz} samples a second of all channels together.";

    /// <summary>Why the board cannot keep up with the filter, or null if it can.</summary>
    public static string? TooSlow(Filter filter, BenchResult bench) =>
        filter.RateHz <= bench.SafeRateHz ? null
            : bench.IsNative && BeyondEngine(filter, bench.Channels) is { } beyond ? beyond
            : bench.IsNative && bench.SafeRateHz == bench.TopRateHz
                ? $"The board cannot keep up with \"{filter.Name}\" at {Wording.Number(filter.RateHz)} Hz"
                    + $"{On(bench.Channels)}: {bench.TopRateHz} Hz is the highest rate tried at which it lost no tick."
            : string.Create(
                CultureInfo.InvariantCulture,
                $"The board cannot keep up with \"{filter.Name}\" at {filter.RateHz} Hz{On(bench.Channels)}: a sample "
                    + $"takes it {(filter.IsPlain ? "" : "up to ")}{bench.SampleMicros:0.#} µs, so its highest safe "
                    + $"rate is {bench.SafeRateHz:0.#} Hz."
            ) + SensorTime(bench);

    private static string SensorTime(BenchResult bench) =>
        bench.Sensor is null ? "" : $" Reading the sensor takes {Wording.Number(bench.AdcMicros, 3)} µs of that.";

    /// <summary>Refuses a filter of another width or rate than an app's sensor, or with none than the ADC.</summary>
    public static Filter RequireSuits(Filter filter, SensorInfo? sensor) =>
        filter.SampleBits != (sensor?.SampleBits ?? AdcSource.Bits)
            ? throw new InputException(
                $"\"{filter.Name}\" has sample_bits = {filter.SampleBits}, and "
                    + (
                        sensor is null
                            ? "the firmware's ADC has only 12"
                            : $"the app's sensor gives {sensor.SampleBits}"
                    )
                    + " bits.",
                sensor is null
                    ? $"Remove sample_bits. For a wider converter, start an app with {Control.InitApp}."
                    : $"Put sample_bits = {sensor.SampleBits} in the spec."
            )
        : sensor?.RateHz is { } hz && Math.Abs(hz / filter.RateHz - 1) > FilterStore.RateTolerancePercent / 100.0
            ? throw new InputException(
                $"\"{filter.Name}\" is for {Wording.Number(filter.RateHz, 9)} Hz, and the app's sensor sets the pace "
                    + $"at {Wording.Number(hz, 9)} Hz.",
                "Put that rate in the spec. For fewer outputs, add a decimate stage."
            )
        : filter;

    /// <summary>The filter's image, unless it needs more memory than a board has for one.</summary>
    public static FilterImage ImageFor(Filter filter, int heapBytes, int channels = 1)
    {
        FilterImage image = BoardImage.Of(filter);
        return TooLarge(filter, image, heapBytes, channels) is { } problem
            ? throw new RequirementException(
                problem,
                $"Use fewer taps{(channels > 1 ? ", fewer channels" : "")} or an IIR method. "
                    + "On a board with PSRAM, raise filter_memory_kb in nf.config."
            )
            : image;
    }

    public static string? TooLarge(Filter filter, FilterImage image, int heapBytes, int channels) =>
        image.HeapBytesFor(channels) is var bytes && bytes > heapBytes
            ? $"\"{filter.Name}\"{On(channels)} needs {(bytes + 1023) / 1024} KiB of a board's memory, and a filter "
                + $"may have {heapBytes / 1024} KiB."
            : null;

    public static string On(int channels) => channels > 1 ? $" on {channels} channels" : "";

    private static BenchResult UploadAndTime(
        BoardClient board,
        BoardInfo info,
        Filter filter,
        FilterImage image,
        int channels,
        BenchResult? known = null
    )
    {
        board.Upload(image.Content);
        return BoardBench.Measure(board, info, BenchPart.UploadedKernel, channels, filter.IsPlain, known);
    }
}
