namespace NanoFilter.Formats.Recordings;

/// <summary>
/// A recording's rows joined by straight lines, or for a logic channel by held levels, a segment at a time. It is read
/// forwards, at places on an even grid, and each segment's ends are held beyond it.
/// </summary>
internal sealed class Polyline(Recording rows, bool[] holds, double gridHz)
{
    // A row's values, then its place on the grid.
    private readonly double[] _before = new double[holds.Length + 1],
        _after = new double[holds.Length + 1];
    private readonly double[] _risingPart = new double[holds.Length];
    private long _rowsRead,
        _endRow;
    private double _startS;

    /// <summary>Moves on to the segment of these rows, with place 0 at the first, and returns its time.</summary>
    public double Start(long firstRow, long endRow)
    {
        for (; _rowsRead <= firstRow; _rowsRead++)
        {
            rows.Read(_after.AsSpan(0, holds.Length), _after.AsSpan(holds.Length));
        }

        (_endRow, _startS, _after[^1]) = (endRow, _after[^1], 0);
        _after.CopyTo(_before, 0);
        _before[^1] = double.NegativeInfinity;
        return _startS;
    }

    public void ValueAt(double place, Span<double> values)
    {
        Reach(place);
        for (int channel = 0; channel < values.Length; channel++)
        {
            values[channel] = Value(channel, place);
        }
    }

    /// <summary>
    /// The mean from the place before to the place after, weighted by a triangle. It is exact however many rows lie
    /// between, so what is faster than the grid is averaged away. The call before must have been for the place before.
    /// </summary>
    public void MeanAbout(long place, Span<double> means)
    {
        _risingPart.CopyTo(means);
        Array.Clear(_risingPart);
        for (double from = 0, to; from < 1; from = to)
        {
            Reach(place + from);
            to = Math.Min(1, _after[^1] - place);
            for (int channel = 0; channel < means.Length; channel++)
            {
                double first = Value(channel, place + from),
                    last = Value(channel, place + to),
                    moment = (to - from) * (first * (2 * from + to) + last * (from + 2 * to)) / 6;
                means[channel] += (to - from) * (first + last) / 2 - moment;
                _risingPart[channel] += moment;
            }

            if (to < 1)
            {
                Advance();
            }
        }
    }

    private double Value(int channel, double place)
    {
        double length = _after[^1] - _before[^1];
        return holds[channel] || place <= _before[^1] || !double.IsNormal(length)
            ? _before[channel]
            : _before[channel] + (place - _before[^1]) / length * (_after[channel] - _before[channel]);
    }

    private void Reach(double place)
    {
        while (_after[^1] <= place)
        {
            Advance();
        }
    }

    private void Advance()
    {
        _after.CopyTo(_before, 0);
        if (_rowsRead == _endRow)
        {
            _after[^1] = double.PositiveInfinity;
            return;
        }

        rows.Read(_after.AsSpan(0, holds.Length), _after.AsSpan(holds.Length));
        _after[^1] = Math.Max(_before[^1], (_after[^1] - _startS) * gridHz);
        _rowsRead++;
    }
}
