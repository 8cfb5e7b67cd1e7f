using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board.Hil;

/// <summary>What a hardware-in-the-loop test covers.</summary>
/// <param name="TimingWindow">How long the sample loop is watched.</param>
/// <param name="Analog">Whether to measure through the pins too.</param>
internal sealed record HilPlan(TimeSpan TimingWindow, bool Analog = false)
{
    /// <summary>Whether the measured adc_zero is to replace the board's, so that a wrong one is no fault.</summary>
    public bool StoresAdcZero { get; init; }

    /// <summary>Whether the board is known to be a virtual one.</summary>
    public bool IsVirtual { get; init; }
}

/// <summary>Tests that a board runs a filter. It stores nothing.</summary>
internal static class HilRun
{
    /// <summary>No interpreter reads an ADC in less time than this.</summary>
    private const double LeastAdcMicros = 1;

    public static HilReport Run(BoardClient board, BoardInfo info, Filter filter, HilPlan plan, Action<string> progress)
    {
        Flasher.RequireSuits(filter, info.Sensor);
        if (plan.Analog && info.Sensor is not null)
        {
            throw new InputException(
                $"{Control.Analog} tests the chip's own ADC, and this board reads an app's sensor.",
                "Leave it out."
            );
        }

        if (plan.Analog && info.Settings.Output != OutputKind.Dac)
        {
            string problem = $"{Control.Analog} measures through two DACs, and";
            throw !info.Chip.HasDac
                ? new InputException($"{problem} an {info.Chip.Name} has none.", "Leave it out.")
                : new InputException(
                    $"{problem} the board has output = \"{info.Settings.Output.Name}\".",
                    "Leave it out, or put output = \"dac\" in nf.config and flash again."
                );
        }

        if (plan.Analog && info.Settings.MonitorAdcChannel == info.Settings.InputAdcChannel)
        {
            throw new InputException(
                $"ADC channel {info.Settings.InputAdcChannel} is both the board's first input and its monitor, "
                    + $"and {Control.Analog} needs the two apart.",
                "Give monitor_adc_channel another channel in nf.config, and flash again."
            );
        }

        List<HilCheck> checks = [DigitalTest.Identify(info, board.ReadFilter()?.Range, filter)];
        List<ResponsePoint> response = [];
        if (info.Kernel != KernelKind.None)
        {
            // The board is asked, since a virtual one may stand behind a serial device.
            double adcMicros = board.InPause(() => BoardBench.Measure(board, info, kernel: null)).AdcMicros;
            bool isIdeal = adcMicros < LeastAdcMicros,
                hasEngineModel = (plan.IsVirtual || isIdeal) && info.Kernel == KernelKind.Native;
            progress("Running test vectors");
            checks.AddRange(board.InPause(() => DigitalTest.Run(board, filter, info, hasEngineModel)));
            progress("Timing the sample loop");
            string unpriced = info.Sensor is null ? "" : ", with none for the sensor";
            checks.AddRange(
                from check in TimingTest.Run(board, filter.RateHz, plan.TimingWindow, info.Sensor?.RateHz is not null)
                select isIdeal ? check.SkippedUnlessFailed($"An ideal board works in no time; try {Control.Realistic}")
                : hasEngineModel && check.Name == TimingTest.Jitter
                    ? check.SkippedUnlessFailed("The engine's model has no interrupt that could be late")
                : plan.IsVirtual ? check with { Detail = $"{check.Detail} (estimated times{unpriced})" }
                : check
            );
            if (plan.Analog)
            {
                AnalogTest test = board.InPause(() => AnalogTest.Run(board, filter, info.AdcZero, plan, progress));
                checks.AddRange(test.Checks);
                response.AddRange(test.Response);
            }
        }

        return new HilReport(filter.Name, board.Wire.Name, [.. checks], [.. response]);
    }
}
