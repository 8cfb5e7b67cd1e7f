using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Firmware;

namespace NanoFilter.Board.Hil;

/// <summary>Measures the path from the input pin to the output pin, through the loopback jumper.</summary>
internal sealed class AnalogTest(Prober prober, Filter filter, int adcZero, bool storesAdcZero)
{
    private const string Group = "analog";
    private const int AdcCodesPerDacStep = 16;
    private const int LevelStep = 48;
    private const int MostAmplitude = 100,
        LeastRoom = 40;

    /// <summary>The circuit gives about 10.</summary>
    private const double LeastAdcCodesPerDacCode = 2;
    private const double AdcZeroToleranceCodes = 2 * AdcCodesPerDacStep;

    /// <summary>Rounding to the DAC's steps changes a tone by at most a square wave of half a step.</summary>
    private const double RoundingSteps = 2 / Math.PI;
    private const double GainTolerance = 0.02;
    private const double Sigmas = 4;

    /// <summary>Whole cycles in a trace, so that no window is needed.</summary>
    private static readonly int[] Cycles = [1, 2, 3, 5, 7, 11, 17, 25, 35, 47, 59, 73, 87, 101, 115];

    private readonly LinearStage[] _stages = filter.IsPlain ? [.. filter.Stages.Select(LinearStage.Of)] : [];

    public List<HilCheck> Checks { get; } = [];

    public List<ResponsePoint> Response { get; } = [];

    public static AnalogTest Run(BoardClient board, Filter filter, int adcZero, HilPlan plan, Action<string> progress)
    {
        var test = new AnalogTest(new Prober(board, filter.RateHz), filter, adcZero, plan.StoresAdcZero);
        try
        {
            progress("Measuring levels");
            if (test.MeasureLevels() is { } drive)
            {
                test.Sweep(drive, progress);
            }
        }
        catch (RequirementException late)
        {
            test.Checks.Add(HilCheck.Judge(Group, "probe timing", false, $"{late.Problem.TrimEnd('.')}"));
        }

        return test;
    }

    /// <summary>How to drive the input for the sweep, or null if a wire is open.</summary>
    private Drive? MeasureLevels()
    {
        (Trace rest, Trace restOut) = prober.Level(DacSink.MidScale);
        (Trace low, Trace lowOut) = prober.Level(DacSink.MidScale - LevelStep);
        (Trace high, Trace highOut) = prober.Level(DacSink.MidScale + LevelStep);
        double inputSwing = high.Mean - low.Mean,
            outputSwing = highOut.Mean - lowOut.Mean;
        double slope = inputSwing / (2 * LevelStep);
        if (
            !IsWired("loopback", slope, "Put the jumper on the test DAC")
            || !IsWired("read-back", outputSwing / inputSwing * AdcCodesPerDacStep, "Check the output's wiring")
        )
        {
            return null;
        }

        double gain = outputSwing / inputSwing,
            offset = restOut.Mean - rest.Mean,
            noise = rest.Noise();
        bool isCentred = Math.Abs(rest.Mean - adcZero) <= AdcZeroToleranceCodes;

        // Behind a highpass a wrong zero does no harm. Otherwise it is in every output.
        double outputError = filter
            .Stages.TakeWhile(stage => stage.IsLinear)
            .Aggregate(rest.Mean - adcZero, (error, stage) => error * LinearStage.Of(stage).Response.At(0).Magnitude);
        HilVerdict zeroVerdict =
            isCentred ? HilVerdict.Passed
            : storesAdcZero || Math.Abs(outputError) <= AdcZeroToleranceCodes ? HilVerdict.Warning
            : HilVerdict.Failed;
        string advice = isCentred ? "" : $": {Control.StoreAdcZero} keeps the measured value";
        Checks.AddRange(
            HilCheck.Of(Group, "gain", HilVerdict.Measured, $"{gain:0.000} from input to output, unfiltered", gain),
            HilCheck.Of(Group, "offset", HilVerdict.Measured, $"{offset:0.0} ADC codes from input to output", offset),
            HilCheck.Judge(
                Group,
                "noise",
                noise <= AdcCodesPerDacStep,
                $"{noise:0.0} ADC codes RMS; limit {AdcCodesPerDacStep}, which is one step of the DAC",
                noise
            ),
            HilCheck.Of(
                Group,
                "adc_zero",
                zeroVerdict,
                $"{rest.Mean:0} measured; the board uses {adcZero}{advice}",
                rest.Mean
            )
        );

        // Centred on the board's own zero, a wrong adc_zero does not push the output into a rail.
        double centre = DacSink.MidScale + (adcZero - rest.Mean) / slope;
        return new Drive((int)Math.Clamp(Math.Round(centre), LeastRoom, DacSink.Top - LeastRoom), slope);
    }

    private bool IsWired(string name, double slope, string advice)
    {
        bool isWired = slope >= LeastAdcCodesPerDacCode;
        string finding = isWired ? "" : $": the wire is open. {advice}";
        Checks.Add(HilCheck.Judge(Group, name, isWired, $"{slope:0.00} ADC codes for a DAC code{finding}", slope));
        return isWired;
    }

    private void Sweep(Drive drive, Action<string> progress)
    {
        double settle = Prober.CircuitSettleSamples + _stages.Sum(SettleSamples);
        string? obstacle =
            !filter.IsPlain ? "A filter that decimates or is not linear turns one tone into several"
            : settle > prober.MostSettleSamples
                ? $"The filter needs {settle:0} samples to settle, and a probe has {prober.MostSettleSamples}"
            : null;
        if (obstacle is not null)
        {
            Checks.Add(new HilCheck(Group, "response", HilVerdict.NotMeasurable, obstacle));
            return;
        }

        foreach (int cycles in Cycles)
        {
            progress($"Measuring the response, tone {Response.Count + 1} of {Cycles.Length}");
            ResponsePoint point = Measure(cycles, (int)settle, drive);
            string name = FormattableString.Invariant($"gain at {point.FrequencyHz:G4} Hz");
            Response.Add(point);

            // Adding zero drops the sign of a figure that rounds to nothing.
            double measured = Math.Round(point.MeasuredDb, 2) + 0.0,
                designed = Math.Round(point.DesignedDb, 2) + 0.0;
            double phase = Math.Round(point.PhaseErrorDegrees, 1) + 0.0;
            Checks.Add(
                point.Verdict == HilVerdict.NotMeasurable
                    ? HilCheck.Of(
                        Group,
                        name,
                        point.Verdict,
                        $"designed {designed:0.0} dB, under the noise floor of {point.FloorDb:0.0} dB"
                    )
                    : HilCheck.Of(
                        Group,
                        name,
                        point.Verdict,
                        $"{measured:0.00} dB; designed {designed:0.00} dB; phase off by {phase:0.0}°",
                        measured
                    )
            );
        }
    }

    private ResponsePoint Measure(int cycles, int settleSamples, Drive drive)
    {
        Complex designed = 1;
        double highestGain = 1;
        foreach (LinearStage stage in _stages)
        {
            designed *= stage.Response.At(Math.Tau * cycles / ProbeRequest.Points);
            highestGain = Math.Max(highestGain, designed.Magnitude);
        }

        double unclipped = MostAmplitude * AdcCodesPerDacStep / drive.Slope / highestGain;
        int room = Math.Min(MostAmplitude, Math.Min(drive.Centre, DacSink.Top - drive.Centre));
        int amplitude = (int)Math.Clamp(unclipped, 1, room);
        (Complex through, double throughDoubt) = Transfer(false, Prober.CircuitSettleSamples);
        (Complex filtered, double filteredDoubt) = Transfer(true, settleSamples);

        // The comparison is complex, so a wrong phase or delay fails too.
        Complex measured = filtered / through;
        double floor = 2 * filteredDoubt / through.Magnitude;
        double doubt = floor / 2 + designed.Magnitude * (throughDoubt / through.Magnitude + GainTolerance);
        HilVerdict verdict =
            (measured - designed).Magnitude > doubt ? HilVerdict.Failed
            : designed.Magnitude > floor && unclipped >= 1 ? HilVerdict.Passed
            : HilVerdict.NotMeasurable;
        return new ResponsePoint(
            filter.RateHz * cycles / ProbeRequest.Points,
            Decibels.FromGain(designed.Magnitude),
            Decibels.FromGain(measured.Magnitude),
            Decibels.FromGain(floor),
            verdict
        )
        {
            PhaseErrorDegrees = double.RadiansToDegrees((measured * Complex.Conjugate(designed)).Phase),
        };

        (Complex Gain, double Doubt) Transfer(bool isFiltered, int settle)
        {
            (Trace input, Trace monitor) = prober.Play(isFiltered, settle, cycles, drive.Centre, amplitude);
            Complex x = input.Tone(cycles),
                y = monitor.Tone(cycles);
            double noise = Sigmas * 2 * monitor.Noise(y.Magnitude) / Math.Sqrt(ProbeRequest.Points);
            return (y / x, (noise + RoundingSteps * drive.Slope) / x.Magnitude);
        }
    }

    /// <summary>Until the start of a tone has died away to a thousandth.</summary>
    private static double SettleSamples(LinearStage stage) =>
        stage.Taps.Length
        + (stage.IsRecursive ? 2 + Settling.OfPoles(stage.Sections, -Math.Log(1e-3), isExact: true) : 0);

    /// <summary>The test DAC's code for a zero signal, and the ADC codes that each of its codes is worth.</summary>
    private sealed record Drive(int Centre, double Slope);
}
