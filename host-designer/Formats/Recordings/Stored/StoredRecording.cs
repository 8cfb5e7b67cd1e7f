using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>The signals of a binary file that share a rate, in the file's own units.</summary>
/// <remarks>Like text it is read twice, so that every fault is found first. Only the chosen signals are read.</remarks>
internal sealed class StoredRecording : Recording
{
    private const int BlockValues = 1 << 16,
        MostListed = 12;

    private readonly StoredFile _file;
    private readonly SignalSurvey[] _signals;
    private readonly Func<long, double>? _timeOf;
    private double[] _samples = [];
    private long _position;

    private StoredRecording(StoredFile file, SignalSurvey[] signals, Func<long, double>? timeOf) =>
        (_file, _signals, _timeOf) = (file, signals, timeOf);

    public override RecordingFormat Format => RecordingFormat.Csv;

    public override bool HasTimes => _timeOf is not null;

    /// <summary>Takes over the file.</summary>
    public static StoredRecording Open(StoredFile file, ReadSettings settings, double? filterRateHz)
    {
        try
        {
            StoredSignal[] chosen = Choose(file, settings.Channels, filterRateHz);
            SampleRate? rate =
                file.RateError is { } error && settings.Seconds is not null ? throw error : chosen[0].Rate;
            long count = Math.Min(chosen[0].Count, settings.FrameLimit(settings.RateHz ?? rate?.Hertz ?? filterRateHz));
            SignalSurvey[] signals = Survey(chosen, count, settings.Progress);
            signals = Array.FindAll(signals, signal => signal.IsUsable(file, settings));
            IEnumerable<Gap> untold = file is EdfFile ? chosen[0].Gaps : [];
            file.Warnings.AddRange(Gap.Warnings(file.Name, untold, timeS => $"{Wording.Number(timeS)} s"));
            return signals.Length == 0
                ? throw new InputException("There is no data.", "Record or export it again.", new Location(file.Name))
                : new StoredRecording(file, signals, settings.RateHz is null ? chosen[0].TimeOf : null)
                {
                    Name = file.Name,
                    Description = file.Description,
                    Channels = [.. signals.Select(one => one.Channel)],
                    Rate = rate,
                    RateError = file.RateError,
                    Gaps = chosen[0].Gaps,
                    FrameCount = count,
                    HasRows = file is NpyArray,
                    Notes = file.Notes,
                    Warnings = file.Warnings,
                };
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public override int[] Select(IReadOnlyList<string> wanted) => base.Select([]);

    public override int Read(Span<double> frames, Span<double> timesS)
    {
        int width = _signals.Length,
            count = (int)Math.Min(frames.Length / width, FrameCount!.Value - _position);
        _samples = _samples.Length < count ? new double[count] : _samples;
        for (int channel = 0; count > 0 && channel < width; channel++)
        {
            _signals[channel].Signal.Read(_position, _samples.AsSpan(0, count));
            for (int i = 0; i < count; i++)
            {
                frames[i * width + channel] = _signals[channel].Replace(_samples[i]);
            }
        }

        for (int i = 0; _timeOf is not null && i < count; i++)
        {
            timesS[i] = _timeOf(_position + i);
        }

        _position += count;
        return count;
    }

    public override void Dispose()
    {
        _file.Dispose();
        base.Dispose();
    }

    // Unless told, it takes the signals at the filter's rate, or else at the rate that most of them have.
    private static StoredSignal[] Choose(StoredFile file, IReadOnlyList<string> wanted, double? filterRateHz)
    {
        if (file.Signals.Count is 0 or > MaxChannels)
        {
            throw new InputException(
                $"There are {file.Signals.Count} signals, and 1 to {MaxChannels} can be read.",
                "Check that it is the right file, and not one of annotations alone.",
                new Location(file.Name)
            );
        }

        Channel[] channels = Channel.Named(file.Signals.Select(signal => signal.Channel));
        StoredSignal[][] byRate =
        [
            .. Channel
                .Select(channels, wanted, file.Name)
                .Select(i => file.Signals[i] with { Channel = channels[i] with { Number = i + 1 } })
                .GroupBy(signal => signal.Rate?.Hertz)
                .OrderBy(group => Distance(group.Key))
                .ThenByDescending(group => (group.Count(), group.Key))
                .Select(group => group.ToArray()),
        ];
        if (byRate.Length > 1 && wanted.Count > 0)
        {
            throw new InputException(
                $"The chosen channels differ in rate: {List(byRate)}.",
                "Take one rate at a time.",
                new Location(file.Name)
            );
        }

        if (byRate.Length > 1)
        {
            file.Warnings.Add(
                $"{file.Name}: The signals differ in rate, and only those at {Hertz(byRate[0])} are read. "
                    + $"Choose others with {Control.Channel}: {List(byRate[1..])}."
            );
        }

        return byRate[0];

        double Distance(double? hertz) =>
            SampleRate.Agree(hertz, filterRateHz) ? Math.Abs(hertz / filterRateHz - 1 ?? 0) : 1;

        static string Hertz(StoredSignal[] group) => $"{Wording.Number(group[0].Rate!.Hertz)} Hz";

        static string List(StoredSignal[][] groups) =>
            string.Join("; ", groups.Select(group =>
                string.Join(", ", group.Take(MostListed).Select(one => $"{one.Channel.Number} = {one.Channel.Name}"))
                + $"{(group.Length > MostListed ? $" and {group.Length - MostListed} more" : "")} at {Hertz(group)}"
            ));
    }

    private static SignalSurvey[] Survey(StoredSignal[] signals, long count, Action<long, long>? progress)
    {
        SignalSurvey[] surveys = [.. signals.Select(signal => new SignalSurvey(signal))];
        double[] block = new double[BlockValues / signals.Length];
        for (long first = 0; first < count; first += block.Length)
        {
            foreach (SignalSurvey survey in surveys)
            {
                survey.Take(first, block.AsSpan(0, (int)Math.Min(block.Length, count - first)));
            }

            progress?.Invoke(first, count);
        }

        return count > 0 ? surveys : [];
    }
}
