using System.Runtime.InteropServices;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Streams the chosen channels of a recording, with their times and their pauses.</summary>
internal sealed class SampleReader
{
    private const int BufferValues = 1 << 14;

    private readonly int[] _columns;
    private readonly bool _takesAll;
    private readonly long _frameLimit;
    private readonly Queue<long> _pauseRows;
    private (double Offset, double[] Factors)? _conversion;
    private double[] _frames = [],
        _unusedTimes = [];

    /// <param name="recording">It stays the caller's.</param>
    /// <param name="settings">What the user said about it.</param>
    /// <param name="rateHz">The rate that it is taken to have.</param>
    public SampleReader(Recording recording, ReadSettings settings, double rateHz)
    {
        (Recording, RateHz) = (recording, rateHz);
        _columns = recording.Select(settings.Channels);
        Channels = [.. _columns.Select(column => recording.Channels[column])];
        _takesAll = _columns.SequenceEqual(Enumerable.Range(0, recording.Channels.Count));
        _frameLimit = settings.FrameLimit(rateHz);
        _pauseRows = new(recording.Gaps.Where(gap => gap.IsPause).Select(gap => gap.Row));
        FrameCount = recording.FrameCount is { } count ? Math.Min(count, _frameLimit) : null;
    }

    public Recording Recording { get; }

    public double RateHz { get; }

    public IReadOnlyList<Channel> Channels { get; private set; }

    /// <summary>How many frames there will be; null for a pipe.</summary>
    public long? FrameCount { get; }

    public long FramesRead { get; private set; }

    /// <summary>Whether it can be read as shorts, which are then the file's own bytes.</summary>
    public bool IsQ15 => _takesAll && Recording is PcmRecording { IsQ15: true } && _conversion is null;

    /// <summary>From now on gives values in the unit of a filter's range.</summary>
    /// <param name="mapping">That range's.</param>
    /// <param name="areSamples">Whether the recording holds shares of that scale, and not values.</param>
    public void ConvertTo(SampleMapping mapping, bool areSamples)
    {
        double[] factors =
        [
            .. Channels.Select(one => areSamples ? mapping.HalfSpan : one.FactorTo(mapping, Recording.Name)),
        ];
        Recording.Warnings.AddRange(Channels.Select(one => one.WarningIfTinyOn(mapping)).OfType<string>());
        double offset = areSamples ? mapping.Offset : 0;
        _conversion = offset == 0 && factors.All(factor => factor == 1) ? null : (offset, factors);
        Channels = [.. Channels.Select(one => mapping.Unit is "" ? one : one with { Unit = mapping.Unit })];
    }

    /// <summary>
    /// Fills whole frames, a sample for each channel, and returns how many: perhaps few, but 0 only at the end.
    /// </summary>
    /// <typeparam name="T">A double in the file's units, or a short if <see cref="IsQ15"/>.</typeparam>
    /// <param name="frames">Room for at least one frame.</param>
    /// <param name="timesS">Empty, or room for each frame's time: the recorded one, or else counted from 0.</param>
    public int Read<T>(Span<T> frames, Span<double> timesS)
        where T : unmanaged
    {
        int wanted = (int)Math.Min(frames.Length / _columns.Length, _frameLimit - FramesRead);
        frames = frames[..(wanted * _columns.Length)];
        int count =
            wanted == 0 ? 0
            : typeof(T) == typeof(short) ? ((PcmRecording)Recording).ReadQ15(MemoryMarshal.Cast<T, short>(frames))
            : ReadValues(MemoryMarshal.Cast<T, double>(frames), timesS);
        for (int i = 0; !timesS.IsEmpty && !Recording.HasTimes && i < count; i++)
        {
            timesS[i] = (FramesRead + i) / RateHz;
        }

        if (_conversion is var (offset, factors))
        {
            Span<double> values = MemoryMarshal.Cast<T, double>(frames)[..(count * factors.Length)];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = offset + values[i] * factors[i % factors.Length];
            }
        }

        FramesRead += count;
        return count;
    }

    /// <summary>Of the frames just read, the indexes of those that follow a pause.</summary>
    public int[] PausesAmongLast(int count)
    {
        List<int> indexes = [];
        while (_pauseRows.TryPeek(out long row) && row < FramesRead)
        {
            indexes.Add((int)(_pauseRows.Dequeue() - FramesRead) + count);
        }

        return [.. indexes];
    }

    private static double[] AtLeast(ref double[] buffer, int length) =>
        buffer = buffer.Length < length ? new double[length] : buffer;

    private int ReadValues(Span<double> frames, Span<double> timesS)
    {
        int width = Recording.Channels.Count,
            wanted = frames.Length / _columns.Length;
        timesS = timesS.IsEmpty ? AtLeast(ref _unusedTimes, wanted) : timesS;
        if (_takesAll)
        {
            return Recording.Read(frames, timesS);
        }

        Span<double> all = AtLeast(ref _frames, BufferValues).AsSpan(0, Math.Min(wanted, BufferValues / width) * width);
        int count = Recording.Read(all, timesS);
        for (int channel = 0; channel < _columns.Length; channel++)
        {
            for (int i = 0; i < count; i++)
            {
                frames[i * _columns.Length + channel] = all[i * width + _columns[channel]];
            }
        }

        return count;
    }
}
