namespace NanoFilter.Firmware;

/// <summary>Encodes a frame a word at a time, so that the work can be spread between samples.</summary>
internal sealed class FrameWriter
{
    /// <summary>Filled before <see cref="Begin"/>.</summary>
    public readonly int[] Payload = new int[Frame.MaxPayloadWords];

    /// <summary>The encoded frame, once <see cref="Step"/> has said so and until the next is begun.</summary>
    public readonly byte[] Bytes = new byte[Frame.MaxBytes];

    private int _header;
    private int _payloadWords;
    private int _next;
    private int _register;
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
    public bool Step()
    {
        byte[] bytes = Bytes;
        int index = _next++,
            at = 4 * index + 6;
        bool last = index == _payloadWords;
        int word =
            index < 0 ? _header
            : last ? ~_register
            : Payload[index];
        _register = Crc32.Add(_register, word);
        for (int end = at + 4; at < end; at++, word >>= 8)
        {
            bytes[at] = (byte)word;
            if ((word & 0xFF) == 0)
            {
                bytes[_codeAt] = (byte)(at - _codeAt);
                _codeAt = at;
            }
        }

        if (last)
        {
            bytes[_codeAt] = (byte)(at - _codeAt);
            bytes[at] = 0;
        }

        return last;
    }
}
