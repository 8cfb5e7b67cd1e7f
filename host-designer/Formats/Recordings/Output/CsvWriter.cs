using System.Runtime.CompilerServices;
using System.Text;

namespace NanoFilter.Formats.Recordings;

/// <summary>Writes a header row, then the time in seconds and each channel in the input's units.</summary>
/// <remarks>A missing sample is an empty cell.</remarks>
internal sealed class CsvWriter : SampleWriter
{
    private readonly int _width;
    private readonly byte[] _buffer = new byte[1 << 17];

    public CsvWriter(Stream stream, IReadOnlyList<Channel> channels)
        : base(stream)
    {
        _width = channels.Count;
        IEnumerable<string> names = channels.Select(channel => Heading(channel.Name, channel.Unit));
        stream.Write(Encoding.UTF8.GetBytes($"time_s,{string.Join(',', names)}\n"));
    }

    public override bool NeedsTimes => true;

    /// <summary>"NAME (unit)" as a cell, or the name alone.</summary>
    public static string Heading(string name, string unit) => TextCell(unit is "" ? name : $"{name} ({unit})");

    /// <summary>A cell that stays one cell, and that a spreadsheet will not run as a formula.</summary>
    public static string TextCell(string text)
    {
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            text = $"'{text}";
        }

        return text.Any(",;\"\t\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteValues(ReadOnlySpan<double> frames, ReadOnlySpan<double> timesS)
    {
        int used = 0;
        for (int row = 0; row < timesS.Length; row++)
        {
            if (used + (_width + 1) * (DecimalText.LongestBytes + 1) > _buffer.Length)
            {
                Stream.Write(_buffer, 0, used);
                used = 0;
            }

            used += DecimalText.Write(timesS[row], _buffer.AsSpan(used));
            foreach (double value in frames.Slice(row * _width, _width))
            {
                _buffer[used++] = (byte)',';
                used += double.IsNaN(value) ? 0 : DecimalText.Write(value, _buffer.AsSpan(used));
            }

            _buffer[used++] = (byte)'\n';
        }

        Stream.Write(_buffer, 0, used);
    }
}
