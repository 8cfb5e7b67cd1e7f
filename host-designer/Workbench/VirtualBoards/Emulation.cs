using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;
using NanoFilter.Link;

namespace NanoFilter.Workbench;

/// <summary>What a recording did on a virtual board. It has a page only if it was traced for one.</summary>
internal sealed record EmulationResult(string Summary, IReadOnlyList<string> Warnings, ReportPage? Page);

/// <summary>A virtual board by itself: playing a recording, or serving a serial device.</summary>
internal sealed class Emulation(VirtualBoard board, WantedSettings wanted)
{
    public const string Columns = "time_s,adc,dac";

    private const int RowsPerProgress = 256;

    private readonly BoardOptions _options = board.ToOptions(wanted);

    /// <summary>Writes the ADC and DAC code of each sample to a table.</summary>
    public EmulationResult Play(Filter filter, Input from, string path, bool isTraced, Work work)
    {
        FilterImage image = Flasher.ImageFor(filter);
        using SampleReader input = from.OpenFor(filter, work, isForBoard: true);
        Settings settings = WantedSettings.None.Over(_options.Settings ?? new Settings());
        if (Flasher.TooLarge(filter, image, settings.HeapBytes, settings.InputAdcChannels.Length) is { } tooLarge)
        {
            work.Warn($"{tooLarge} This one is given more.");
            settings.HeapBytes = Settings.MaxHeapBytes;
        }

        (long rows, long adcRails, long dacRails, long missed) = (0, 0, 0, 0);
        RunTrace? trace = isTraced ? new RunTrace(filter.RateHz) : null;
        BoardOptions options = _options with { Settings = settings };
        PinCsv.Write(path, Columns, work, (csv, report) =>
            missed = RecordingRun.Run(options, image, filter.RateHz, LoopedInput.Samples(input), sample =>
            {
                csv.WriteLine(PinCsv.Row(sample.Seconds, sample.Adc, sample.Dac));
                trace?.AddCodes(sample.Adc - settings.AdcZero, sample.Dac - Converters.DacMidScale);
                if (++rows % RowsPerProgress == 0)
                {
                    report(new Progress("emulating", input.FramesRead, input.FrameCount));
                }

                adcRails += sample.Adc is 0 or Settings.MaxAdcCode ? 1 : 0;
                dacRails += sample.Dac is 0 or Converters.DacTop ? 1 : 0;
            })
        );
        Input.Finish(input, work);

        KernelKind kernel =
            options.HasEngine && EngineLoop.Suits(image, settings) ? KernelKind.Native
            : options.Firmware.HasBuiltIn(image.KernelChecksum) ? KernelKind.Compiled
            : KernelKind.Table;
        string summary =
            $"The firmware filtered {Wording.Count(rows, "sample")} at "
            + $"{Wording.Number(filter.RateHz, 9)} Hz on the {BoardStatus.NameOf(kernel)} kernel.";
        string[] warnings = [.. Warnings(adcRails, dacRails, missed)];
        ReportSection Section() =>
            new("On a virtual ESP32")
            {
                Notes = [summary],
                Warnings = [.. new[] { VirtualBoard.FaultNotice(options) }.OfType<string>(), .. warnings],
                Charts = RunCharts.Of(trace!, "ADC", "DAC"),
            };
        return new EmulationResult(summary, warnings, trace is null ? null : RunPage.Of(filter, Section(), true));
    }

    /// <summary>Serves the link in real time, until the job is cancelled or the device fails.</summary>
    public void Serve(string device, Filter? filter, Input? looped, Work work)
    {
        Settings settings = _options.Settings ?? _options.Flash.StoredSettings ?? new Settings();
        BoardOptions options = (looped is null ? _options : LoopedInput.Feed(_options, looped, work)) with
        {
            Flash = filter is null
                ? _options.Flash
                : VirtualFlash.Holding(Flasher.ImageFor(filter, settings.HeapBytes, settings.InputAdcChannels.Length)),
        };
        using var wire = new CancellableWire(SerialWire.Open(device, settings.Baud), work.Cancellation);
        using var powered = new PoweredBoard(options);
        work.Tell(NoticeKind.Hint, $"A virtual board is on {device} at {wire.Baud} baud. Stop it with Ctrl+C.");
        RealTimeServer.Serve(powered, wire);
    }

    private static IEnumerable<string> Warnings(long adcRails, long dacRails, long missed)
    {
        if (adcRails + dacRails > 0)
        {
            yield return $"{Wording.Count(adcRails, "ADC code")} and {Wording.Count(dacRails, "DAC code")} lie at a "
                + "rail, where the signal clips. Lower the input's level.";
        }

        if (missed > 0)
        {
            yield return $"The board did not keep up, and missed {Wording.Count(missed, "input sample")}.";
        }
    }
}
