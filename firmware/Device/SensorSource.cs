using System;

namespace NanoFilter.Firmware;

/// <summary>A user's sensor as the sample loop's source, with each call under the watchdog.</summary>
internal sealed class SensorSource : Source, IPaceSetter
{
    public const int MinRateHz = 1;
    public const int MaxRateHz = 100_000;

    /// <summary>A clocked sensor that is silent this long has failed. It is two periods of the slowest.</summary>
    public const int SilenceSeconds = 2;

    private readonly Sensor _sensor;
    private readonly Watchdog _watchdog;
    private readonly Queries _queries;
    private readonly int[] _samples;
    private readonly bool _hasClock;

    /// <summary>What is wrong with the sensor's own description. Thrown from Main, no host could ask for it.</summary>
    private readonly string? _fault;
    private int _failuresWhenOpened = -1;

    public SensorSource(Sensor sensor, Watchdog watchdog, Queries queries)
        : base(ChannelsOf(sensor), BitsOf(sensor))
    {
        _sensor = sensor;
        _watchdog = watchdog;
        _queries = queries;
        _samples = new int[Channels];
        _hasClock = sensor.RateHz is >= MinRateHz and <= MaxRateHz;
        _fault =
            sensor.Channels != Channels ? "Its channels must be from 1 to 6"
            : sensor.SampleBits != SampleBits ? "Its sampleBits must be 16 or 24"
            : sensor.HasClock != _hasClock ? "Its rateHz must be from 1 to 100,000"
            : _hasClock && sensor.QueueLength < 1 ? "Its queueLength must be at least 1"
            : null;
        Period = _hasClock ? (long)(1e6 * (1 << FilterImage.PeriodShift) / sensor.RateHz + 0.5) : 0;
    }

    public override SourceKind Kind => _hasClock ? SourceKind.ClockedSensor : SourceKind.Sensor;

    public override IPaceSetter? PaceSetter => _hasClock ? this : null;

    public long Period { get; }

    public int QueueLength => _sensor.QueueLength;

    /// <summary>What it says, or if that cannot be, a number with which the board can start and report it.</summary>
    public static int ChannelsOf(Sensor sensor) =>
        sensor.Channels is >= 1 and <= Settings.MaxInputs ? sensor.Channels : 1;

    public static int BitsOf(Sensor sensor) =>
        sensor.SampleBits == TableStage.WideBits ? TableStage.WideBits : TableStage.NarrowBits;

    public override CodeReader[] Open(int channels)
    {
        if (_failuresWhenOpened != _watchdog.Failures)
        {
            _watchdog.Call = FailedWork.OpeningSensor;
            if (_fault != null)
            {
                throw new ArgumentException(_fault);
            }

            _sensor.Open();
            _watchdog.Return();
            _failuresWhenOpened = _watchdog.Failures;
        }

        _sensor.ReadMicros = Clock.Micros();
        var readers = new CodeReader[channels];
        readers[0] = ReadAll;
        for (int k = 1; k < channels; k++)
        {
            readers[k] = new Column(_samples, k % Channels).Read;
        }

        return readers;
    }

    public bool Poll()
    {
        _watchdog.Call = FailedWork.ReadingSensor;
        bool isReady = _sensor.IsReady();
        if (!isReady && Clock.MicrosSince(_sensor.ReadMicros) > 1_000_000 * SilenceSeconds)
        {
            throw new InvalidOperationException("It had no sample for 2 s");
        }

        _watchdog.Return();
        return isReady;
    }

    public override FailedWork NoteFailure(FailedWork work)
    {
        FailedWork call = _watchdog.NoteFailure();
        IsFailing |= call != FailedWork.None || work >= FailedWork.OpeningSensor;
        return call == FailedWork.None ? work : call;
    }

    /// <summary>Reads every channel, and gives the first.</summary>
    private int ReadAll()
    {
        Watchdog guard = _watchdog;
        int[] samples = _samples;
        guard.Call = FailedWork.ReadingSensor;
        _sensor.Read(samples);
        guard.Call = FailedWork.None;
        if (guard.IsWatching || IsFailing)
        {
            guard.Return();
            _queries.DescribeHalt(IsFailing = false);
        }

        if (_hasClock)
        {
            _sensor.ReadMicros = Clock.Micros();
        }

        // A stream has only 16 bits for a narrow sample, and would wrap a larger one.
        for (int k = samples.Length - 1, high = HighRail; k >= 0; k--)
        {
            int sample = samples[k];
            if ((sample ^ (sample >> 31)) > high)
            {
                samples[k] = high ^ (sample >> 31);
            }
        }

        return samples[0];
    }

    private sealed class Column(int[] samples, int channel)
    {
        public int Read() => samples[channel];
    }
}
