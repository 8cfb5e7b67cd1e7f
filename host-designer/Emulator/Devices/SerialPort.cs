using NanoFilter.Devices;

namespace System.IO.Ports;

/// <summary>Stands in for nanoFramework.System.IO.Ports.</summary>
internal sealed class SerialPort(string portName, int baudRate = 9600)
{
    private readonly Board _board = Board.Locator();
    private int _baudRate = baudRate;
    private bool _isOpen;

    /// <summary>Setting it on an open port applies the pins again.</summary>
    public int BaudRate
    {
        get => _baudRate;
        set
        {
            _baudRate = value;
            if (_isOpen)
            {
                NativeConfig();
            }
        }
    }

    /// <summary>In milliseconds; −1 waits for ever.</summary>
    public int ReadTimeout { get; set; } = -1;

    public int ReadBufferSize { get; set; } = 256;

    public int ReceivedBytesThreshold { get; set; } = 1;

    public int BytesToRead => OpenBoard.CountUartBytes();

    private Board OpenBoard => _isOpen ? _board : throw new InvalidOperationException("The port is not open.");

    public void Open()
    {
        if (_isOpen)
        {
            throw new InvalidOperationException("The port is open already.");
        }

        if (portName != "COM2")
        {
            throw new ArgumentException("COM1 belongs to the debugger.");
        }

        NativeConfig();
        _board.OpenUart(ReadBufferSize);
        _isOpen = true;
    }

    /// <summary>Unlike desktop .NET's, this waits for all <paramref name="count"/> bytes.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        if (BytesToRead < count)
        {
            long startMicros = _board.ReadClockMicros();
            while (BytesToRead < count)
            {
                if (_board.ReadClockMicros() - startMicros >= ReadTimeout * 1000L && ReadTimeout >= 0)
                {
                    throw new TimeoutException();
                }
            }
        }

        _board.ReadUart(buffer, offset, count);
        return count;
    }

    public void Write(byte[] buffer, int offset, int count) => OpenBoard.WriteUart(buffer, offset, count);

    /// <summary>Named as in the real class, since the firmware finds it by reflection.</summary>
    private void NativeConfig()
    {
        int txAt = portName == "COM1" ? 0 : 2;
        _board.ConfigureUart(txAt == 0, _baudRate, _board.UartPins[txAt], _board.UartPins[txAt + 1]);
    }
}
