using System.Diagnostics;
using System.IO.Ports;
using NanoFilter.Design;

namespace NanoFilter.Link;

/// <summary>A serial port at 8N1. DTR and RTS are left alone: they reset a DevKit, and a pty has neither.</summary>
internal sealed class SerialWire : IWire
{
    private const int TimeoutMilliseconds = 500;

    /// <summary>ENOTTY, which the port class reports as if access had been denied.</summary>
    private const int NotATerminal = 25;

    private readonly SerialPort _port;
    private readonly long _openedAt = Stopwatch.GetTimestamp();

    private SerialWire(SerialPort port) => _port = port;

    public string Name => _port.PortName;

    public int Baud => _port.BaudRate;

    public TimeSpan Now => Stopwatch.GetElapsedTime(_openedAt);

    public static string[] PortNames() => [.. SerialPort.GetPortNames().Distinct().Order(StringComparer.Ordinal)];

    public static SerialWire Open(string name, int baud)
    {
        var port = new SerialPort
        {
            BaudRate = baud,
            ReadTimeout = TimeoutMilliseconds,
            WriteTimeout = TimeoutMilliseconds,
        };
        try
        {
            port.PortName = name;
            port.Open();
            port.DiscardInBuffer();
            return new SerialWire(port);
        }
        catch (Exception error) when (IsPortFailure(error) || error is ArgumentException)
        {
            port.Dispose();
            throw Diagnose(name, error);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _port.Write(bytes.ToArray(), 0, bytes.Length);
        }
        catch (TimeoutException)
        {
            // Nothing reads the far end of a pty. On a UART those bytes would be lost too.
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw Lost(error);
        }
    }

    public int Read(byte[] buffer, TimeSpan timeout)
    {
        try
        {
            // The port's own timeouts throw, which is too slow for a board that is served every few milliseconds.
            for (TimeSpan end = Now + timeout; _port.BytesToRead == 0; Thread.Sleep(1))
            {
                if (Now >= end)
                {
                    return 0;
                }
            }

            return _port.Read(buffer, 0, buffer.Length);
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw Lost(error);
        }
    }

    public void Wait(TimeSpan time) => Thread.Sleep(time);

    public void Dispose()
    {
        try
        {
            // Closing waits for unsent bytes, which a dead cable never takes.
            _port.DiscardOutBuffer();
            _port.Dispose();
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            // An unplugged adapter cannot be closed, and has been reported already.
        }
    }

    private static bool IsPortFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException;

    private static DeviceException Diagnose(string name, Exception error)
    {
        string[] known = PortNames();
        bool exists = OperatingSystem.IsWindows()
            ? known.Contains(name, StringComparer.OrdinalIgnoreCase)
            : File.Exists(name);
        if (!exists)
        {
            string others = known.Length == 0 ? "It has none at all" : $"It has {string.Join(", ", known.Take(8))}";
            return new DeviceException(
                $"This computer has no serial port \"{name}\".",
                $"{others}. Check the adapter's cable, or use --port emulator."
            );
        }

        string reason = (error.InnerException ?? error).Message.TrimEnd('.');
        return error is UnauthorizedAccessException && error.InnerException?.HResult != NotATerminal
            ? new DeviceException(
                $"{name} is busy, or may not be opened: {reason}.",
                "Close any serial monitor or other nanofilter that has it. On Linux, join the group dialout."
            )
            : new DeviceException(
                $"{name} cannot be used as a serial port: {reason}.",
                "Check the name with `nanofilter ports`."
            );
    }

    private DeviceException Lost(Exception error) =>
        new($"{Name} failed: {error.Message.TrimEnd('.')}.", "Check that the adapter is still plugged in.");
}
