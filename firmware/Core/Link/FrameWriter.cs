namespace NanoFilter.Firmware;

/// <summary>Encodes a frame a word at a time, so that the work can be spread between samples.</summary>
internal sealed class FrameWriter
{
    /// <summary>Filled before <see cref="Begin"/>.</summary>
    public readonly int[] Payload = new int[Frame.MaxPayloadWords];

    /// <summary>The encoded frame, once <see cref="Step"/> has said so and until the next is begun.</summary>
    public readonly byte[] Bytes = new byte[Frame.MaxBytes];

    private readonly int[] _crcTable = Crc32.Table;
    private int _header;
    private int _payloadWords;
    private int _next;
    private int _register;

    /// <summary>Where the latest COBS code stands. It will hold the distance to the next zero.</summary>
    private int _codeAt;

    public int Length => 4 * (_payloadWords + 2) + 3;

    public void Begin(int header, int payloadWords)
    {
        _header = header;
        _payloadWords = payloadWords;
        _next = -1;
        _register = Crc32.Start;
        _codeAt = 1;
    }

    /// <summary>Encodes one word, and says whether it was the last.</summary>
    /// <remarks>It has no loop and no call, since this is most of what a stream costs a board.</remarks>
    public bool Step()
    {
        byte[] bytes = Bytes;
        int index = _next,
            codeAt = _codeAt,
            at = 4 * index + 6,
            word;
        bool isLast = index == _payloadWords;
        if (isLast)
        {
            word = ~_register;
        }
        else
        {
            int[] table = _crcTable;
            int crc = _register ^ (word = index < 0 ? _header : Payload[index]);
            crc = table[crc & 0xFF] ^ ((crc >> 8) & Crc32.Low24);
            crc = table[crc & 0xFF] ^ ((crc >> 8) & Crc32.Low24);
            crc = table[crc & 0xFF] ^ ((crc >> 8) & Crc32.Low24);
            _register = table[crc & 0xFF] ^ ((crc >> 8) & Crc32.Low24);
            _next = index + 1;
        }

        // A zero is not stored: its place takes the next code.
        if ((word & 0xFF) != 0)
        {
            bytes[at] = (byte)word;
        }
        else
        {
            bytes[codeAt] = (byte)(at - codeAt);
            codeAt = at;
        }

        if ((word & 0xFF00) != 0)
        {
            bytes[at + 1] = (byte)(word >> 8);
        }
        else
        {
            bytes[codeAt] = (byte)(at + 1 - codeAt);
            codeAt = at + 1;
        }

        if ((word & 0xFF0000) != 0)
        {
            bytes[at + 2] = (byte)(word >> 16);
        }
        else
        {
            bytes[codeAt] = (byte)(at + 2 - codeAt);
            codeAt = at + 2;
        }

        if (word >> 24 != 0)
        {
            bytes[at + 3] = (byte)(word >> 24);
        }
        else
        {
            bytes[codeAt] = (byte)(at + 3 - codeAt);
            codeAt = at + 3;
        }

        if (isLast)
        {
            bytes[codeAt] = (byte)(at + 4 - codeAt);
            bytes[at + 4] = 0;
        }

        _codeAt = codeAt;
        return isLast;
    }
}
