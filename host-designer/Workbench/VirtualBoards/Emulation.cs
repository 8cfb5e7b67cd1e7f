using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>What a recording did on a virtual board. It has a page only if it was traced for one.</summary>
internal sealed record EmulationResult(string Summary, IReadOnlyList<string> Warnings, ReportPage? Page);

/// <summary>A virtual board by itself: playing a recording, or serving a serial device.</summary>
internal sealed class Emulation(VirtualBoard board, BoardConfig config, Work work)
{
    public const string Columns = "time_s, adc or an app's outputs, and the output's dac, pwm or pin";

    private const int TicksPerProgress = 256;

    private readonly BoardOptions _options = board.ToOptions(config, work);

    /// <summary>Writes what the board makes of a recording to a table.</summary>
    public EmulationResult Play(Filter filter, Input from, string path, bool isTraced)
    {
        SensorInfo? sensor = _options.Firmware.Sensor;
        FilterImage image = BoardImage.Of(Flasher.RequireSuits(filter, sensor));
        Settings settings = _options.BootSettings.Copy();
        if (settings.Output == OutputKind.None && sensor is null)
        {
            throw new InputException(
                "With output = \"none\" the board has no pin to record.",
                "Give another output, or take the filter's values with `nanofilter run` or `nanofilter stream`.",
                config.Wanted.LocationOf(SettingKey.Output)
            );
        }

        if (Flasher.TooLarge(filter, image, settings.HeapBytes, _options.Channels) is { } tooLarge)
        {
            work.Warn($"{tooLarge} This one is given more.");
            settings.HeapBytes = Settings.MaxHeapBytes;
        }

        BoardOptions options = _options with { Settings = settings, Flash = VirtualFlash.Holding(image) };
        CoefficientFault.RequireTarget(options);
        RequireKeepingUp(options, filter);
        using Recording recording = from.Open(filter.RateHz, work);
        recording.RequireRate(filter.RateHz);
        int heard = sensor?.Channels ?? settings.Output.ChannelsHeard(options.Channels);
        var input = new BoardInput(recording, filter.RateHz, from.Settings, heard, filter, work, sensor);
        if (input.ChannelCount < heard)
        {
            throw new InputException(
                $"The recording feeds {input.ChannelCount} of the board's {heard} inputs, and the result needs all.",
                $"Give a channel for each, or a board with fewer in {BoardConfig.FileName}.",
                new Location(recording.Name)
            );
        }

        PinCsv.TellScale(sensor is null ? filter : null, settings.AdcZero, work);
        PlayedTable table = sensor is null
            ? new PinTable(filter, settings, isTraced)
            : new AppTable(filter, NamesOf(sensor), sensor.HasOwnSink ? OutputKind.None : settings.Output, isTraced);
        long ticks = 0;
        PinCsv.Write(path, table.Header, work, (csv, report) =>
        {
            IEnumerable<int> samples = table.Watch(input.Samples(), input.ChannelCount);
            return RecordingRun.Run(options, image, filter.RateHz, samples, Keep, input.ChannelCount, table.OnOutput);

            void Keep(PinSample tick)
            {
                if (table.Row(tick) is { } row)
                {
                    csv.WriteLine(row);
                }

                if (++ticks % TicksPerProgress == 0)
                {
                    report(new Progress("emulating", input.FramesRead, input.FrameCount));
                }
            }
        });

        KernelKind kernel =
            options.HasEngine && EngineLoop.Suits(image, settings) ? KernelKind.Native
            : options.Firmware.HasBuiltIn(image.KernelChecksum) ? KernelKind.Compiled
            : KernelKind.Table;
        string summary =
            $"The firmware filtered {Wording.Count(ticks, "sample")} at "
            + $"{Wording.Number(filter.RateHz, 9)} Hz on the {BoardStatus.NameOf(kernel)} kernel."
            + string.Concat(table.Events.Select(events => $" {events}"));
        string[] warnings = [.. table.Warnings];
        string name = config.ChannelNames.FirstOrDefault(input.FirstName);
        ReportSection Section() =>
            new($"On a virtual {settings.Chip.Name}")
            {
                Notes = sensor is null && heard > 1 ? [summary, "The charts show the first input."] : [summary],
                Warnings = [.. new[] { VirtualBoard.FaultNotice(options) }.OfType<string>(), .. warnings],
                Charts = [.. table.Charts(name)],
            };
        BoardProfile profile = config.Profile with { HasEngine = options.HasEngine };
        ReportPage? page = isTraced ? RunPage.Of(filter, Section(), profile) : null;
        return new EmulationResult(summary, warnings, page);
    }

    /// <summary>Serves the link in real time, until the job is cancelled or the device fails.</summary>
    public void Serve(string device, Filter? filter, Input? looped)
    {
        Settings settings = _options.BootSettings;
        SensorInfo? sensor = _options.Firmware.Sensor;
        BoardOptions options = _options with
        {
            Flash = filter is null
                ? _options.Flash
                : VirtualFlash.Holding(
                    Flasher.ImageFor(Flasher.RequireSuits(filter, sensor), settings.HeapBytes, _options.Channels)
                ),
        };
        CoefficientFault.RequireTarget(options);

        // A host may give the board more inputs later.
        int inputs = sensor?.Channels ?? Settings.MaxInputs;
        options = LoopedInput.Feed(options, looped, inputs, work);
        using var wire = new CancellableWire(SerialWire.Open(device, settings.Baud), work.Cancellation);
        using var powered = new PoweredBoard(options);
        work.Tell(NoticeKind.Hint, $"A virtual board is on {device} at {wire.Baud} baud. Stop it with Ctrl+C.");
        if (options.HasEngine)
        {
            work.Tell(
                NoticeKind.Hint,
                "Its native engine is a model in C#, so no host's test of it runs the engine's C."
            );
        }

        RealTimeServer.Serve(powered, wire);
    }

    /// <summary>A timed board can say beforehand that it would miss samples.</summary>
    private static void RequireKeepingUp(BoardOptions options, Filter filter)
    {
        if (!options.Realism.HasFlag(Realism.Timing))
        {
            return;
        }

        using var board = new BoardClient(new EmulatorWire(options with { Faults = Fault.None }));
        BoardInfo info = board.RequireRunning();
        BenchResult bench = Flasher.Try(board, info with { HasEngine = info.Kernel == KernelKind.Native }, filter);
        if (bench.MeanSampleMicros * filter.RateHz > 1e6)
        {
            throw new RequirementException(
                Flasher.TooSlow(filter, bench)!,
                "It would miss samples, so nothing was written. Lower the rate, use a cheaper filter, or leave "
                    + "timing out of the virtual board's models."
            );
        }
    }

    private string[] NamesOf(SensorInfo sensor)
    {
        config.Wanted.RequireNamesFor(sensor.Channels);
        return config.ChannelNames is [_, ..] names
            ? names
            : [.. Enumerable.Range(1, sensor.Channels).Select(ChannelNames.Default)];
    }
}
