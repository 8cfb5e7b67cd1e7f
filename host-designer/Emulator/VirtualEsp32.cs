using NanoFilter.Design;
using NanoFilter.Devices;
using NanoFilter.Emulator.Analog;
using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>An ESP32 in virtual time, which passes only as the firmware calls its devices.</summary>
internal sealed class VirtualEsp32 : Board
{
    private const long PollNanos = 1000;
    private const long StallNanos = 30_000_000;
    private const long StallPeriodNanos = 250_000_000;

    [ThreadStatic]
    private static VirtualEsp32? _current;

    private readonly BoardOptions _options;
    private readonly OperationTimes _times;
    private readonly AnalogSide _analog;
    private readonly KernelMeter? _meter;
    private readonly double _clockGain;
    private long _nextStallNanos;
    private bool _hasWrongCoefficient;
    private bool _isPolling;
    private bool _isFiltering;
    private bool _isOff;

    static VirtualEsp32() => Locator = () => _current ?? throw new InvalidOperationException("No board is running.");

    public VirtualEsp32(BoardOptions options)
    {
        bool isTimed = options.Realism.HasFlag(Realism.Timing);
        _options = options;
        _times = isTimed ? OperationTimes.Esp32 : OperationTimes.Ideal;
        _meter = isTimed ? new KernelMeter(options) : null;
        _analog = new AnalogSide(options);
        _clockGain = options.ClockSpeed - 1;
        _nextStallNanos = options.Faults.HasFlag(Fault.Overruns) ? StallPeriodNanos : long.MaxValue;
        _hasWrongCoefficient = options.Faults.HasFlag(Fault.Coefficient);

        byte[] settings = Words.ToBytes(options.Settings.ToWords());
        if (!settings.AsSpan().SequenceEqual(options.Flash.Read(FlashFiles.SettingsName)))
        {
            options.Flash.Write(FlashFiles.SettingsName, settings);
        }
    }

    public VirtualUart Uart { get; } = new();

    /// <summary>True time since power-up.</summary>
    public long NowNanos { get; private set; }

    /// <summary>When time passes this, <see cref="OnLimit"/> is called until it has moved the limit on.</summary>
    public long LimitNanos { get; set; } = long.MaxValue;

    public Action? OnLimit { get; set; }

    /// <summary>Called when the firmware has sent something.</summary>
    public Action? OnSent { get; set; }

    /// <summary>Called for each sample with its time in nanoseconds, its ADC code and the DAC code it led to.</summary>
    public Action<long, int, int>? OnSample { get; set; }

    /// <summary>A time after each sample in which nothing is due, so that a polling loop may jump to its end.</summary>
    public long QuietNanos { get; init; }

    private (long Nanos, int Code) LastInput { get; set; } = (long.MinValue, 0);

    /// <summary>Runs the firmware from its entry point, on this thread, until the power goes.</summary>
    public void Boot()
    {
        _current = this;
        try
        {
            _options.Firmware.Main();
            throw new DeviceException("The firmware returned from Main.", "It must run until the power goes.");
        }
        catch (PowerOffException)
        {
            // The one way for the firmware to end.
        }
        catch (Exception error) when (error is not NanoFilterException && IsFromFirmware(error))
        {
            throw new DeviceException(
                $"The firmware crashed in {error.TargetSite?.Name}: {error.Message}",
                "Check the firmware's build."
            );
        }
        finally
        {
            _current = null;
        }
    }

    public void PowerOff() => _isOff = true;

    public override long ReadClockMicros()
    {
        // An ideal board works in no time. Only waiting takes any, and it shows as one reading after another.
        long waitNanos =
            !_isPolling ? 0
            : LastInput.Nanos + QuietNanos > NowNanos + PollNanos ? LastInput.Nanos + QuietNanos - NowNanos
            : PollNanos;
        _isPolling = true;
        Spend(Math.Max(waitNanos, _times.Clock) + (_meter?.BenchNanos ?? 0));
        return (NowNanos + (long)(NowNanos * _clockGain)) / 1000;
    }

    public override int ReadAdc(int channel)
    {
        Spend(0);
        int code = _analog.ReadAdc(channel, NowNanos / 1e9);
        if (channel == _options.Settings.InputAdcChannel)
        {
            (LastInput, _isFiltering) = ((NowNanos, code), true);
        }

        _isPolling = false;
        Spend(_times.Adc);
        return code;
    }

    public override void WriteDac(int channel, int code)
    {
        bool endsSample = _isFiltering && channel == _options.Settings.OutputDacChannel;
        Spend(_times.Dac + (endsSample ? (_meter?.SampleNanos ?? 0) + TakeStallNanos() : 0));
        _analog.WriteDac(channel, code, NowNanos / 1e9);
        _isPolling = _isFiltering = false;
        if (endsSample)
        {
            OnSample?.Invoke(LastInput.Nanos, LastInput.Code, code);
        }
        else if (channel == _options.Settings.TestDacChannel)
        {
            Spend(_meter?.ProbeNanos ?? 0);
        }
    }

    public override void OpenUart(int baud, int ringBytes)
    {
        Spend(_times.Uart);
        Uart.Open(baud, ringBytes);
    }

    public override int CountUartBytes()
    {
        Spend(_times.Uart);
        return Uart.CountReceived(NowNanos);
    }

    public override void ReadUart(byte[] buffer, int offset, int count)
    {
        Spend(_times.Uart);
        Uart.BoardRead(buffer.AsSpan(offset, count));
        _meter?.SawRequestBytes(buffer.AsSpan(offset, count));
    }

    public override void WriteUart(byte[] buffer, int offset, int count)
    {
        Spend(_times.Uart);
        Uart.BoardWrite(buffer.AsSpan(offset, count), NowNanos);
        _meter?.SawReply();
        OnSent?.Invoke();
        Spend(Math.Max(0, Uart.QueuedByNanos - NowNanos));
    }

    public override byte[]? ReadFile(string name)
    {
        Spend(0);
        byte[]? content = _options.Flash.Read(name);
        _meter?.SawFile(content);
        return _hasWrongCoefficient ? CoefficientFault.Apply(content) : content;
    }

    public override void WriteFile(string name, byte[]? content)
    {
        Spend(_times.FileWrite + _times.FileByte * (content?.Length ?? 0));
        _hasWrongCoefficient = false;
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

    /// <summary>A disk that fails under the caller's input or output is not the firmware's fault.</summary>
    private static bool IsFromFirmware(Exception error) =>
        error is not IOException || error.TargetSite?.Module == typeof(Board).Module;

    private long TakeStallNanos()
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
        while (NowNanos > LimitNanos && !_isOff)
        {
            OnLimit!();
        }

        if (_isOff)
        {
            throw new PowerOffException();
        }
    }
}
