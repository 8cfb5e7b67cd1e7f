namespace NanoFilter.Firmware;

/// <summary>Finds frames in a stream of bytes. Whatever came before, it is in step again after any zero byte.</summary>
internal sealed class FrameReader
{
    /// <summary>What the CRC register holds after a message and its own checksum.</summary>
    private const int Residue = -0x2144DF1D; // 0xDEBB20E3

    /// <summary>"V1". A packet for nanoFramework's debugger starts with "NFDBGV1" or "NFPKTV1", and a zero.</summary>
    private const int MarkerEnd = 0x3156;

    private const int MaxLength = 4 * (Frame.MaxPayloadWords + 2);

    /// <summary>The last frame's payload, until the next byte is pushed. The spare word takes the checksum.</summary>
    public readonly int[] Payload = new int[Frame.MaxPayloadWords + 1];

    // Fields, since a property costs nanoCLR a call.
    public int Header;
    public int PayloadWords;

    /// <summary>Whether a debugger's packet has come since the last frame.</summary>
    public bool HeardDebugger;

    private readonly int[] _crcTable = Crc32.Table;
    private int _length = -1;
    private int _untilCode;
    private int _word;
    private int _register = Crc32.Start;

    /// <summary>Takes one byte, and says whether it completed an undamaged frame.</summary>
    public bool Push(int value)
    {
        if (value == 0)
        {
            return Finish();
        }

        // A COBS code stands for a zero and gives the distance to the next code. The first stands for nothing.
        if (_untilCode-- == 0)
        {
            _untilCode = value - 1;
            value = 0;
        }

        int at = _length;
        if (at > MaxLength)
        {
            return false;
        }

        _length = at + 1;
        if (at >= 0)
        {
            int crc = _register,
                word = _word = ((_word >> 8) & Crc32.Low24) | (value << 24);
            _register = _crcTable[(crc ^ value) & 0xFF] ^ ((crc >> 8) & Crc32.Low24);
            if (at == 3)
            {
                Header = word;
            }
            else if ((at & 3) == 3)
            {
                Payload[(at >> 2) - 1] = word;
            }
        }

        return false;
    }

    private bool Finish()
    {
        bool intact = _length >= 8 && (_length & 3) == 0 && _untilCode == 0 && _register == Residue;
        PayloadWords = (_length >> 2) - 2;
        HeardDebugger = !intact && (HeardDebugger || _word >> 16 == MarkerEnd);
        _length = -1;
        _untilCode = _word = 0;
        _register = Crc32.Start;
        return intact;
    }
}
