using System.Numerics;
using System.Runtime.InteropServices;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Takes one channel through its filter. Each segment between pauses and missing samples is filtered by itself, and the
/// outputs still fall on the rows M−1, 2M−1, … of the whole recording.
/// </summary>
/// <param name="arithmetic">The filter's state and arithmetic.</param>
/// <param name="filter">The filter.</param>
/// <param name="startsSteady">Whether the first and last samples are held beyond the ends, in place of silence.</param>
/// <param name="advanceSamples">How many input samples early the output is written.</param>
/// <param name="hasHoles">Whether a sample may be NaN, for one that is missing.</param>
internal sealed class ChannelRun<T>(
    Arithmetic<T> arithmetic,
    Filter filter,
    bool startsSteady,
    int advanceSamples,
    bool hasHoles
)
    where T : unmanaged, INumber<T>
{
    private const int MostPadding = 1 << 14;

    private readonly int _factor = filter.Decimation;

    // Outputs that wait for the block to which they belong.
    private readonly List<T> _ready = [];
    private long _rows,
        _taken,
        _outputsToDrop;
    private T? _last;
    private bool _hasStarted;

    // The signal's level persists across a break, so restarting from silence would add a false step.
    private bool BreaksAreSteady => FilterProcessor.SettlesDown(filter);

    /// <summary>Filters in place, and returns the number of outputs, which is the same for every channel.</summary>
    /// <param name="samples">The next samples.</param>
    /// <param name="pauses">The indexes of those that follow a pause, rising.</param>
    public int Process(Span<T> samples, ReadOnlySpan<int> pauses)
    {
        for (int at = 0; at < samples.Length;)
        {
            if (pauses is [int pause, .. var later] && pause == at)
            {
                pauses = later;
                Break();
            }

            Span<T> piece = FirstPiece(samples[at..(pauses.IsEmpty ? samples.Length : pauses[0])]);
            at += piece.Length;
            if (T.IsNaN(piece[0]))
            {
                Break();
                _ready.AddRange(piece[..(int)(OutputsBefore(_rows + piece.Length) - OutputsBefore(_rows))]);
                _rows += piece.Length;
                continue;
            }

            Span<T> outputs = Filter(piece);
            if (advanceSamples == 0 && piece.Length == samples.Length)
            {
                _taken += outputs.Length;
                return outputs.Length;
            }

            Keep(outputs);
        }

        return Take(samples[..(int)(Math.Max(0, OutputsBefore(_rows - advanceSamples)) - _taken)]);
    }

    /// <summary>After the last sample: gives the outputs that are still due, until it returns 0.</summary>
    public int Drain(Span<T> outputs)
    {
        End(startsSteady);
        return Take(outputs[..Math.Min(outputs.Length, _ready.Count)]);
    }

    private long OutputsBefore(long row) => row >= 0 ? row / _factor : (row - _factor + 1) / _factor;

    /// <summary>The samples up to the first that is missing, or else up to the first that is not.</summary>
    private Span<T> FirstPiece(Span<T> samples)
    {
        int length = hasHoles ? 1 : samples.Length;
        while (length < samples.Length && T.IsNaN(samples[length]) == T.IsNaN(samples[0]))
        {
            length++;
        }

        return samples[..length];
    }

    private Span<T> Filter(Span<T> piece)
    {
        if (_last is null)
        {
            T? level = (_hasStarted ? BreaksAreSteady : startsSteady) ? piece[0] : null;
            arithmetic.Start(level);
            _hasStarted = true;

            // A lead-in brings the decimator's count into step with the rows.
            long early = _rows - advanceSamples;
            Pad(level, (int)(early - _factor * OutputsBefore(early)));
            _outputsToDrop = OutputsBefore(_rows) - OutputsBefore(early);
        }

        _last = piece[^1];
        _rows += piece.Length;
        return piece[..arithmetic.Process(piece)];
    }

    private void Break() => End(_last is not null && BreaksAreSteady);

    private void End(bool isSteady)
    {
        if (_last is not null)
        {
            Pad(isSteady ? _last : null, advanceSamples);
            _last = null;
        }
    }

    /// <summary>Filters what lies beyond an end of a segment: a level, or silence.</summary>
    private void Pad(T? level, int count)
    {
        for (; count > 0; count -= MostPadding)
        {
            Span<T> padding = new T[Math.Min(count, MostPadding)];
            padding.Fill(level ?? default);
            Keep(padding[..(level is null ? arithmetic.ProcessSilence(padding) : arithmetic.Process(padding))]);
        }
    }

    private void Keep(Span<T> outputs)
    {
        int dropped = (int)Math.Min(_outputsToDrop, outputs.Length);
        _outputsToDrop -= dropped;
        _ready.AddRange(outputs[dropped..]);
    }

    private int Take(Span<T> outputs)
    {
        CollectionsMarshal.AsSpan(_ready)[..outputs.Length].CopyTo(outputs);
        _ready.RemoveRange(0, outputs.Length);
        _taken += outputs.Length;
        return outputs.Length;
    }
}
