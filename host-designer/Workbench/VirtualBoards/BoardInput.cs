using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Firmware;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>A recording's channels on their way to a virtual board's inputs, as samples of their width.</summary>
internal sealed class BoardInput
{
    private const int BlockFrames = 512;

    private readonly Recording _recording;
    private readonly Work _work;
    private readonly int[] _columns;
    private readonly Channel[] _channels;
    private readonly SampleMapping[] _mappings;
    private readonly long _frameLimit;
    private readonly SensorInfo? _sensor;

    /// <summary>Whether the scale is ours, and not the user's or that of 16-bit samples.</summary>
    private readonly bool _isScaleChosen;
    private readonly bool _isRangeOfSpec;
    private long _clipped;

    /// <summary>Takes the first so many of the chosen channels, and says on what scale.</summary>
    /// <param name="recording">It stays the caller's.</param>
    /// <param name="rateHz">The rate at which it is played.</param>
    /// <param name="settings">What the user said about it.</param>
    /// <param name="inputs">How many channels the board can take.</param>
    /// <param name="filter">The board's, if it has one. A fitted scale leaves room for its gain.</param>
    /// <param name="work">The job's surroundings.</param>
    /// <param name="sensor">An app's, if that takes the ADC's place.</param>
    public BoardInput(
        Recording recording,
        double rateHz,
        ReadSettings settings,
        int inputs,
        Filter? filter,
        Work work,
        SensorInfo? sensor = null
    )
    {
        (_recording, _work, _sensor) = (recording, work, sensor);
        _columns = Choose(recording.Select(settings.Channels), inputs, isNamed: settings.Channels.Count > 0);
        _channels = [.. _columns.Select(column => recording.Channels[column])];
        if (filter is not null && settings.Range is { } range)
        {
            RangeOverride.RequireSameLevels(filter, range, recording, _channels);
        }

        _isRangeOfSpec =
            settings.Range is null && filter?.Range is not null && recording is not PcmRecording { HoldsSamples: true };
        _mappings = _isRangeOfSpec
            ? OnRange(SampleMapping.Of(filter!.Range))
            : AdcScale.For(_channels, settings.Range, new Lazy<double>(() => PeakGain(filter)));
        _mappings = Array.ConvertAll(_mappings, Widened);
        _frameLimit = settings.FrameLimit(rateHz);
        bool isFitted = filter?.Range is null && _channels.Any(channel => channel.Extremes is not null),
            isAudio = recording is PcmRecording { IsQ15: false } audio && (audio.HoldsSamples || filter?.Range is null);
        _isScaleChosen = settings.Range is null && (isFitted || isAudio);
        Input.PassOnWarnings(_recording, _work);
        if (isFitted && settings.Range is null)
        {
            IEnumerable<string> scales =
                from pair in _channels.Zip(_mappings)
                group pair.First.Name by $"{pair.Second} {pair.First.Unit}".TrimEnd() into names
                select $"{names.Key} for {Wording.List([.. names])}";
            work.Tell(
                NoticeKind.Hint,
                $"The {Converter}'s full scale is {string.Join("; ", scales)}. {Control.Range} sets another."
            );
        }
    }

    public int ChannelCount => _columns.Length;

    public string FirstName => _channels[0].Name;

    /// <summary>How many frames there will be; null for a pipe.</summary>
    public long? FrameCount => _recording.FrameCount is { } count ? Math.Min(count, _frameLimit) : null;

    public long FramesRead { get; private set; }

    private string Converter => _sensor is null ? "ADC" : "sensor";

    /// <summary>Row after row, a sample for each channel. At the end, a scale that ruined one is an error.</summary>
    public IEnumerable<int> Samples()
    {
        int width = _recording.Channels.Count;
        double[] frames = new double[BlockFrames * width],
            unusedTimes = new double[BlockFrames];
        Variety[] seen = [.. _columns.Select(_ => new Variety())];
        while (
            (int)Math.Min(BlockFrames, _frameLimit - FramesRead) is > 0 and var wanted
            && _recording.Read(frames.AsSpan(0, wanted * width), unusedTimes) is > 0 and var count
        )
        {
            for (int frame = 0; frame < count; frame++, FramesRead++)
            {
                for (int k = 0; k < _columns.Length; k++)
                {
                    double value = frames[frame * width + _columns[k]];
                    int sample = double.IsNaN(value) ? throw Missing(k) : _mappings[k].ToCode(value, ref _clipped);
                    seen[k].Add(value, _sensor is null ? sample >> AdcSource.CodeShift : sample);
                    yield return sample;
                }
            }
        }

        Input.PassOnWarnings(_recording, _work);
        if (_isScaleChosen && Array.FindIndex(seen, variety => variety.IsLost) is >= 0 and var lost)
        {
            throw Flattened(lost, seen[lost].CodeCount);
        }

        ReportClipping();
    }

    /// <summary>The most that a sine is amplified, on its way to any stage's output.</summary>
    private static double PeakGain(Filter? filter) =>
        (filter is null ? [] : new FilterAnalysis(filter).Runs).Aggregate(
            1.0,
            (gain, run) => gain * Math.Max(1, run.Linear.PeakGains.Max())
        );

    /// <summary>A filter's own mapping, in each channel's unit.</summary>
    private SampleMapping[] OnRange(SampleMapping own)
    {
        _work.Warn(_channels.Select(channel => channel.WarningIfTinyOn(own)).OfType<string>());
        return
        [
            .. from channel in _channels
            let factor = channel.FactorTo(own, _recording.Name)
            select new SampleMapping(own.Offset / factor, own.Scale * factor)
            {
                Unit = channel.Unit is "" ? own.Unit : channel.Unit,
            },
        ];
    }

    private SampleMapping Widened(SampleMapping narrow) =>
        _sensor is { SampleBits: var bits }
            ? narrow with { Scale = Math.ScaleB(narrow.Scale, bits - narrow.Bits), Bits = bits }
            : narrow;

    private int[] Choose(int[] columns, int inputs, bool isNamed)
    {
        if (columns.Length > inputs && isNamed)
        {
            throw new InputException(
                $"{Control.Channel} names {columns.Length} channels, and the board takes {inputs}.",
                "Name fewer."
            );
        }

        if (columns.Length > inputs)
        {
            string names = Wording.List([.. columns.Take(inputs).Select(column => _recording.Channels[column].Name)]);
            _work.Warn(
                $"{_recording.Name}: Of {columns.Length} channels only the first{(inputs == 1 ? "" : $" {inputs}")}, "
                    + $"{names}, {(inputs == 1 ? "is" : "are")} used. Choose with {Control.Channel}."
            );
        }

        return [.. columns.Take(inputs)];
    }

    private InputException Flattened(int k, int codes) =>
        new(
            $"On the scale {_mappings[k]}, {_channels[k].Name} would reach the {Converter} as only "
                + $"{Wording.Count(codes, "code")}, and its signal would be lost.",
            "A fitted scale has to hold any stray value, any louder channel and the filter's gain. Give the true one "
                + $"with {Control.Range} LOW:HIGH, or choose channels with {Control.Channel}.",
            new Location(_recording.Name)
        );

    private void ReportClipping()
    {
        string problem = $"{Wording.Count(_clipped, "input sample")} lay outside {_mappings[0]} and clipped.",
            fix = _isRangeOfSpec
                ? $"Give a wider {RunScale.RangeOfSpec}, or for values in another unit, their own {Control.Range}."
                : $"Give a wider {Control.Range}.";
        if (_isScaleChosen && _clipped > Clipping.MostShare * FramesRead * ChannelCount)
        {
            throw new RequirementException(problem, fix, new Location(_recording.Name));
        }

        _work.Warn(_clipped > 0 ? [$"{problem} {fix}"] : []);
    }

    private InputException Missing(int k) =>
        new(
            $"Sample {FramesRead + 1} of {_channels[k].Name} is missing, and a board always reads something.",
            "Fill it in, or use the part before it.",
            new Location(_recording.Name)
        );

    /// <summary>Counts a channel's different values and ADC codes, up to where it has plainly kept its shape.</summary>
    private sealed class Variety
    {
        private const int EnoughCodes = 8,
            ValuesPerCode = 3;

        private readonly HashSet<double> _values = [];
        private readonly HashSet<int> _codes = [];

        public int CodeCount => _codes.Count;

        /// <summary>Few codes are no fault where the values are as few, as in a square wave.</summary>
        public bool IsLost => CodeCount < EnoughCodes && _values.Count >= ValuesPerCode * Math.Max(2, CodeCount);

        public void Add(double value, int code)
        {
            if (CodeCount < EnoughCodes)
            {
                _codes.Add(code);
            }

            if (_values.Count < ValuesPerCode * EnoughCodes)
            {
                _values.Add(value);
            }
        }
    }
}
