using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Recordings;

/// <summary>A NumPy array as a recording. The longer of two axes is the time.</summary>
internal sealed class NpyArray : StoredFile
{
    private const int BlockFrames = 4096;

    private readonly NpyFile _array;
    private readonly long _frames;
    private readonly int _width;
    private readonly bool _isInterleaved;
    private (long First, double[] Values) _block = (0, []),
        _times = (0, []);

    public NpyArray(RecordingSource source, ReadSettings settings, double? filterRateHz)
        : base(source)
    {
        _array = new NpyFile(source.Rewind(), Name);
        Description = $"NumPy array, {_array.TypeName}, shape {_array.ShapeText}";
        (long rows, long columns) = Array.FindAll(_array.Shape, size => size != 1) switch
        {
            [] => (1, 1),
            [long size] => (size, 1),
            [long first, long second] when Math.Min(first, second) <= Recording.MaxChannels => (first, second),
            _ => throw Refusal(
                $"The array's shape is {_array.ShapeText}.",
                $"Save it as (samples,) or (samples, channels), with at most {Recording.MaxChannels} channels."
            ),
        };
        (_frames, _width) = (Math.Max(rows, columns), Math.Max(1, (int)Math.Min(rows, columns)));
        _frames = _array.Count > 0 ? _frames : 0;
        _isInterleaved = _width > 1 && (rows >= columns) != _array.IsFortranOrder;
        if (rows <= columns && _width > 1)
        {
            string place = rows < columns ? "row" : "column";
            Notes.Add($"The shape {_array.ShapeText} is read as {_width} channels, one in each {place}.");
        }

        if (_array.HasMore)
        {
            Warn("More follows the first array, and is not read.");
        }

        Timing? timing = TakeTime(settings, filterRateHz);
        RateError = timing?.RateError;
        Signals.AddRange(
            from channel in Enumerable.Range(0, _width).Skip(timing is null ? 0 : 1)
            select new StoredSignal(new Channel(""), timing?.Rate, _frames, (at, values) => Read(channel, at, values))
            {
                TimeOf = timing?.TicksPerSecond is { } ticksPerSecond ? row => Ticks(row) / ticksPerSecond : null,
                Gaps = timing?.Gaps ?? [],
            }
        );
    }

    // As from numpy.column_stack([t, x]).
    private Timing? TakeTime(ReadSettings settings, double? filterRateHz)
    {
        bool isRefused = "none".Equals(settings.TimeColumn, StringComparison.OrdinalIgnoreCase),
            isAsked = !isRefused && (settings.TimeColumn is not null || settings.TicksPerSecond is not null);
        if (isRefused || _width < 2 || _frames < 3 || !Rises())
        {
            return !isAsked
                ? null
                : throw Refusal(
                    "Only a first column that keeps rising can be an array's time, and there is none.",
                    $"Give the rate with {Control.InputRate}, in place of {Control.TimeColumn} and {Control.TimeUnit}."
                );
        }

        if (settings.TimeColumn is not (null or "1"))
        {
            throw Refusal("Only the first column can be an array's time.", $"Give {Control.TimeColumn} 1 or none.");
        }

        var times = new TimeSurvey(Name, new TimeUnit("column 1", settings.TicksPerSecond, filterRateHz));
        for (long row = 0; row < _frames; row++)
        {
            times.Add(Ticks(row), line: 0);
        }

        times.Finish();
        bool isIndex = times.StepTicks == 1 && !isAsked;
        Notes.Add(
            $"The first column keeps rising, and is taken as {(isIndex ? "an index" : "the time")}. "
                + $"{Control.TimeColumn} none makes it a channel."
        );
        if (isIndex || settings.RateHz is not null)
        {
            Warnings.AddRange(Gap.Warnings(Name, isIndex ? times.Gaps : [], index => $"index {index}"));
            return new Timing(null, isIndex ? times.Gaps : []);
        }

        return times.Unevenness(listsChanges: false) is { } unevenness
            ? throw Refusal(
                $"The first column keeps rising as a time does, but gives no sample rate: the {unevenness}.",
                $"Pass {Control.InputRate} to ignore it, or {Control.TimeColumn} none if it is a signal."
            )
            : times.Read(listsChanges: false, Warnings);
    }

    private bool Rises()
    {
        (long row, long rises) = (1, 0);
        for (double last = Ticks(0); row < _frames && Ticks(row) is var next && next >= last; row++, last = next)
        {
            rises += next > last ? 1 : 0;
        }

        return row == _frames && rises > 0.6 * (_frames - 1) && Math.Abs(Ticks(0)) + Math.Abs(Ticks(row - 1)) < 1e100;
    }

    private double Ticks(long row)
    {
        if (row < _times.First || row >= _times.First + _times.Values.Length)
        {
            _times = (row, new double[Math.Min(BlockFrames, _frames - row)]);
            Read(0, row, _times.Values);
        }

        return _times.Values[row - _times.First];
    }

    private void Read(int channel, long first, Span<double> values)
    {
        if (!_isInterleaved)
        {
            _array.Read(channel * _frames + first, values);
            return;
        }

        // One read serves every channel.
        for (int i = 0; i < values.Length; i++)
        {
            long at = (first + i - _block.First) * _width + channel;
            if (at < 0 || at >= _block.Values.Length)
            {
                _block = (first + i, new double[Math.Min(values.Length - i, BlockFrames * 16 / _width) * _width]);
                _array.Read(_block.First * _width, _block.Values);
                at = channel;
            }

            values[i] = _block.Values[at];
        }
    }
}
