using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>One sample as the pins saw it, in the codes of the ADC and of the output.</summary>
internal readonly record struct PinSample(double Seconds, int Adc, int Output);

/// <summary>Plays a recording into a virtual board's ADC, in virtual time, and reports its output.</summary>
internal static class RecordingRun
{
    /// <summary>Longer than a reboot, and shorter than the halt that follows a failure.</summary>
    private const long PatienceNanos = 2_000_000_000;

    /// <summary>Boots a board that holds the image. Returns how many input samples it was too late for.</summary>
    /// <remarks>The input has a row of so many channels for each sample. An app also gives each output.</remarks>
    public static long Run(
        BoardOptions options,
        FilterImage image,
        double rateHz,
        IEnumerable<int> input,
        Action<PinSample> onSample,
        int channels = 1,
        Action<int, int>? onOutput = null
    )
    {
        bool keepsTime =
            !options.Realism.HasFlag(Realism.Timing)
            && !options.Faults.HasFlag(Fault.Overruns)
            && options.ClockSpeed == 1;
        using IEnumerator<int[]> rows = input.Chunk(channels).GetEnumerator();
        long index = -1,
            missed = 0;
        double? startSeconds = null;

        // A late sample is followed by a shorter wait, so less of the period is sure to be quiet.
        long quietNanos = 1000 * ((long)(1e6 / rateHz / options.ClockSpeed) - (keepsTime ? 2 : 50_000));
        SensorInfo? sensor = options.Firmware.Sensor;
        quietNanos = keepsTime && sensor?.RateHz is { } ownHz ? (long)(1e9 / ownHz) + 1 : quietNanos;
        options = options with
        {
            Flash = VirtualFlash.Holding(image),
            Input = SampleAt,
            FurtherInputs = [.. Enumerable.Range(1, channels - 1).Select(k => (Func<double, double>)(_ => Level(k)))],
        };
        var board = new VirtualEsp32(options)
        {
            QuietNanos = Math.Max(0, quietNanos),
            OnOutput = onOutput,
            OnSample = (nanos, adc, code) => onSample(new PinSample(nanos / 1e9 - startSeconds!.Value, adc, code)),
        };
        board.LimitNanos = 0;
        board.OnLimit = () =>
            board.LimitNanos =
                board.Thrown is { } thrown && board.NowNanos - thrown.Nanos > PatienceNanos
                    ? throw VirtualEsp32.Crash(thrown.Error)
                    : board.NowNanos + PatienceNanos / 10;
        board.Boot();

        // A slow clock passes over some samples although it takes every tick.
        return Math.Max(0, missed - (long)Math.Ceiling((index + 1) * Math.Max(0, 1 - options.ClockSpeed)));

        double SampleAt(double seconds)
        {
            startSeconds ??= seconds;
            long wanted = keepsTime ? index + 1 : (long)((seconds - startSeconds.Value) * rateHz + 0.25);
            for (; index < wanted; index++)
            {
                if (!rows.MoveNext())
                {
                    throw new PowerOffException();
                }

                missed += index + 1 < wanted ? 1 : 0;
            }

            return Level(0);
        }

        // The ADC has 12 of the 16 bits.
        double Level(int channel) =>
            sensor is null
                ? rows.Current[channel] & ~15
                : Math.ScaleB(rows.Current[channel], AdcSource.Bits - sensor.SampleBits);
    }
}
