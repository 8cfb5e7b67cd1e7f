using System.Numerics;
using System.Runtime.InteropServices;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Streams the chosen channels of a recording as a filter's samples, at its rate.</summary>
internal sealed class SampleReader : IDisposable
{
    private const double RateTolerance = 0.01;
    private const int BufferValues = 8192;

    private readonly int[] _columns;
    private readonly SampleMapping[] _mappings;
    private readonly LowBits[] _lowBits;
    private readonly PcmRecording? _alreadyQ15;
    private readonly double[] _frames = new double[BufferValues],
        _unusedTimes = new double[BufferValues];
    private readonly long _frameLimit;
    private long _clipped;

    /// <summary>Takes over the recording, and refuses it if its rate is not the filter's.</summary>
    public SampleReader(
        Recording recording,
        int[] columns,
        ReadSettings settings,
        double filterRateHz,
        int bits = Limits.NarrowSampleBits,
        bool keepsZero = false
    )
    {
        RequireRate(recording, filterRateHz);
        Recording = recording;
        RateHz = recording.Rate?.Hertz ?? filterRateHz;
        Channels = [.. columns.Select(column => recording.Channels[column])];
        _columns = columns;
        _mappings = [.. Channels.Select(channel => SampleMapping.For(channel, settings.Range, bits, keepsZero))];
        _lowBits = [.. Channels.Zip(_mappings, (channel, mapping) => new LowBits(channel, mapping, keepsZero))];
        bool takesAll = columns.SequenceEqual(Enumerable.Range(0, recording.Channels.Count)),
            isAsIs = takesAll && settings.Range is null && bits == Limits.NarrowSampleBits;
        _alreadyQ15 = isAsIs && recording is PcmRecording { IsQ15: true } pcm ? pcm : null;
        _frameLimit = settings.FrameLimit(RateHz);
        FrameCount = recording.FrameCount is { } count ? Math.Min(count, _frameLimit) : null;
    }

    public Recording Recording { get; }

    /// <summary>The recording's rate, or the filter's if it has none.</summary>
    public double RateHz { get; }

    public IReadOnlyList<Channel> Channels { get; }

    public IReadOnlyList<SampleMapping> Mappings => _mappings;

    /// <summary>How many frames there will be; null for a pipe.</summary>
    public long? FrameCount { get; }

    public long FramesRead { get; private set; }

    /// <summary>Samples so far that lay outside the range.</summary>
    public long ClippedSamples => _clipped;

    /// <summary>A warning, if whole numbers or a converter's codes have been rounded so far.</summary>
    public string? LostBits =>
        Array.FindAll(_lowBits, bits => bits.AreLost) is [LowBits first, .. var others]
            ? $"{Recording.Name}: {first.Warning(others.Length).TrimEnd()}"
            : null;

    /// <summary>Whether both are known, and near enough for the filter to be run on the recording.</summary>
    public static bool RatesAgree(double? recordingHz, double? filterHz) =>
        Math.Abs(recordingHz / filterHz - 1 ?? 1) <= RateTolerance * (1 + 1e-9);

    /// <summary>
    /// Fills whole frames, a sample for each channel, and returns how many: perhaps few, but 0 only at the end.
    /// </summary>
    /// <param name="samples">Room for at least one frame.</param>
    /// <param name="timesS">Empty, or room for each frame's time: the recorded one, or else counted from 0.</param>
    public int Read<TSample>(Span<TSample> samples, Span<double> timesS = default)
        where TSample : unmanaged, IBinaryInteger<TSample>
    {
        int wanted = (int)Math.Min(samples.Length / _columns.Length, _frameLimit - FramesRead);
        int count =
            wanted == 0 ? 0
            : _alreadyQ15 is { } pcm && typeof(TSample) == typeof(short)
                ? pcm.ReadQ15(MemoryMarshal.Cast<TSample, short>(samples[..(wanted * _columns.Length)]))
            : Convert(wanted, samples, timesS);
        for (int i = 0; !timesS.IsEmpty && !Recording.HasTimes && i < count; i++)
        {
            timesS[i] = (FramesRead + i) / RateHz;
        }

        FramesRead += count;
        return count;
    }

    public void Dispose() => Recording.Dispose();

    public static void RequireRate(Recording recording, double filterRateHz)
    {
        if (recording.Rate is { } rate && !RatesAgree(rate.Hertz, filterRateHz))
        {
            string theirs = Wording.Number(rate.Hertz),
                ours = Wording.Number(filterRateHz);
            throw new InputException(
                $"The recording's rate is {theirs} Hz (from {rate.Source}), but the filter's is {ours} Hz.",
                $"Design the filter with rate = {theirs}, or resample the recording, "
                    + $"or pass {Control.InputRate} {ours} to take its samples as they are.",
                new Location(recording.Name)
            );
        }
    }

    private int Convert<TSample>(int wanted, Span<TSample> samples, Span<double> timesS)
        where TSample : unmanaged, IBinaryInteger<TSample>
    {
        int width = Recording.Channels.Count;
        wanted = Math.Min(wanted, BufferValues / width);
        int count = Recording.Read(_frames.AsSpan(0, wanted * width), timesS.IsEmpty ? _unusedTimes : timesS);
        for (int channel = 0; channel < _columns.Length; channel++)
        {
            (SampleMapping mapping, int column) = (_mappings[channel], _columns[channel]);
            for (int i = 0; i < count; i++)
            {
                int code = mapping.ToCode(_frames[i * width + column], ref _clipped);
                samples[i * _columns.Length + channel] = TSample.CreateTruncating(code);
            }

            for (int i = 0; i < count && _lowBits[channel].NeedWatching; i++)
            {
                _lowBits[channel].Add(_frames[i * width + column]);
            }
        }

        return count;
    }
}
