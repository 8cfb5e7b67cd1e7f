using System.Globalization;
using System.Text;

namespace NanoFilter.Formats.Recordings;

/// <summary>Writes a header row, then the time in seconds and each channel in the input's units.</summary>
internal sealed class CsvWriter : SampleWriter
{
    private const int FewestDigits = 9, MostDigits = 15, LongestCellBytes = 32;

    private readonly Q15Mapping[] _mappings;
    private readonly string[] _formats;
    private readonly byte[] _buffer = new byte[1 << 17];

    public CsvWriter(Stream stream, IReadOnlyList<Channel> channels, Q15Mapping[] mappings)
        : base(stream)
    {
        _mappings = mappings;
        _formats = [.. mappings.Select(mapping => $"g{Digits(mapping)}")];
        IEnumerable<string> names = channels.Select(c => TextCell(c.Unit.Length > 0 ? $"{c.Name} ({c.Unit})" : c.Name));
        stream.Write(Encoding.UTF8.GetBytes($"time_s,{string.Join(',', names)}\n"));
    }

    public override bool NeedsTimes => true;

    /// <summary>A cell that stays one cell, and that a spreadsheet will not run as a formula.</summary>
    public static string TextCell(string text)
    {
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            text = $"'{text}";
        }

        return text.Any(",;\"\t\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    public override void Write(ReadOnlySpan<short> frames, ReadOnlySpan<double> timesS)
    {
        int width = _mappings.Length, used = 0;
        for (int row = 0; row < frames.Length / width; row++)
        {
            if (used + (width + 1) * LongestCellBytes > _buffer.Length)
            {
                Stream.Write(_buffer, 0, used);
                used = 0;
            }

            used += Append(used, timesS[row], "g15");
            for (int channel = 0; channel < width; channel++)
            {
                _buffer[used++] = (byte)',';
                used += Append(used, _mappings[channel].ToValue(frames[row * width + channel]), _formats[channel]);
            }

            _buffer[used++] = (byte)'\n';
        }

        Stream.Write(_buffer, 0, used);
    }

    // A small signal on a large offset needs more digits to show its steps.
    private static int Digits(Q15Mapping mapping) =>
        (int)Math.Clamp(Math.Ceiling(Math.Log10(Math.Abs(mapping.Offset) * mapping.Scale + 1)) + 2, FewestDigits, MostDigits);

    private int Append(int at, double value, string format)
    {
        value.TryFormat(_buffer.AsSpan(at), out int length, format, CultureInfo.InvariantCulture);
        return length;
    }
}
