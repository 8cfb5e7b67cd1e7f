using System;
using System.IO.Ports;
using System.Reflection;
using nanoFramework.Hardware.Esp32;

namespace NanoFilter.Firmware;

/// <summary>The ESP32's COM2, on an adapter's pins or on the console's, which it shares with the debugger.</summary>
/// <remarks>
/// The debugger on COM1 can mistake link traffic for commands, so the two take turns. The debugger has the console
/// after every boot, and the link only listens. At its first frame the link disconnects the debugger's receiver, and
/// only then transmits. It hands the console back when a debugger's packet arrives.
/// </remarks>
internal sealed class LinkUart
{
    public readonly SerialPort Port = new("COM2");

    /// <summary>Whether the link must call <see cref="TakeConsole"/> before it can answer.</summary>
    public bool IsOnlyListening;

    /// <summary>Whether the debugger's receiver could not be disconnected, so that the link must not be used.</summary>
    public bool IsOverheard;

    /// <summary>COM1, which is never opened. Null unless the link is on the console's pins.</summary>
    private SerialPort? _debugger;
    private MethodInfo? _applyPins;
    private Settings _settings = null!;
    private bool _isTaking;

    /// <summary>The BOOT button's GPIO rests high, like an idle line.</summary>
    private int IdlePin => _settings.Chip.BootPin;

    /// <summary>If this throws, it may be called again with other settings.</summary>
    public void Open(Settings settings)
    {
        _settings = settings;
        bool isOnConsole = settings.TxPin == settings.Chip.ConsoleTxPin;
        if (isOnConsole && settings.Baud is not (921_600 or 460_800 or 115_200))
        {
            // The debugger would get this baud too, and no debugger's host looks for it there.
            throw new NotSupportedException();
        }

        RouteLink(isOnConsole ? IdlePin : settings.TxPin);
        Port.Open();

        // The ring never holds this many, so the driver never posts an event, which would allocate.
        Port.ReceivedBytesThreshold = int.MaxValue;
        if (isOnConsole)
        {
            // No public call moves COM1's pins, since a port that the debugger uses cannot be opened.
            _debugger = new SerialPort("COM1", settings.Baud);
            _applyPins = typeof(SerialPort).GetMethod("NativeConfig", BindingFlags.NonPublic | BindingFlags.Instance);
            ConnectDebugger();
        }
    }

    /// <summary>Takes two calls, so that neither holds up a sample for long.</summary>
    public void TakeConsole()
    {
        if (_isTaking)
        {
            RouteLink(_settings.TxPin);
            IsOnlyListening = false;
        }
        else
        {
            RouteDebugger(_settings.TxPin, IdlePin);
        }

        _isTaking = !_isTaking;
    }

    /// <summary>Gives the console back to the debugger, if the link has it.</summary>
    public void ReleaseConsole()
    {
        if (_debugger == null || IsOnlyListening)
        {
            return;
        }

        // A restart of the interpreter alone switches off COM2's TX pin, which then must not be the console's.
        RouteLink(IdlePin);
        ConnectDebugger();
        if (IsOverheard)
        {
            Reboot.Now();
        }
    }

    private void ConnectDebugger()
    {
        // A UART stops driving a pin only as it leaves it. So COM1 takes the idle pin from COM2, and leaves it.
        RouteDebugger(IdlePin, _settings.RxPin);
        RouteDebugger(_settings.TxPin, _settings.RxPin);
        IsOnlyListening = true;
    }

    private void RouteLink(int txPin)
    {
        Configuration.SetPinFunction(txPin, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(_settings.RxPin, DeviceFunction.COM2_RX);

        // On an open port, this applies the pins too.
        Port.BaudRate = _settings.Baud;
    }

    private void RouteDebugger(int txPin, int rxPin)
    {
        Configuration.SetPinFunction(txPin, DeviceFunction.COM1_TX);
        Configuration.SetPinFunction(rxPin, DeviceFunction.COM1_RX);
        try
        {
            _applyPins!.Invoke(_debugger, null);
        }
        catch (Exception)
        {
            // Another version of System.IO.Ports may lack the method, or refuse COM1.
            IsOverheard = true;
        }
    }
}
