using System;
using System.Collections;
using NanoFilter.Devices;

namespace NanoFilter.DeviceTests;

/// <summary>Peripherals that nanoCLR can run: they send the firmware a list of requests and log what it does.</summary>
/// <remarks>A test compiles this file with a <c>Script</c> class, whose <c>Lines()</c> are the requests.</remarks>
public sealed class ScriptedBoard : Board
{
    /// <summary>Shortly before the deadlines' 64 bits turn negative.</summary>
    private long _micros = (1L << 39) - 150_000;
    private long _nextRequestMicros;

    private readonly ArrayList _log = new();
    private readonly ArrayList _fileNames = new(),
        _files = new();
    private readonly string[] _script = Script.Lines();
    private byte[] _request = new byte[0];
    private int _line,
        _taken,
        _noise = 1;
    private bool _awaitsReply,
        _isOff,
        _isAdcBroken;

    public static void Main()
    {
        foreach (string line in Run())
        {
            Console.WriteLine(line);
        }

        Console.WriteLine("end");
    }

    /// <summary>Runs the script. A line is a frame in base 64, "wait" for 100 ms, "break-adc" or "reboot".</summary>
    /// <remarks>"sleep" lets real time pass, which the native engine keeps.</remarks>
    public static string[] Run()
    {
        var board = new ScriptedBoard();
        while (true)
        {
            Locator = () => board;
            try
            {
                Firmware.Program.Main();
            }
            catch (ApplicationException)
            {
                // The power went.
            }

            if (board._line == board._script.Length)
            {
                string[] lines = new string[board._log.Count];
                board._log.CopyTo(lines);
                return lines;
            }

            board = board.Rebooted();
        }
    }

    public override long ReadClockMicros() => _isOff ? throw new ApplicationException() : _micros += 50;

    public override int ReadAdc(int channel)
    {
        if (_isAdcBroken)
        {
            throw new InvalidOperationException("No ADC: µ");
        }

        _noise = _noise * 1103515245 + 12345;
        int code = (_noise >> 16) & 0xFFF;
        _log.Add("adc " + channel.ToString() + " " + code.ToString());
        return code;
    }

    public override void WriteDac(int channel, int code) =>
        _log.Add("dac " + channel.ToString() + " " + code.ToString());

    public override void OpenUart(int ringBytes) => _log.Add("boot");

    public override int CountUartBytes()
    {
        if (!_awaitsReply && !_isOff && _micros >= _nextRequestMicros)
        {
            string line = _line < _script.Length ? _script[_line++] : "reboot";
            _isOff = line == "reboot";
            if (line == "wait")
            {
                _nextRequestMicros = _micros + 100_000;
            }
            else if (line == "sleep")
            {
                System.Threading.Thread.Sleep(30);
            }
            else if (line == "break-adc")
            {
                _isAdcBroken = true;
            }
            else if (!_isOff)
            {
                _request = Convert.FromBase64String(line);
                _taken = 0;
                _awaitsReply = true;
            }
        }

        return _request.Length - _taken;
    }

    public override void ReadUart(byte[] buffer, int offset, int count)
    {
        Array.Copy(_request, _taken, buffer, offset, count);
        _taken += count;
    }

    public override void WriteUart(byte[] buffer, int offset, int count)
    {
        _log.Add("reply " + BitConverter.ToString(buffer, offset, count));
        _awaitsReply = false;
    }

    public override byte[]? ReadFile(string name) =>
        _fileNames.IndexOf(name) is >= 0 and int index ? (byte[]?)_files[index] : null;

    public override void WriteFile(string name, byte[]? content)
    {
        _fileNames.Insert(0, name);
        _files.Insert(0, content);
    }

    public override void Reboot() => _isOff = true;

    private ScriptedBoard Rebooted()
    {
        var next = new ScriptedBoard { _line = _line };
        foreach (object line in _log)
        {
            next._log.Add(line);
        }

        for (int i = _files.Count - 1; i >= 0; i--)
        {
            next.WriteFile((string)_fileNames[i], (byte[]?)_files[i]);
        }

        return next;
    }
}
