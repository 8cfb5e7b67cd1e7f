using NanoFilter.Design;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Formats.Recordings;

/// <summary>Timed rows at another, even rate. Nothing is drawn across a pause.</summary>
/// <remarks>
/// Lines join the rows. Where the rate falls, or the rows are even and the rate rises, the lines are averaged onto a
/// fine grid and pass a lowpass.
/// </remarks>
internal sealed class ResampledRecording : Recording
{
    private const double MostFrames = 1e12;

    // Grid points in a period of the lower rate. What lies near their own rate folds back 75 dB down.
    private const int FinePoints = 32;

    private readonly Recording _rows;
    private readonly Polyline _line;
    private readonly Queue<Segment> _segments;
    private readonly double[] _taps;
    private readonly int _oversampling;
    private readonly double _rateHz;

    // For each channel the latest grid points, stored twice so that the window never wraps.
    private readonly double[][] _windows;
    private int _oldest;
    private long _place,
        _position,
        _segmentFrames;
    private double _startS;

    private ResampledRecording(Recording rows, bool[] holds, Segment[] segments, double rateHz, Lowpass? lowpass)
    {
        (_rows, _segments, _rateHz) = (rows, new(segments), rateHz);
        double share = Math.Min(1, lowpass?.RowsHz / rateHz ?? 0);
        _oversampling = Math.Max(1, (int)Math.Ceiling(FinePoints * share));
        _taps = lowpass is { RowsHz: var rowsHz, AreRowsEven: var areEven }
            ? ResamplingLowpass.Taps(_oversampling / share, areEven ? share * rateHz / rowsHz : 0)
            : [];
        _line = new Polyline(rows, holds, rateHz * _oversampling);
        _windows = [.. holds.Select(_ => new double[2 * _taps.Length])];
    }

    public override RecordingFormat Format => _rows.Format;

    public override bool HasTimes => true;

    /// <param name="rows">It is taken over.</param>
    /// <param name="times">Its times.</param>
    /// <param name="isLogic">For each channel, whether it is only ever 0 or 1.</param>
    /// <param name="areEven">Whether the rows follow a steady clock. Only then is a long step a pause.</param>
    /// <param name="rateHz">The new rate.</param>
    public static ResampledRecording Of(Recording rows, TimeSurvey times, bool[] isLogic, bool areEven, double rateHz)
    {
        double ticksPerSecond = times.TicksPerSecond ?? throw times.UnitError,
            ticksPerFrame = ticksPerSecond / rateHz;
        if ((times.LastTicks - times.FirstTicks) / ticksPerFrame is > MostFrames and var count)
        {
            throw new InputException(
                $"{Control.Resample} would make {Wording.Number(count)} samples, over the limit of 10^12.",
                "Lower it, or check the time's unit.",
                new Location(rows.Name)
            );
        }

        Gap[] pauses = [.. times.Gaps.Where(gap => areEven && gap.IsPause && gap.To - gap.From > 2 * ticksPerFrame)];
        Segment[] segments =
        [
            .. pauses
                .Prepend(new Gap { To = times.FirstTicks })
                .Zip(pauses.Append(new Gap { Row = rows.FrameCount!.Value, From = times.LastTicks }))
                .Select(ends => new Segment(
                    ends.First.Row,
                    ends.Second.Row,
                    (long)((ends.Second.From - ends.First.To) / ticksPerFrame + 1e-6) + 1
                )),
        ];
        times.WarnOf(pauses, rows.Warnings);

        double rowsHz = ticksPerSecond / (areEven ? times.StepTicks : Math.Min(times.StepTicks, times.MedianStepTicks));
        bool hasImages = areEven && rowsHz * FinePoints >= rateHz && !isLogic.All(holds => holds),
            isFiltered = (rowsHz > rateHz || hasImages) && double.IsNormal(rowsHz) && !SampleRate.Agree(rowsHz, rateHz);
        long frames = 0;
        return new ResampledRecording(rows, isLogic, segments, rateHz, isFiltered ? new(rowsHz, areEven) : null)
        {
            Name = rows.Name,
            Description = rows.Description,
            Channels = rows.Channels,
            Rate = new SampleRate(rateHz, $"{Control.Resample}"),
            Gaps = [.. pauses.Zip(segments, (pause, before) => pause with { Row = frames += before.Frames })],
            FrameCount = segments.Sum(segment => segment.Frames),
            HasRows = true,
            Notes = rows.Notes,
            Warnings = rows.Warnings,
        };
    }

    public override int Read(Span<double> frames, Span<double> timesS)
    {
        int width = _windows.Length,
            count = 0;
        for (; count < frames.Length / width && (_position < _segmentFrames || StartSegment()); count++, _position++)
        {
            timesS[count] = _startS + _position / _rateHz;
            Span<double> frame = frames.Slice(count * width, width);
            if (_taps.Length == 0)
            {
                _line.ValueAt(_position, frame);
            }
            else
            {
                Filter(frame);
            }
        }

        return count;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        base.Dispose();
    }

    private bool StartSegment()
    {
        if (!_segments.TryDequeue(out Segment next))
        {
            return false;
        }

        // Start one grid point early: the first mean is incomplete, and leaves the window before use.
        (_position, _segmentFrames, _place) = (0, next.Frames, -(_taps.Length / 2) - 1);
        _startS = _line.Start(next.FirstRow, next.EndRow);
        return true;
    }

    private void Filter(Span<double> frame)
    {
        for (; _place <= _position * _oversampling + _taps.Length / 2; _place++)
        {
            _line.MeanAbout(_place, frame);
            for (int channel = 0; channel < frame.Length; channel++)
            {
                _windows[channel][_oldest] = _windows[channel][_oldest + _taps.Length] = frame[channel];
            }

            _oldest = _oldest + 1 == _taps.Length ? 0 : _oldest + 1;
        }

        for (int channel = 0; channel < frame.Length; channel++)
        {
            frame[channel] = Vectors.Dot(_taps, _windows[channel].AsSpan(_oldest));
        }
    }

    private sealed record Lowpass(double RowsHz, bool AreRowsEven);

    private readonly record struct Segment(long FirstRow, long EndRow, long Frames);
}
