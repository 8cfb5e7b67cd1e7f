namespace NanoFilter.Firmware;

/// <summary>Finds frames in a stream of bytes. Whatever came before, it is in step again after any zero byte.</summary>
internal sealed class FrameReader
{
    /// <summary>What the CRC register holds after a message and its own checksum.</summary>
    private const int Residue = -0x2144DF1D; // 0xDEBB20E3

    private const int MaxLength = 4 * (Frame.MaxPayloadWords + 2);

    /// <summary>The last frame's payload, until the next byte is pushed. The spare word takes the checksum.</summary>
    public readonly int[] Payload = new int[Frame.MaxPayloadWords + 1];

    private int _length = -1;
    private int _untilCode;
    private int _word;
    private int _register = Crc32.Start;

    public int Header { get; private set; }

    public int PayloadWords { get; private set; }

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
        _word = ((_word >> 8) & 0xFFFFFF) | (value << 24);
        if (at > 0 && (at & 3) == 3)
        {
            _register = Crc32.Add(_register, _word);
            if (at == 3)
            {
                Header = _word;
            }
            else
            {
                Payload[(at >> 2) - 1] = _word;
            }
        }

        return false;
    }

    private bool Finish()
    {
        bool intact = _length >= 8 && (_length & 3) == 0 && _untilCode == 0 && _register == Residue;
        PayloadWords = (_length >> 2) - 2;
        _length = -1;
        _untilCode = 0;
        _register = Crc32.Start;
        return intact;
    }
}
