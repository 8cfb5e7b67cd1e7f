using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>The ways in which a virtual board can be like a real one. With none, it is ideal.</summary>
[Flags]
internal enum Realism
{
    None = 0,

    /// <summary>The ADC's dead zone and bend, and the circuit's own bias on the loopback.</summary>
    Adc = 1,
    Noise = 2,

    /// <summary>The circuit's anti-alias and reconstruction filters, on the loopback.</summary>
    Rc = 4,

    /// <summary>Each device call, and the kernel, takes its estimated time.</summary>
    Timing = 8,
    All = Adc | Noise | Rc | Timing,
}

/// <summary>What can be broken on purpose, to see a test bench catch it.</summary>
[Flags]
internal enum Fault
{
    None = 0,

    /// <summary>The stored filter boots with one coefficient a step off, under a valid checksum.</summary>
    Coefficient = 1,

    /// <summary>The clock loses 2%.</summary>
    SlowClock = 2,

    /// <summary>The sample loop stalls for 30 ms four times a second, as it would beside a second thread.</summary>
    Overruns = 4,
    OpenLoopback = 8,

    /// <summary>Wi-Fi is on, as in a fresh nanoFramework image, so ADC channels 10 to 19 throw.</summary>
    Wifi = 16,

    /// <summary>The debugger restarted the interpreter alone, so the DACs will not open until a full reboot.</summary>
    ClrReboot = 32,
    DeadDac = 64,

    /// <summary>The RX pin has no pull-up, and picks up a stray byte for each millisecond that it is idle.</summary>
    FloatingRx = 128,

    /// <summary>An app's sensor throws whenever it is read.</summary>
    SensorThrows = 1024,

    /// <summary>A read of it never returns.</summary>
    SensorStalls = 2048,

    /// <summary>The debugger's pins cannot be moved, so the link cannot use the console.</summary>
    FixedDebugger = 256,
}

/// <summary>What a virtual board is made of.</summary>
internal sealed record BoardOptions
{
    public FirmwareBuild Firmware { get; init; } = FirmwareBuild.Bundled;

    /// <summary>Its nanoFramework image, which decides its chip.</summary>
    public string Target { get; init; } = Chip.Esp32.DefaultImage;

    public Chip Chip => Chip.OfImage(Target);

    /// <summary>Shown to the firmware in place of its settings file, until it writes one.</summary>
    public Settings? Settings { get; init; }

    public VirtualFlash Flash { get; init; } = new();

    public Realism Realism { get; init; }

    public Fault Faults { get; init; }

    /// <summary>The speed of its nanoFramework image's debugger.</summary>
    public int DebuggerBaud { get; init; } = DebuggerSession.UsualBaud;

    /// <summary>Whether its nanoFramework image has the native engine.</summary>
    public bool HasEngine { get; init; }

    /// <summary>The engine's worker's time for a sample, of so many channels at a rate. For realistic timing.</summary>
    public Func<FilterImage, int, double, double> EngineMicros { get; init; } = (_, _, _) => 0;

    /// <summary>What the ADC takes when the engine drives it. For realistic timing.</summary>
    public double ConversionMicros { get; init; } = EngineCost.ConversionMicros;

    /// <summary>How much the board's clock gains, in parts per million.</summary>
    public double ClockPpm { get; init; }

    /// <summary>
    /// A filter's time for a sample of one channel, given whether it is built in and whether the channel is the only
    /// one. For realistic timing.
    /// </summary>
    public Func<FilterImage, bool, bool, double> KernelMicros { get; init; } = (_, _, _) => 0;

    /// <summary>The input at a time in seconds, on the Q15 scale, with a fraction for a wider sensor.</summary>
    /// <remarks>Without one, the loopback jumper is on, or an app's sensor runs its own code.</remarks>
    public Func<double, double>? Input { get; init; }

    /// <summary>The inputs after the first, likewise. One that is left out rests at zero.</summary>
    public IReadOnlyList<Func<double, double>> FurtherInputs { get; init; } = [];

    /// <summary>The settings that it boots with.</summary>
    public Settings BootSettings => Settings ?? Flash.StoredSettings ?? new Settings(Chip);

    public int Channels => Firmware.Sensor?.Channels ?? BootSettings.InputAdcChannels.Length;

    /// <summary>Seconds on the board's clock for each true second.</summary>
    public double ClockSpeed => (1 + ClockPpm / 1e6) * (Faults.HasFlag(Fault.SlowClock) ? 0.98 : 1);
}
