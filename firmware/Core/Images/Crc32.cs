namespace NanoFilter.Firmware;

/// <summary>The CRC-32 of zlib and Ethernet, over little-endian words.</summary>
/// <remarks>It stays in signed arithmetic, the only kind that nanoCLR and desktop .NET agree on.</remarks>
internal static class Crc32
{
    /// <summary>The register before the first word. The checksum is the final register's complement.</summary>
    public const int Start = -1;

    private const int Polynomial = -0x12477CE0; // 0xEDB88320
    public const int Low24 = 0xFFFFFF;

    /// <summary>
    /// A byte takes the register to Table[(register ^ byte) &amp; 0xFF] ^ (register &gt;&gt; 8 &amp; Low24).
    /// </summary>
    public static readonly int[] Table = BuildTable();

    public static int Add(int register, int word)
    {
        int[] table = Table;
        int crc = register ^ word;
        crc = table[crc & 0xFF] ^ ((crc >> 8) & Low24);
        crc = table[crc & 0xFF] ^ ((crc >> 8) & Low24);
        crc = table[crc & 0xFF] ^ ((crc >> 8) & Low24);
        return table[crc & 0xFF] ^ ((crc >> 8) & Low24);
    }

    public static int Of(int[] words, int start, int end)
    {
        int register = Start;
        for (int i = start; i < end; i++)
        {
            register = Add(register, words[i]);
        }

        return ~register;
    }

    private static int[] BuildTable()
    {
        int[] table = new int[256];
        for (int i = 0; i < table.Length; i++)
        {
            int crc = i;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = ((crc >> 1) & int.MaxValue) ^ ((crc & 1) * Polynomial);
            }

            table[i] = crc;
        }

        return table;
    }
}
