using System.Numerics;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Counts the times that each channel of a threshold's output rises.</summary>
internal sealed class EventCounter(int channels, double rateHz)
{
    private readonly long[] _counts = new long[channels];
    private readonly bool[] _isHigh = new bool[channels];
    private long _frames;

    /// <summary>Takes interleaved outputs. A missing one changes nothing.</summary>
    public void Add<T>(ReadOnlySpan<T> frames)
        where T : INumber<T>
    {
        for (int i = 0, channel = 0; i < frames.Length; i++, channel = channel + 1 == channels ? 0 : channel + 1)
        {
            bool isHigh = T.IsNaN(frames[i]) ? _isHigh[channel] : frames[i] > T.Zero;
            _counts[channel] += isHigh && !_isHigh[channel] ? 1 : 0;
            _isHigh[channel] = isHigh;
        }

        _frames += frames.Length / channels;
    }

    /// <summary>"74 events in 60 s: 1.233 a second, or 74 a minute".</summary>
    public string Text(int channel = 0, int? digits = null)
    {
        double seconds = _frames / rateHz,
            perSecond = _counts[channel] / seconds;
        return $"{Wording.Count(_counts[channel], "event")} in {Wording.Number(seconds, digits ?? 6)} s"
            + (perSecond > 0 ? $": {Wording.Number(perSecond, digits ?? 4)} a second, " : "")
            + (perSecond > 0 ? $"or {Wording.Number(60 * perSecond, digits ?? 4)} a minute" : "");
    }
}
