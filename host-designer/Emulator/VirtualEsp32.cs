using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using NanoFilter.Design;
using NanoFilter.Device;
using NanoFilter.Devices;
using NanoFilter.Emulator.Analog;
using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>A chip of the ESP32 family in virtual time, which passes only as the firmware calls its devices.</summary>
internal sealed class VirtualEsp32 : Devices.Board
{
    private const long PollNanos = 1000;
    private const long StallNanos = 30_000_000;
    private const long StallPeriodNanos = 250_000_000;

    [ThreadStatic]
    private static VirtualEsp32? _current;

    private readonly BoardOptions _options;
    private readonly OperationTimes _times;
    private readonly VirtualEngine? _engine;
    private readonly double _clockGain;
    private Settings _wiring;
    private AnalogSide _analog;
    private byte[]? _shownSettings;
    private ExceptionDispatchInfo? _hostFailure;
    private int _outputCode;
    private long _bootNanos;
    private long _nextStallNanos;
    private bool _hasWrongCoefficient;
    private bool _isPolling;
    private bool _isRebooting;
    private bool _isOff;

    static VirtualEsp32()
    {
        Locator = () => _current ?? throw new InvalidOperationException("No board is running.");
        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
            _current?.Thrown ??= (thrown.Exception, _current.NowNanos);
    }

    public VirtualEsp32(BoardOptions options)
    {
        _options = options;
        _times = new OperationTimes(options.Realism.HasFlag(Realism.Timing) ? BoardSpeed.Of(options.Target) : null);
        _engine = options.HasEngine ? new VirtualEngine(this, options) : null;
        _clockGain = options.ClockSpeed - 1;
        _nextStallNanos = options.Faults.HasFlag(Fault.Overruns) ? StallPeriodNanos : long.MaxValue;
        _hasWrongCoefficient = options.Faults.HasFlag(Fault.Coefficient);
        _shownSettings = options.Settings is { } shown ? Words.ToBytes(shown.ToWords()) : null;
        (int, int) console = (options.Chip.ConsoleTxPin, options.Chip.ConsoleRxPin);
        Uart = new VirtualUart(console, options.DebuggerBaud, options.Faults.HasFlag(Fault.FloatingRx));
        ResetUarts();
        Rewire();
    }

    public VirtualUart Uart { get; }

    public override EngineDevice? Engine => _engine;

    public override string TargetName => _options.Target;

    public int Reboots { get; private set; }

    /// <summary>The first exception since the last sample. The firmware catches them, so only this shows one.</summary>
    public (Exception Error, long Nanos)? Thrown { get; private set; }

    /// <summary>True time since power-up.</summary>
    public long NowNanos { get; private set; }

    /// <summary>When time passes this, <see cref="OnLimit"/> is called until it has moved the limit on.</summary>
    public long LimitNanos { get; set; } = long.MaxValue;

    public Action? OnLimit { get; set; }

    /// <summary>Called when the firmware has sent something.</summary>
    public Action? OnSent { get; set; }

    /// <summary>Called for each sample with its time in nanoseconds, its ADC code and the output's code.</summary>
    public Action<long, int, int>? OnSample { get; set; }

    /// <summary>Called for each output of an app, with its channel.</summary>
    public Action<int, int>? OnOutput { get; init; }

    /// <summary>What stands in for an app's sensor, once the app has started its filter.</summary>
    public VirtualSensor? Sensor { get; private set; }

    /// <summary>A time after each sample in which nothing is due, so that a polling loop may jump to its end.</summary>
    public long QuietNanos { get; init; }

    private (long Nanos, int Code) LastInput { get; set; } = (long.MinValue, 0);

    /// <summary>Runs the firmware from its entry point, on this thread, until the power goes.</summary>
    public void Boot()
    {
        _current = this;
        try
        {
            for (RunMain(); !_isOff; RunMain())
            {
                _isRebooting = false;
                _engine?.Halt();
                _bootNanos = NowNanos += _times.Reboot;
                Reboots++;
                ResetUarts();
                Rewire();
            }
        }
        finally
        {
            _current = null;
        }

        _hostFailure?.Throw();
    }

    public static DeviceException Crash(Exception error) =>
        new($"The firmware crashed in {error.TargetSite?.Name}: {error.Message}", "Check the firmware's build.");

    /// <summary>Thrown by a call that never returns. Only the runtime can construct one in the usual way.</summary>
    public static Exception Stall() => (Exception)RuntimeHelpers.GetUninitializedObject(typeof(ThreadAbortException));

    public void PowerOff() => _isOff = true;

    public override long ReadClockMicros()
    {
        // An ideal board works in no time. Only waiting takes any, and it shows as one reading after another.
        long waitNanos =
            !_isPolling ? 0
            : LastInput.Nanos + QuietNanos > NowNanos + PollNanos ? LastInput.Nanos + QuietNanos - NowNanos
            : PollNanos;
        _isPolling = true;
        Spend(Math.Max(waitNanos, _times.Clock));
        long upNanos = NowNanos - _bootNanos;
        return (upNanos + (long)(upNanos * _clockGain)) / 1000;
    }

    public override bool HasAdcChannel(int channel) => _options.Chip.IsAdcChannel(channel);

    public override int ReadAdc(int channel)
    {
        Spend(0);
        if (channel >= Settings.FirstAdc2Channel && _options.Faults.HasFlag(Fault.Wifi))
        {
            throw new InvalidOperationException("ADC2 is in use by Wi-Fi.");
        }

        int code = Convert(channel, NowNanos);
        _isPolling = false;
        Spend(_times.Adc);
        return code;
    }

    public override void WriteDac(int channel, int code)
    {
        Spend(_times.Dac);
        Drive(channel, code, NowNanos);
        _outputCode = channel == _wiring.OutputDacChannel ? code : _outputCode;
        _isPolling = false;
    }

    public override void WritePwm(int steps) => WriteOutputPin(steps, _times.Pwm);

    public override void WritePin(bool isHigh) => WriteOutputPin(isHigh ? 1 : 0, _times.PinToggle);

    public override void EndTick(int channels)
    {
        EndSample(_outputCode);
        _isPolling = false;
        Spend(_times.Loop(channels, _wiring.Output) + TakeStallNanos());
    }

    public override void KeepValue(bool withInput) => Spend(withInput ? _times.KeptPair : _times.KeptValue);

    public override long PriceFilter(int[] image, bool isBuiltIn, bool isLone) =>
        _times.IsTimed ? (long)(1000 * _options.KernelMicros(new FilterImage(image), isBuiltIn, isLone)) : 0;

    public override void Work(long nanos) => Spend(nanos);

    // A user's build of the whole firmware has types of its own, and gets no stand-in.
    public override object StandInForSensor(object sensor) =>
        sensor is Sensor own ? Sensor = VirtualSensor.For(own, this, _options) : sensor;

    public override object? StandInForSink(object? sink) =>
        Sensor is null || (sink is null && OnOutput is null)
            ? sink
            : new VirtualSink((Sink?)sink, SensorSource.ChannelsOf(Sensor), OnOutput ?? delegate { });

    /// <summary>Reads an app's sensor, whose sample was made at a time.</summary>
    public void TakeSample(long nanos, int channels, Action play)
    {
        try
        {
            play();
        }
        catch (Exception error)
        {
            throw StopFor(error);
        }

        (LastInput, Thrown, _isPolling) = ((nanos, 0), null, false);
        Spend(_times.Sensor(channels));
    }

    /// <summary>A conversion at a time, which takes none itself.</summary>
    public int Convert(int channel, long nanos)
    {
        try
        {
            int code = _analog.ReadAdc(channel, nanos / 1e9);
            LastInput = channel == _wiring.InputAdcChannel ? (nanos, code) : LastInput;
            Thrown = null;
            return code;
        }
        catch (Exception error)
        {
            throw StopFor(error);
        }
    }

    public void Drive(int channel, int code, long nanos) => _analog.WriteDac(channel, code, nanos / 1e9);

    /// <summary>Tells the caller which code of the output the last input led to.</summary>
    public void EndSample(int outputCode)
    {
        try
        {
            OnSample?.Invoke(LastInput.Nanos, LastInput.Code, outputCode);
            Thrown = null;
        }
        catch (Exception error)
        {
            throw StopFor(error);
        }
    }

    public override void OpenOutputPin(int gpio)
    {
        if (!Chip.Holds(_options.Chip.Pins & ~_options.Chip.InputOnlyPins, gpio))
        {
            throw new ArgumentException("That GPIO cannot be an output.");
        }
    }

    public override void OpenDac(int channel)
    {
        if (!_options.Chip.HasDac)
        {
            throw new NotSupportedException("The image has no native code for a DAC.");
        }

        if (_options.Faults.HasFlag(Fault.DeadDac) || (_options.Faults.HasFlag(Fault.ClrReboot) && Reboots == 0))
        {
            throw new InvalidOperationException("The DAC's driver holds the channel already.");
        }
    }

    public override void ConfigureUart(bool isDebugger, int baud, int txPin, int rxPin)
    {
        if (!Chip.Holds(_options.Chip.Pins, txPin) || !Chip.Holds(_options.Chip.Pins, rxPin))
        {
            throw new ArgumentException("There is no such GPIO.");
        }

        if (isDebugger && _options.Faults.HasFlag(Fault.FixedDebugger))
        {
            throw new InvalidOperationException("COM1 cannot be configured.");
        }

        CountUartBytes();
        Uart.Route(isDebugger, baud, (txPin, rxPin));
    }

    public override void OpenUart(int ringBytes)
    {
        Spend(0);
        Uart.Open(ringBytes, NowNanos);
    }

    public override int CountUartBytes()
    {
        Spend(_times.IdleStep);
        try
        {
            return Uart.CountReceived(NowNanos);
        }
        catch (DeviceException error)
        {
            throw StopFor(error);
        }
    }

    public override void ReadUart(byte[] buffer, int offset, int count)
    {
        Spend(_times.UartRead);
        Uart.BoardRead(buffer.AsSpan(offset, count));
    }

    public override void WriteUart(byte[] buffer, int offset, int count)
    {
        Spend(_times.UartWrite);
        Uart.BoardWrite(buffer.AsSpan(offset, count), NowNanos);
        OnSent?.Invoke();
        Spend(Math.Max(0, Uart.QueuedByNanos - NowNanos));
    }

    public override void StepLink(bool encodesWord) => Spend(encodesWord ? _times.LinkStep : _times.OtherStep);

    public override byte[]? ReadFile(string name)
    {
        Spend(0);
        byte[]? content = (name == FlashFiles.SettingsName ? _shownSettings : null) ?? _options.Flash.Read(name);
        return _hasWrongCoefficient ? CoefficientFault.Apply(content) : content;
    }

    public override void WriteFile(string name, byte[]? content)
    {
        Spend(_times.FileWrite + _times.FileByte * (content?.Length ?? 0));
        _hasWrongCoefficient &= VirtualFlash.ImageIn(content) is null;
        _shownSettings = name == FlashFiles.SettingsName ? null : _shownSettings;
        try
        {
            _options.Flash.Write(name, content);
        }
        catch (PowerOffException)
        {
            PowerOff();
            throw;
        }
    }

    public override void Reboot() => _isRebooting = true;

    private void ResetUarts()
    {
        ResetDrivers(_options.Chip.ConsoleTxPin, _options.Chip.ConsoleRxPin);
        Uart.Reset(NowNanos);
    }

    private void WriteOutputPin(int code, long nanos)
    {
        Spend(nanos);
        (_outputCode, _isPolling) = (code, false);
    }

    private void RunMain()
    {
        try
        {
            _options.Firmware.Main();
        }
        catch (PowerOffException)
        {
            // The one way for the firmware to end.
            return;
        }
        catch (Exception error) when (MissingHardware.IsShownBy(error))
        {
            throw new InputException(
                $"The program needs a part of nanoFramework that a virtual board lacks: {error.Message}",
                "Use the hardware only in the methods of the sensor and the sink, such as Open."
            );
        }
        catch (Exception error)
        {
            throw Crash(error);
        }

        throw new DeviceException(
            "The firmware returned from Main.",
            "It must run until the power goes, as FilterDevice.Run does."
        );
    }

    /// <summary>The circuit is joined to whichever channels the firmware is about to use.</summary>
    [MemberNotNull(nameof(_wiring), nameof(_analog))]
    private void Rewire()
    {
        _wiring =
            VirtualFlash.SettingsIn(_options.Flash.Read(FlashFiles.TrialSettingsName))
            ?? VirtualFlash.SettingsIn(_shownSettings)
            ?? _options.Flash.StoredSettings
            ?? new Settings(_options.Chip);
        _analog = new AnalogSide(_options, _wiring);
    }

    /// <summary>Cuts the power, so that the firmware cannot swallow what the caller's own code threw.</summary>
    private PowerOffException StopFor(Exception error)
    {
        _hostFailure = error is PowerOffException ? null : ExceptionDispatchInfo.Capture(error);
        PowerOff();
        return new PowerOffException();
    }

    public long TakeStallNanos()
    {
        if (NowNanos < _nextStallNanos)
        {
            return 0;
        }

        _nextStallNanos = NowNanos + StallPeriodNanos;
        return StallNanos;
    }

    private void Spend(long nanos)
    {
        NowNanos += nanos;
        _engine?.RunUntil(_isOff ? long.MinValue : NowNanos);
        while (NowNanos > LimitNanos && !_isOff)
        {
            try
            {
                OnLimit!();
            }
            catch (Exception error)
            {
                throw StopFor(error);
            }
        }

        if (_isOff || _isRebooting)
        {
            throw new PowerOffException();
        }
    }
}
