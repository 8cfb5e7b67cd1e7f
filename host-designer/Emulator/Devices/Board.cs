namespace NanoFilter.Devices;

/// <summary>Finds the board that the calling thread runs on.</summary>
public delegate Board BoardLocator();

/// <summary>The hardware behind the device APIs. The APIs add their drivers' habits and faults on top of it.</summary>
public abstract class Board
{
    /// <summary>The PWM driver takes a duty in this many steps.</summary>
    public const int PwmSteps = 10_000;

    /// <summary>Set by whoever boots the firmware. A delegate, since nanoFramework has no thread statics.</summary>
    public static BoardLocator Locator { get; set; } = () => throw new System.InvalidOperationException("No board.");

    /// <summary>The name of its nanoFramework image.</summary>
    public virtual string TargetName => "ESP32_REV0";

    /// <summary>Null unless the board's nanoFramework image has the native engine.</summary>
    public virtual EngineDevice? Engine => null;

    /// <summary>The pins that COM1 and COM2 get when they are next configured: TX and RX of each.</summary>
    internal int[] UartPins { get; } = { 1, 3, -1, -1 };

    internal int PwmPin { get; set; } = -1;

    internal bool[] OpenDacs { get; } = new bool[2];

    /// <summary>Microseconds since boot.</summary>
    public abstract long ReadClockMicros();

    /// <summary>Whether a pin is behind this channel.</summary>
    public virtual bool HasAdcChannel(int channel) => true;

    /// <summary>A 12-bit conversion.</summary>
    public abstract int ReadAdc(int channel);

    /// <summary>Sets a DAC to a code from 0 to 255.</summary>
    public abstract void WriteDac(int channel, int code);

    /// <summary>Claims a DAC channel from its driver, or throws.</summary>
    public virtual void OpenDac(int channel) { }

    /// <summary>Claims a GPIO for PWM or as a plain output, or throws.</summary>
    public virtual void OpenOutputPin(int gpio) { }

    /// <summary>Sets that GPIO's duty, from 0 to <see cref="PwmSteps"/>.</summary>
    public virtual void WritePwm(int steps) { }

    /// <summary>Sets that GPIO's level.</summary>
    public virtual void WritePin(bool isHigh) { }

    /// <summary>Gives the debugger's UART or the link's its speed and its GPIOs, or throws.</summary>
    public virtual void ConfigureUart(bool isDebugger, int baud, int txPin, int rxPin) { }

    /// <summary>Starts the link's UART. Bytes that arrive while its ring is full are lost.</summary>
    public abstract void OpenUart(int ringBytes);

    /// <summary>The number of bytes in the UART's ring.</summary>
    public abstract int CountUartBytes();

    /// <summary>Takes bytes that are in the ring.</summary>
    public abstract void ReadUart(byte[] buffer, int offset, int count);

    /// <summary>Sends bytes, waiting while they do not fit the FIFO.</summary>
    public abstract void WriteUart(byte[] buffer, int offset, int count);

    /// <summary>Passes the time of a step of the link that has work.</summary>
    public virtual void StepLink(bool encodesWord) { }

    /// <summary>Passes the time of the sample loop's own work, once a tick's outputs are made.</summary>
    public virtual void EndTick(int channels) { }

    /// <summary>Passes the time of putting a channel into a stream's row.</summary>
    public virtual void KeepValue(bool withInput) { }

    /// <summary>A filter's nanoseconds for a sample: in a lone channel's kernel, or in a state of several.</summary>
    public virtual long PriceFilter(int[] image, bool isBuiltIn, bool isLone) => 0;

    /// <summary>Gives what is to be read in place of an app's sensor. This assembly cannot name its type.</summary>
    public virtual object StandInForSensor(object sensor) => sensor;

    /// <summary>The same for its sink, after the sensor.</summary>
    public virtual object? StandInForSink(object? sink) => sink;

    /// <summary>Passes time.</summary>
    public virtual void Work(long nanos) { }

    /// <summary>A file of the flash drive, or null if there is none.</summary>
    public abstract byte[]? ReadFile(string name);

    /// <summary>Writes a file in place, or deletes it if the content is null.</summary>
    public abstract void WriteFile(string name, byte[]? content);

    /// <summary>Asks for a restart of the chip. As on a board, the caller runs on for a moment.</summary>
    public virtual void Reboot() => throw new System.NotSupportedException("This board cannot reboot.");

    /// <summary>Puts the drivers back as they are at power-up.</summary>
    protected void ResetDrivers(int consoleTxPin, int consoleRxPin)
    {
        UartPins[0] = consoleTxPin;
        UartPins[1] = consoleRxPin;
        UartPins[2] = UartPins[3] = PwmPin = -1;
        OpenDacs[0] = OpenDacs[1] = false;
    }
}
