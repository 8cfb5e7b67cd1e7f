using System.Diagnostics;
using NanoFilter.Device;
using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>Stands in for an app's sensor: a recording if there is one, or else the app's own code.</summary>
/// <remarks>A sensor's own clock and queue are modelled either way, by what the app says of them.</remarks>
internal sealed class VirtualSensor : Sensor
{
    private readonly Sensor _own;
    private readonly VirtualEsp32 _board;
    private readonly BoardOptions _options;
    private long _openedNanos;
    private long _taken;
    private bool _isSilent;

    private VirtualSensor(Sensor own, VirtualEsp32 board, BoardOptions options)
        : base(own.Channels, own.SampleBits) => (_own, _board, _options) = (own, board, options);

    private VirtualSensor(Sensor own, VirtualEsp32 board, BoardOptions options, double rateHz)
        : base(own.Channels, own.SampleBits, rateHz, own.QueueLength) =>
            (_own, _board, _options) = (own, board, options);

    /// <summary>Whether the app's code has turned out to need hardware, and so gives only zeros.</summary>
    public bool IsLeftOut { get; private set; }

    private bool RunsOwn => _options.Input is null && !IsLeftOut;

    /// <summary>The samples that its clock has made since it was opened.</summary>
    private long Made => (long)((_board.NowNanos - _openedNanos) * RateHz / 1e9);

    public static VirtualSensor For(Sensor own, VirtualEsp32 board, BoardOptions options) =>
        own.HasClock ? new(own, board, options, own.RateHz) : new(own, board, options);

    public override void Open()
    {
        (_openedNanos, _taken) = (_board.NowNanos, 0);
        RunOwn(_own.Open, Watchdog.OpenSeconds);
    }

    public override bool IsReady()
    {
        bool isReady = Made > _taken;
        if (isReady)
        {
            // The app's code goes by the PC's clock, which is given a period to catch up with the virtual one.
            var patience = TimeSpan.FromSeconds(_isSilent ? 0 : 0.1 + 1 / RateHz);
            RunOwn(() => _isSilent = !(isReady = SpinWait.SpinUntil(_own.IsReady, patience)), Watchdog.CallSeconds);
        }

        return isReady;
    }

    public override void Read(int[] samples)
    {
        if (_options.Faults.HasFlag(Fault.SensorStalls))
        {
            throw VirtualEsp32.Stall();
        }

        if (_options.Faults.HasFlag(Fault.SensorThrows))
        {
            throw new IOException("Nothing answers on the bus.");
        }

        // A full queue loses its oldest samples.
        _taken = HasClock ? Math.Max(_taken, Made - QueueLength) + 1 : 0;
        long nanos = HasClock ? _openedNanos + (long)Math.Ceiling(_taken * 1e9 / RateHz) : _board.NowNanos;
        RunOwn(() => _own.Read(samples), Watchdog.CallSeconds);
        _board.TakeSample(nanos, Channels, () =>
        {
            for (int k = 0; k < Channels && !RunsOwn; k++)
            {
                Func<double, double>? played =
                    k == 0 ? _options.Input : _options.FurtherInputs.ElementAtOrDefault(k - 1);
                double level = played?.Invoke(nanos / 1e9) ?? 0;
                samples[k] = (int)Math.Floor(Math.ScaleB(level, SampleBits - TableStage.NarrowBits) + 0.5);
            }
        });
    }

    /// <summary>The app's code takes no virtual time, so the watchdog's limit is held to the PC's clock.</summary>
    private void RunOwn(Action call, int mostSeconds)
    {
        long start = Stopwatch.GetTimestamp();
        IsLeftOut |= RunsOwn && !MissingHardware.Spares(call);
        if (Stopwatch.GetElapsedTime(start).TotalSeconds > mostSeconds)
        {
            throw VirtualEsp32.Stall();
        }
    }
}
