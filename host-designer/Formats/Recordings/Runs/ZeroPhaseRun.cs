using System.Runtime.InteropServices;
using NanoFilter.Design;
using NanoFilter.Formats.Report;

namespace NanoFilter.Formats.Recordings;

/// <summary>Filters forwards and then backwards, with the padding and the starts of SciPy's filtfilt.</summary>
/// <remarks>
/// No board can do this, so there are no bits to match, and it is always done in double precision. The recording lies
/// in a scratch file, in blocks that hold each channel in turn and then the times. Each segment between pauses and
/// missing samples is filtered by itself.
/// </remarks>
internal sealed class ZeroPhaseRun(Filter filter, SampleReader input, RunTrace? trace) : FilterRun(trace)
{
    private const int BlockValues = 1 << 17;

    private readonly DoubleArithmetic _filter = new(new FloatProcessor(filter));
    private readonly int _width = input.Channels.Count,
        _blockRows = BlockValues / (input.Channels.Count + 1),
        _padding = 3 * PolynomialLength(filter);
    private readonly double[] _frames = new double[BlockValues],
        _column = new double[BlockValues];

    public override void WriteTo(SampleWriter output, Action<long> progress)
    {
        using FileStream file = ScratchFile.Create();

        // Each of the four passes counts as a quarter of the frames.
        long done = 0;
        void Advance(int values) => progress(Math.Min((done += values) / 4 / _width, input.FramesRead));

        List<Segment> segments = Store(file, output.NeedsTimes, Advance);
        if (input.FramesRead <= _padding)
        {
            throw new InputException(
                $"{Control.ZeroPhase} pads each end with {Wording.Count(_padding, "sample")} for this filter, and "
                    + $"needs more than that. The recording has {input.FramesRead}.",
                $"Use a longer recording or a shorter filter, or {Control.Align} if its phase is linear.",
                new Location(input.Recording.Name)
            );
        }

        segments.ForEach(segment => Filter(file, segment, Advance));
        foreach ((long first, int count) in Blocks(0, input.FramesRead))
        {
            Span<double> frames = _frames.AsSpan(0, count * _width);
            for (int channel = 0; channel < _width; channel++)
            {
                Span<double> samples = Load(file, channel, first, count);
                for (int i = 0; i < count; i++)
                {
                    frames[i * _width + channel] = samples[i];
                }
            }

            Trace?.AddAfter<double>(frames, _width);
            output.Write<double>(frames, output.NeedsTimes ? Load(file, _width, first, count) : []);
            Advance(frames.Length);
        }

        output.Finish();
    }

    /// <summary>The length of b or a, whichever is longer, with the chain as one transfer function.</summary>
    private static int PolynomialLength(Filter filter)
    {
        Biquad[] sections = [.. filter.Stages.OfType<IirStage>().SelectMany(iir => iir.Values())];
        return 1
            + Math.Max(
                filter.Stages.OfType<FirStage>().Sum(fir => fir.Length - 1) + sections.Sum(s => s.B2 == 0 ? 1 : 2),
                sections.Sum(s => s.A2 == 0 ? 1 : 2)
            );
    }

    private List<Segment> Store(FileStream file, bool keepsTimes, Action<int> advance)
    {
        List<Segment> segments = [];
        var open = new Segment?[_width];
        double[] timesS = new double[keepsTimes ? _blockRows : 0];
        while (
            input.Read<double>(_frames.AsSpan(0, RowsLeftInBlock(input.FramesRead) * _width), timesS)
                is > 0 and int count
        )
        {
            long first = input.FramesRead - count;
            int[] pauses = input.PausesAmongLast(count);
            Trace?.AddBefore<double>(_frames.AsSpan(0, count * _width), _width);
            for (int channel = 0; channel < _width; channel++)
            {
                for (int i = 0, pause = 0; i < count; i++)
                {
                    bool isMissing = double.IsNaN(_column[i] = _frames[i * _width + channel]),
                        followsPause = pause < pauses.Length && pauses[pause] == i;
                    pause += followsPause ? 1 : 0;
                    if (!isMissing && (followsPause || open[channel]?.End != first + i))
                    {
                        segments.Add(open[channel] = new Segment(channel, first + i));
                    }

                    if (!isMissing)
                    {
                        open[channel]!.End = first + i + 1;
                    }
                }

                Save(file, channel, first, _column.AsSpan(0, count));
            }

            Save(file, _width, first, timesS.AsSpan(0, keepsTimes ? count : 0));
            advance(count * _width);
        }

        return segments;
    }

    private void Filter(FileStream file, Segment segment, Action<int> advance)
    {
        // SciPy's odd extension: the signal is reflected through its end point.
        int padding = (int)Math.Min(_padding, segment.End - segment.First - 1);
        double[] head = Samples(segment.First),
            tail = Samples(segment.End - 1 - padding);
        double[] before = [.. head.Reverse().Take(padding).Select(value => 2 * head[0] - value)],
            after = [.. tail.Reverse().Skip(1).Select(value => 2 * tail[^1] - value)];

        _filter.Start(before is [double start, ..] ? start : head[0]);
        _filter.Process(before);
        Sweep(Blocks(segment.First, segment.End), isBackwards: false);
        _filter.Process(after);
        Array.Reverse(after);
        _filter.Start(after is [double end, ..] ? end : Samples(segment.First)[0]);
        _filter.Process(after);
        Sweep(Blocks(segment.First, segment.End).Reverse(), isBackwards: true);

        double[] Samples(long first) =>
            [
                .. Blocks(first, first + padding + 1)
                    .SelectMany(block => Load(file, segment.Channel, block.First, block.Count).ToArray()),
            ];

        void Sweep(IEnumerable<(long First, int Count)> blocks, bool isBackwards)
        {
            foreach ((long first, int count) in blocks)
            {
                Span<double> samples = Load(file, segment.Channel, first, count),
                    turned = isBackwards ? samples : [];
                turned.Reverse();
                _filter.Process(samples);
                turned.Reverse();
                Save(file, segment.Channel, first, samples);
                advance(count);
            }
        }
    }

    private int RowsLeftInBlock(long row) => _blockRows - (int)(row % _blockRows);

    /// <summary>Some rows, cut where the file's blocks end.</summary>
    private IEnumerable<(long First, int Count)> Blocks(long first, long end)
    {
        for (; first < end; first += RowsLeftInBlock(first))
        {
            yield return (first, (int)Math.Min(RowsLeftInBlock(first), end - first));
        }
    }

    private long Position(int column, long row) =>
        ((row / _blockRows * (_width + 1) + column) * _blockRows + row % _blockRows) * sizeof(double);

    /// <summary>Good until the next call.</summary>
    private Span<double> Load(FileStream file, int column, long first, int count)
    {
        file.Position = Position(column, first);
        file.ReadExactly(MemoryMarshal.AsBytes(_column.AsSpan(0, count)));
        return _column.AsSpan(0, count);
    }

    private void Save(FileStream file, int column, long first, ReadOnlySpan<double> values)
    {
        file.Position = Position(column, first);
        file.Write(MemoryMarshal.AsBytes(values));
    }

    private sealed record Segment(int Channel, long First)
    {
        public long End { get; set; }
    }
}
