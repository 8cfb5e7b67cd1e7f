using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>What a recording did on a virtual board. It has a page only if it was traced for one.</summary>
internal sealed record EmulationResult(string Summary, IReadOnlyList<string> Warnings, ReportPage? Page);

/// <summary>A virtual board by itself: playing a recording, or serving a serial device.</summary>
internal sealed class Emulation(VirtualBoard board, BoardConfig config)
{
    public const string Columns = "time_s, adc, and the output's dac, pwm or pin";

    private const int RowsPerProgress = 256;

    private readonly BoardOptions _options = board.Like(config).ToOptions(config.Wanted);

    /// <summary>Writes each sample's codes, of the ADC and of the output, to a table.</summary>
    public EmulationResult Play(Filter filter, Input from, string path, bool isTraced, Work work)
    {
        FilterImage image = BoardImage.Of(Flasher.RequireSuits(filter, _options.Firmware.Sensor));
        Settings settings = _options.BootSettings.Copy();
        OutputKind output = settings.Output;
        if (output == OutputKind.None)
        {
            throw new InputException(
                "With output = \"none\" the board has no pin to record.",
                "Give another output, or take the filter's values with `nanofilter run` or `nanofilter stream`.",
                config.Wanted.LocationOf(SettingKey.Output)
            );
        }

        if (Flasher.TooLarge(filter, image, settings.HeapBytes, settings.InputAdcChannels.Length) is { } tooLarge)
        {
            work.Warn($"{tooLarge} This one is given more.");
            settings.HeapBytes = Settings.MaxHeapBytes;
        }

        BoardOptions options = _options with { Settings = settings, Flash = VirtualFlash.Holding(image) };
        CoefficientFault.RequireTarget(options);
        RequireKeepingUp(options, filter);
        using Recording recording = from.Open(filter.RateHz, work);
        recording.RequireRate(filter.RateHz);
        int heard = output.ChannelsHeard(settings.InputAdcChannels.Length);
        var input = new BoardInput(recording, filter.RateHz, from.Settings, heard, filter, work);
        if (input.ChannelCount < heard)
        {
            work.Warn($"The recording feeds {input.ChannelCount} of the {heard} inputs. The others rest at zero.");
        }

        PinCsv.TellScale(filter, settings.AdcZero, work);
        (long rows, long adcRails, long outputRails) = (0, 0, 0);
        RunTrace? trace = isTraced ? new RunTrace(filter.RateHz) { GivesEvents = !filter.KeepsUnit } : null;
        PinCsv.Write(path, $"time_s,adc,{output.Column}", work, (csv, report) =>
            RecordingRun.Run(options, image, filter.RateHz, input.Samples(), sample =>
            {
                csv.WriteLine(PinCsv.Row(sample.Seconds, sample.Adc, output.Cell(sample.Output)));
                trace?.AddCodes(sample.Adc - settings.AdcZero, output.SampleOf(sample.Output));
                if (++rows % RowsPerProgress == 0)
                {
                    report(new Progress("emulating", input.FramesRead, input.FrameCount));
                }

                adcRails += sample.Adc is 0 or Settings.MaxAdcCode ? 1 : 0;
                outputRails += output.IsAtRail(sample.Output) ? 1 : 0;
            }, input.ChannelCount)
        );

        KernelKind kernel =
            options.HasEngine && EngineLoop.Suits(image, settings) ? KernelKind.Native
            : options.Firmware.HasBuiltIn(image.KernelChecksum) ? KernelKind.Compiled
            : KernelKind.Table;
        string summary =
            $"The firmware filtered {Wording.Count(rows, "sample")} at "
            + $"{Wording.Number(filter.RateHz, 9)} Hz on the {BoardStatus.NameOf(kernel)} kernel.";
        string[] warnings = [.. Warnings(adcRails, outputRails, output)];
        string name = config.ChannelNames.FirstOrDefault(input.FirstName);
        ReportSection Section() =>
            new($"On a virtual {settings.Chip.Name}")
            {
                Notes = [summary],
                Warnings = [.. new[] { VirtualBoard.FaultNotice(options) }.OfType<string>(), .. warnings],
                Charts =
                [
                    .. RunCharts.Of(trace!.InUnitOf(filter, name), "ADC", output.Label),
                    .. StageCharts.Of(filter, trace.Before),
                ],
            };
        BoardProfile profile = config.Profile with { HasEngine = options.HasEngine };
        ReportPage? page = trace is null ? null : RunPage.Of(filter, Section(), profile);
        return new EmulationResult(summary, warnings, page);
    }

    /// <summary>Serves the link in real time, until the job is cancelled or the device fails.</summary>
    public void Serve(string device, Filter? filter, Input? looped, Work work)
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
        options = looped is null ? options : LoopedInput.Feed(options, looped, sensor?.Channels ?? Settings.MaxInputs, work);
        using var wire = new CancellableWire(SerialWire.Open(device, settings.Baud), work.Cancellation);
        using var powered = new PoweredBoard(options);
        work.Tell(NoticeKind.Hint, $"A virtual board is on {device} at {wire.Baud} baud. Stop it with Ctrl+C.");
        if (options.HasEngine)
        {
            work.Tell(NoticeKind.Hint, "Its native engine is a model in C#, so no host's test of it runs the engine's C.");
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

    private static IEnumerable<string> Warnings(long adcRails, long outputRails, OutputKind output)
    {
        if (adcRails + outputRails > 0)
        {
            string also = output == OutputKind.Pin ? "" : $" and {Wording.Count(outputRails, $"{output.Label} code")}";
            yield return $"{Wording.Count(adcRails, "ADC code")}{also} lie at a rail, where the signal clips. "
                + "Lower the input's level.";
        }
    }
}
