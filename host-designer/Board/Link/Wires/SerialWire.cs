using System.Diagnostics;
using System.IO.Ports;
using Microsoft.Win32.SafeHandles;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>A serial port at 8N1, opened so that a DevKit on its own socket does not restart.</summary>
internal sealed class SerialWire : IWire
{
    private const int TimeoutMilliseconds = 500;

    private readonly SerialPort _port;
    private readonly SafeFileHandle? _lock;
    private readonly long _openedAt = Stopwatch.GetTimestamp();
    private readonly byte[] _arriving = new byte[4096];
    private Task<int>? _reading;
    private Memory<byte> _unread;

    private SerialWire(SerialPort port, SafeFileHandle? portLock) => (_port, _lock) = (port, portLock);

    public string Name => _port.PortName;

    public int Baud
    {
        get => _port.BaudRate;
        set
        {
            try
            {
                _port.BaudRate = value;
            }
            catch (Exception error) when (IsPortFailure(error) || error is ArgumentException)
            {
                throw new DeviceException($"{Name} cannot be set to {value} baud.", "Choose a standard speed.");
            }
        }
    }

    public TimeSpan Now => Stopwatch.GetElapsedTime(_openedAt);

    public static string[] PortNames() => [.. SerialPort.GetPortNames().Distinct().Order(StringComparer.Ordinal)];

    public static SerialWire Open(string name, int baud)
    {
        var port = new SerialPort { BaudRate = baud, WriteTimeout = TimeoutMilliseconds };
        SafeFileHandle? portLock = null;
        try
        {
            // The lock comes first: opening the port would change its speed under its owner, and drop its bytes.
            portLock = OperatingSystem.IsWindows() ? null : PortLock.Take(name);
            port.PortName = name;
            OpenWithoutReset(port);
            port.DiscardInBuffer();
            return new SerialWire(port, portLock);
        }
        catch (Exception error) when (IsPortFailure(error) || error is ArgumentException)
        {
            port.Dispose();
            portLock?.Dispose();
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
            // A read stays pending from call to call. Its own timeout would throw, and a sleep lasts 16 ms on Windows.
            if (_unread.IsEmpty)
            {
                _reading ??= _port.BaseStream.ReadAsync(_arriving, 0, _arriving.Length);
                if (Task.WaitAny([_reading], (int)Math.Ceiling(timeout.TotalMilliseconds)) < 0)
                {
                    // A pending read does not notice an unplugged adapter, but this does.
                    _ = _port.BytesToRead;
                    return 0;
                }

                (_unread, _reading) = (_arriving.AsMemory(0, _reading.GetAwaiter().GetResult()), null);
            }

            int count = Math.Min(buffer.Length, _unread.Length);
            _unread[..count].CopyTo(buffer);
            _unread = _unread[count..];
            return count;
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
            // The port's own Dispose would also wait for ever on a write that timed out. Its stream's does not.
            using (_port)
            using (_port.BaseStream)
            {
                _port.DiscardOutBuffer();
            }
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            // An unplugged adapter cannot be closed, and has been reported already.
        }

        _lock?.Dispose();
    }

    /// <summary>
    /// A DevKit is held in reset while RTS is raised and DTR is not. Unix raises both as it opens a port, and .NET
    /// would then lower DTR first. So both stay raised there.
    /// </summary>
    private static void OpenWithoutReset(SerialPort port)
    {
        port.DtrEnable = port.RtsEnable = !OperatingSystem.IsWindows();
        try
        {
            port.Open();
        }
        catch (IOException) when (port.DtrEnable)
        {
            // A pty has no such lines.
            port.DtrEnable = port.RtsEnable = false;
            port.Open();
        }
    }

    private static bool IsPortFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException or OperationCanceledException;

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
                $"{others}. Check the USB cable: some only charge. Without a board, use {Control.VirtualPort}."
            );
        }

        // Windows denies access to a port that is in use, and has no other reason to.
        Exception cause = error.InnerException ?? error;
        return cause.HResult == PortLock.Busy || (OperatingSystem.IsWindows() && error is UnauthorizedAccessException)
                ? new($"{name} is busy: another program has it open.", "Close that serial monitor or nanofilter.")
            : cause.HResult == PortLock.AccessDenied
                ? new(
                    $"You have no permission to open {name}.",
                    "On Linux, join the port's group (`sudo usermod -aG dialout $USER`) and log in again."
                )
            : new(
                $"{name} cannot be used as a serial port: {cause.Message.TrimEnd('.')}.",
                $"Check the name with {Control.Ports}."
            );
    }

    private DeviceException Lost(Exception error) =>
        new($"{Name} failed: {error.Message.TrimEnd('.')}.", "Check that the adapter is still plugged in.");
}
