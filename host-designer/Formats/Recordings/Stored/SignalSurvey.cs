using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Finds a stored signal's extremes, and says what becomes of its samples that are not finite.</summary>
internal sealed class SignalSurvey(StoredSignal signal)
{
    private const double LargestValue = 1e300;

    private long _invalid,
        _overRange,
        _end;

    // The first invalid sample that has valid ones on both sides.
    private long? _firstHole;

    // The first valid value, and later the most recent one.
    private double _held = double.NaN;
    private bool _holds;

    public StoredSignal Signal => signal;

    public Extremes Extremes { get; private set; } = Extremes.None;

    public Channel Channel => signal.Channel with { Extremes = Extremes, MissingCount = _holds ? 0 : _invalid };

    /// <summary>Reads and looks over as many samples as fill the block.</summary>
    public void Take(long first, Span<double> block)
    {
        signal.Read(first, block);
        for (int i = 0; i < block.Length; i++)
        {
            if (double.IsNaN(block[i]))
            {
                _invalid++;
                continue;
            }

            _firstHole ??= _end > 0 && _end < first + i ? _end : null;
            _end = first + i + 1;
            if (Math.Abs(block[i]) < LargestValue)
            {
                Extremes = Extremes.With(block[i]);
                _held = double.IsNaN(_held) ? block[i] : _held;
            }
            else
            {
                _overRange++;
            }
        }
    }

    /// <summary>After the last block: warns of what will be replaced or left out, or refuses it.</summary>
    public bool IsUsable(StoredFile file, ReadSettings settings)
    {
        string name = signal.Channel.Name;
        if (Extremes == Extremes.None)
        {
            file.Warnings.Add($"{file.Name}: {name} has no valid sample, and is left out.");
            return settings.Channels.Count == 0
                ? false
                : throw new InputException($"{name} has no valid sample.", "Leave it out.", new Location(file.Name));
        }

        _holds = settings.SkipBadRows;
        if (_firstHole is { } hole && !file.MarksInvalidSamples && !_holds)
        {
            throw new InputException(
                $"{name} has {Wording.Count(_invalid, "missing sample")}: sample {hole + 1} is NaN.",
                $"Correct the file, or pass {Control.SkipBadRows} to repeat the last valid value there.",
                new Location(file.Name)
            );
        }

        if (_invalid > 0 && _holds)
        {
            file.Warnings.Add(
                $"{file.Name}: {name} has {Wording.Count(_invalid, "invalid sample")}. Each takes the last valid "
                    + "value, or at the start the first."
            );
        }

        file.Warnings.AddRange(
            Channel.Warnings(_overRange, Channel.MissingCount).Select(text => $"{file.Name}: {text}")
        );
        return true;
    }

    /// <summary>The value to use for the next sample. Holding a value, and not dropping it, keeps the time.</summary>
    public double Replace(double value) =>
        _held =
            Math.Abs(value) < LargestValue ? value
            : !double.IsNaN(value) ? Extremes.Clamp(value)
            : _holds ? _held
            : value;
}
